using System.Diagnostics;
using MarketSim.Storage;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace MarketSim.Messaging;

/// <summary>Runs beside the coordinator. It relays messages that were stored but never sent, and ends a run that has stopped moving.</summary>
/// <param name="stallLimit">How long a run may stand still while no step of any run is under way.</param>
internal sealed class Supervisor(TimeSpan stallLimit, RunCatalog catalog, MessageLog log, Outbox outbox, Recovery recovery, ILogger<Supervisor> logger) : BackgroundService
{
    private static readonly TimeSpan Round = TimeSpan.FromSeconds(2);

    /// <summary>Time is counted only while this process watches, so that a deployment that was shut down for a night carries on.</summary>
    private Dictionary<string, Watch> watched = [];

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(Round);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            try
            {
                foreach (var (run, key) in log.Unsent(storedBefore: Clock.Ago(Round)))
                    await outbox.Send(run, key);
                await WatchRuns();
            }
            catch (StoreException error)
            {
                logger.Waiting(error.Message);
            }
        }
    }

    private async Task WatchRuns()
    {
        var round = Stopwatch.StartNew();
        watched = catalog.Unfinished().Where(run => log.Contains(run, MessageKey.Of<RunStarted>())).ToDictionary(run => run, run =>
        {
            var messages = catalog.Counts(run).Values.Sum();
            return watched.TryGetValue(run, out var watch) && watch.Messages == messages ? watch : new(messages);
        });
        var busy = catalog.IsBusy();
        if (round.Elapsed > Round)
            return; // The store was away, and so no service could work.

        foreach (var (run, watch) in watched)
        {
            watch.Still += Round;
            watch.Idle = busy ? TimeSpan.Zero : watch.Idle + Round;
            var longestStep = TimeSpan.FromSeconds(2 * log.Of(run).Get<RunStarted>().Scenario.Rules.SolverTimeLimitS);
            if (watch.Idle >= stallLimit || watch.Still >= longestStep + stallLimit)
            {
                var cause = FormattableString.Invariant($"nothing happened for {watch.Still.TotalSeconds:F0} s: {recovery.Overdue(run)}");
                await outbox.Announce(run, new RunEnded(0, RunOutcome.Failed, cause), "coordinator", "fail");
            }
            else if (watch.Idle >= stallLimit / 10 && !watch.Redelivered)
            {
                watch.Redelivered = true;
                await recovery.Redeliver(run);
            }
        }
    }

    private sealed record Watch(int Messages)
    {
        public TimeSpan Still { get; set; }

        public TimeSpan Idle { get; set; }

        public bool Redelivered { get; set; }
    }
}
