using MarketSim.Storage;
using MarketSim.Telemetry;
using MassTransit;
using Microsoft.Extensions.Logging;
using RabbitMQ.Client.Exceptions;

namespace MarketSim.Messaging;

/// <summary>Stores a message and then sends it. A crash in between leaves it marked unsent, to be sent again.</summary>
internal sealed class Outbox(MessageLog log, IBus bus, ILogger<Outbox> logger)
{
    /// <summary>A larger payload stays in the store, and travels by claim check.</summary>
    private const int MostInlineBytes = 16 << 10;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    public Task Publish(string run, IMarketMessage message, Origin origin) => Send(run, MessageKey.Of(message), log.Append(run, message, origin));

    /// <summary>Publishes a message that no step computed, in a trace of its own.</summary>
    public Task Announce(string run, IMarketMessage message, string sender, string step)
    {
        using var span = new StepSpan(step, null, []);
        return Publish(run, message, new(sender, step, "", span.TraceParent, Clock.Now));
    }

    /// <summary>Sends a stored message. Receivers ignore one that they already have. If the broker is away, it stays queued for the relay.</summary>
    public async Task Send(string run, MessageKey key, byte[]? payload = null)
    {
        try
        {
            using var patience = new CancellationTokenSource(Patience);
            await Route.ByType[key.Type].Publish(bus, run, key.Index, payload?.Length <= MostInlineBytes ? payload : null, patience.Token).WaitAsync(patience.Token);
        }
        catch (Exception error) when (error is MassTransitException or OperationCanceledException or RabbitMQClientException or IOException or ObjectDisposedException)
        {
            logger.Waiting($"the bus to take {key}: {error.Message}");
            return;
        }
        log.MarkSent(run, key);
    }

    /// <summary>Opens a run, whose services take it from there.</summary>
    /// <param name="reuse">The results that it takes over from an earlier run.</param>
    public async Task Start(string run, Scenario scenario, BidBook bids, string sender, Reuse? reuse = null)
    {
        // Both are stored before either is sent, because a service reads the scenario as soon as it hears anything of the run.
        IMarketMessage[] opening = [new BidsSubmitted(0, bids), new RunStarted(0, scenario)];
        var reused = new List<MessageKey>();
        using (var span = new StepSpan("submit", null, []))
        {
            foreach (var (service, step, result) in reuse?.Steps() ?? [])
            {
                log.Append(run, result, new(service, $"{step.Label(scenario.Calendar)} (reused)", step.InputList(), span.TraceParent, Clock.Now));
                reused.Add(step.Output);
            }
            foreach (var message in opening)
                log.Append(run, message, new(sender, "submit", "", span.TraceParent, Clock.Now));
        }
        foreach (var key in opening.Select(MessageKey.Of).Concat(reused))
            await Send(run, key);
    }
}
