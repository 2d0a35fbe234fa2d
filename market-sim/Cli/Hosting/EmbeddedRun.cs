using System.Diagnostics;
using MarketSim.Cli.Display;
using MarketSim.Messaging;
using MarketSim.Reports;
using MarketSim.Scenarios;
using MarketSim.Storage;
using MarketSim.Telemetry;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace MarketSim.Cli.Hosting;

/// <summary>A run with every service in this process, on the in-memory bus, storing to SQLite in the run's folder.</summary>
internal sealed class EmbeddedRun(string folder, ProgressDisplay display, Stopwatch clock)
{
    private const string Sender = "cli";

    /// <summary>The first failure that the run itself could not record, such as a full disk.</summary>
    private readonly TaskCompletionSource<Exception> fault = new();

    /// <param name="earlier">A run whose unchanged steps are reused.</param>
    public Task<RunSummary> Start(LoadedScenario loaded, CancellationToken cancellation, IMessages? earlier = null)
    {
        RunFolder.WriteInputs(folder, loaded.Files);
        return Drive(services => Open(services, loaded, earlier), cancellation);
    }

    /// <summary>Carries on from what the store holds. A run that failed tries its failed step again.</summary>
    public Task<RunSummary> Resume(CancellationToken cancellation) => Drive(async services =>
    {
        var (catalog, log) = (services.GetRequiredService<RunCatalog>(), services.GetRequiredService<MessageLog>());
        if (catalog.All() is not [.., { Id: var run }] || !log.Contains(run, MessageKey.Of<RunStarted>()))
            return await Open(services, ScenarioReader.Read(ScenarioFiles.FromFolder(Path.Combine(folder, RunFolder.Inputs))));
        if (log.Of(run).Find<RunEnded>()?.Outcome != RunOutcome.Completed)
        {
            catalog.Reopen(run);
            await services.GetRequiredService<Recovery>().Redeliver(run);
        }
        return run;
    }, cancellation);

    private static async Task<string> Open(IServiceProvider services, LoadedScenario loaded, IMessages? earlier = null)
    {
        var run = services.GetRequiredService<RunCatalog>().Create(loaded.Scenario.Name, loaded.Files.ToZip());
        await services.GetRequiredService<Outbox>().Start(run, loaded.Scenario, loaded.Bids, Sender, earlier is null ? null : new(MarketServices.All, earlier, loaded.Scenario, loaded.Bids));
        return run;
    }

    private async Task<RunSummary> Drive(Func<IServiceProvider, Task<string>> open, CancellationToken cancellation)
    {
        using var claim = Claim(folder);
        try
        {
            using var database = new SqliteDatabase(Path.Combine(folder, RunFolder.Store));
            var builder = Host.CreateEmptyApplicationBuilder(new());
            builder.Services.AddSingleton<IHostLifetime, CommandLifetime>()
                .AddTelemetry("market-sim").AddStore(database, MarketServices.All).AddInMemoryBus(MarketServices.All, OnFault);
            using var host = builder.Build();
            var (catalog, log) = (host.Services.GetRequiredService<RunCatalog>(), host.Services.GetRequiredService<MessageLog>());

            await host.StartAsync(cancellation);
            var run = await open(host.Services);
            await display.Follow(
                async () => fault.Task.IsCompleted ? throw await fault.Task : RunProgress.Of(run, catalog, log)!, TimeSpan.FromMilliseconds(50), cancellation);
            await host.StopAsync(cancellation);
            return RunFolder.WriteResults(folder, catalog, log, run, () => clock.Elapsed.TotalSeconds);
        }
        catch (Exception error) when (error is OperationCanceledException or StoreException or IOException)
        {
            var cause = error is OperationCanceledException ? "the run was interrupted" : error.Message.TrimEnd('.');
            throw new RunInterruptedException($"{cause}. Nothing is lost; finish it with: market-sim resume {folder}", error);
        }
    }

    private void OnFault(Exception error)
    {
        if (error is not (StepFailedException or InvalidDataException))
            fault.TrySetResult(error);
    }

    /// <summary>Keeps a second process out of a folder whose store is in use. The system lets go when the process dies.</summary>
    public static FileStream Claim(string folder)
    {
        var path = Path.Combine(folder, "run.lock");
        try
        {
            return new(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, 1, FileOptions.DeleteOnClose);
        }
        catch (IOException) when (File.Exists(path))
        {
            throw new InputException(folder, "is in use by another market-sim process");
        }
    }

    /// <summary>The command handles Ctrl-C, so the host must not.</summary>
    private sealed class CommandLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}

/// <summary>A command stopped short of its run's end. The message says why, and how to go on.</summary>
internal sealed class RunInterruptedException(string message, Exception? cause = null) : Exception(message, cause);
