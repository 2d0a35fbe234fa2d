using System.Diagnostics;
using MarketSim.Cli.Display;
using MarketSim.Messaging;
using MarketSim.Reports;
using MarketSim.Scenarios;
using MarketSim.Storage;
using MassTransit;
using Microsoft.Extensions.DependencyInjection;

namespace MarketSim.Cli.Hosting;

/// <summary>A run with every service in this process, on the in-memory bus, storing to SQLite in the run's folder.</summary>
internal static class EmbeddedRun
{
    public static async Task<RunSummary> Start(string folder, LoadedScenario loaded, ProgressDisplay display, Stopwatch clock, CancellationToken cancellation)
    {
        loaded.Files.WriteTo(Path.Combine(folder, RunFolder.Inputs));
        using var database = new SqliteDatabase(Path.Combine(folder, RunFolder.Store));
        await using var provider = new ServiceCollection().AddLogging().AddStore(database).AddInMemoryBus(MarketServices.All, _ => { }).BuildServiceProvider();
        var (bus, catalog, log) = (provider.GetRequiredService<IBusControl>(), provider.GetRequiredService<RunCatalog>(), provider.GetRequiredService<MessageLog>());

        await bus.StartAsync(cancellation);
        var run = catalog.Create(loaded.Scenario.Name, loaded.Files.ToZip());
        await provider.GetRequiredService<Outbox>().Start(run, loaded.Scenario, loaded.Bids, "cli");
        await display.Follow(() => Task.FromResult(RunProgress.Of(run, log.Of(run), catalog.Counts(run))), TimeSpan.FromMilliseconds(50), cancellation);
        await bus.StopAsync(cancellation);

        ResultTables.WriteHandoffs(folder, catalog.Deliveries(run));
        var summary = ResultTables.Write(folder, log.Of(run)) with { RunId = run, Seconds = Math.Round(clock.Elapsed.TotalSeconds, 3) };
        summary.WriteTo(folder);
        return summary;
    }
}
