using MarketSim.Storage;

namespace MarketSim.Messaging;

/// <summary>Sets a run going again from what the store holds, after the bus has lost what it was carrying.</summary>
internal sealed class Recovery(IReadOnlyList<IMarketService> services, IDatabase database, MessageLog log, Outbox outbox)
{
    /// <summary>Sends what any service has yet to receive, and then the opening message, on which each tries all its steps.</summary>
    public async Task Redeliver(string run)
    {
        var missing = services.SelectMany(service => new Inbox(database, service.Name).Missing(run, [.. service.Subscriptions.Select(type => type.Name)]));
        foreach (var key in missing.Distinct().Append(MessageKey.Of<RunStarted>()).ToList())
            await outbox.Send(run, key);
    }

    /// <summary>The first step that has all its inputs and no result, and the service that owes it.</summary>
    public string? Overdue(string run)
    {
        var scenario = log.Of(run).Get<RunStarted>().Scenario;
        return (
            from service in services
            from step in service.Steps(scenario)
            orderby step.Minute
            where !log.Contains(run, step.Output) && step.Inputs.All(input => log.Contains(run, input))
            select $"the {service.Name} service did not take the step {step.Label(scenario.Calendar)}").FirstOrDefault();
    }
}
