using System.Collections.Concurrent;
using MarketSim.Storage;

namespace MarketSim.Messaging;

/// <summary>One service's steps in one run, and which of their inputs it has received.</summary>
internal sealed class RunPlan
{
    private readonly string run;
    private readonly Inbox inbox;
    private readonly Step[] steps;
    private readonly ILookup<MessageKey, Step> waitingFor;
    private readonly ConcurrentDictionary<MessageKey, bool> received;

    public RunPlan(string run, Scenario scenario, IMarketService service, Inbox inbox)
    {
        (this.run, this.inbox, Scenario) = (run, inbox, scenario);
        steps = [.. service.Steps(scenario)];
        waitingFor = steps.SelectMany(step => step.Inputs, (step, input) => (step, input)).ToLookup(pair => pair.input, pair => pair.step);
        received = new(inbox.All(run).Select(key => KeyValuePair.Create(key, true)));
    }

    public Scenario Scenario { get; }

    /// <summary>The steps that a delivery leaves with all their inputs. The run's opening message tries every step, which resumes a run.</summary>
    public IEnumerable<Step> ReadyAfter(MessageKey key)
    {
        received[key] = true;
        return (key == MessageKey.Of<RunStarted>() ? steps : waitingFor[key]).Where(step => step.Inputs.Reverse().All(HasArrived));
    }

    /// <summary>Another replica may have taken the delivery, so the inbox has the last word.</summary>
    private bool HasArrived(MessageKey key) => received.ContainsKey(key) || (inbox.Has(run, key) && (received[key] = true));
}
