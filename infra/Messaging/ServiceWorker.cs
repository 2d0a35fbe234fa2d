using System.Collections.Concurrent;
using MarketSim.Storage;
using MarketSim.Telemetry;
using Microsoft.Extensions.Logging;

namespace MarketSim.Messaging;

/// <summary>
/// The consumer behind every service: records a delivery, runs the steps that it completes, and publishes their results.
/// The delivery is acknowledged only after that, so a crash at any point brings it back.
/// </summary>
internal sealed class ServiceWorker(IMarketService service, IDatabase database, MessageLog log, Outbox outbox, ILogger<ServiceWorker> logger)
{
    private const int MostAttempts = 5;

    /// <summary>A step that reads a whole day links only to the first few of its inputs.</summary>
    private const int MostLinks = 16;

    private static readonly MessageKey Ended = MessageKey.Of<RunEnded>();

    private readonly Inbox inbox = new(database, service.Name);
    private readonly ConcurrentDictionary<string, Lazy<RunPlan>> plans = new();
    private readonly ConcurrentDictionary<(string Run, MessageKey Output), bool> running = new();

    /// <summary>What every service hears, besides its own subscriptions.</summary>
    public static IReadOnlyList<Type> Lifecycle { get; } = [typeof(RunStarted), typeof(RunEnded)];

    /// <exception cref="Exception">The delivery cannot be handled. Its run has been failed, and it belongs in the error queue.</exception>
    public async Task Receive(string run, MessageKey key, byte[]? payload)
    {
        try
        {
            if (!log.Contains(run, key))
                throw new InvalidDataException($"{key} is not in the store");
            if (payload is not null)
                log.Accept(run, key, payload);
            inbox.Receive(run, key);
            if (log.Contains(run, Ended))
            {
                plans.TryRemove(run, out _);
                return;
            }

            var plan = Plan(run);
            var worked = false;
            foreach (var step in plan.ReadyAfter(key))
                worked |= await Take(run, plan.Scenario, step);
            if (worked)
                inbox.Finish(run, key);
        }
        catch (Exception error) when (error is StepFailedException or InvalidDataException)
        {
            var cause = error is StepFailedException ? error.Message : $"{service.Name} received a message that it cannot use: {error.Message}";
            if (log.Contains(run, MessageKey.Of<RunStarted>()))
                await outbox.Announce(run, new RunEnded(0, RunOutcome.Failed, cause), service.Name, "fail");
            throw;
        }
    }

    private RunPlan Plan(string run) => plans.GetOrAdd(run, _ => new(
        () => new(run, log.Of(run).Get<RunStarted>().Scenario, service, inbox), LazyThreadSafetyMode.PublicationOnly)).Value;

    private async Task<bool> Take(string run, Scenario scenario, Step step)
    {
        if (!running.TryAdd((run, step.Output), true))
            return false;
        try
        {
            if (!log.Contains(run, step.Output))
            {
                var (message, origin) = Attempt(run, scenario, step);
                await outbox.Publish(run, message, origin);
                return true;
            }
            if (log.IsUnsent(run, step.Output))
                await outbox.Send(run, step.Output);
            return false;
        }
        finally
        {
            running.TryRemove((run, step.Output), out _);
        }
    }

    private (IMarketMessage Message, Origin Origin) Attempt(string run, Scenario scenario, Step step)
    {
        using var timed = Profile.Of(Work.Cases);
        var label = step.Label(scenario.Calendar);
        Exception? failure = null;
        while (log.BeginAttempt(run, step.Output) <= MostAttempts)
        {
            var started = Clock.Now;
            var continues = !step.StartsTrace && step.Inputs.Count > 0;
            using var span = new StepSpan(
                label,
                continues ? log.TraceParent(run, step.Inputs[0]) : null,
                step.Inputs.Skip(continues ? 1 : 0).Take(MostLinks).Select(input => log.TraceParent(run, input)));
            try
            {
                var message = step.Run(new StepInputs(step, log.Of(run)));
                span.Succeeded(run, step.Name, scenario.Calendar.TimeAt(step.Minute), message);
                logger.StepDone(label, run);
                return (message, new(service.Name, label, step.InputList(), span.TraceParent, started));
            }
            catch (Exception error) when (error is not (StoreException or OperationCanceledException))
            {
                span.Failed(step.Name, error);
                logger.StepFailed(label, run, error);
                failure = error;
            }
        }
        throw new StepFailedException($"{label} failed: {failure?.Message ?? $"its process died in each of {MostAttempts} attempts"}", failure);
    }
}

internal sealed class StepFailedException(string message, Exception? cause) : Exception(message, cause);
