using System.IO.Compression;
using MarketSim.Reports;
using MarketSim.Scenarios;
using MarketSim.Storage;

namespace MarketSim.Services.Portal;

/// <summary>What the portal does with runs: opens them, watches them, cancels them and hands out their folders.</summary>
internal sealed class RunDesk(RunCatalog catalog, MessageLog log, Outbox outbox, IReadOnlyList<IMarketService> services)
{
    private const string Sender = "portal";

    /// <exception cref="InputException">The scenario has errors, and no run was made.</exception>
    public async Task<RunProgress> Submit(ScenarioFiles files, string? earlier = null)
    {
        var loaded = ScenarioReader.Read(files);
        var run = catalog.Create(loaded.Scenario.Name, files.ToZip());
        await outbox.Start(run, loaded.Scenario, loaded.Bids, Sender, earlier is null ? null : new(services, log.Of(earlier), loaded.Scenario, loaded.Bids));
        return Progress(run)!;
    }

    public IEnumerable<RunProgress> All() => catalog.All().Select(run => Progress(run.Id)).OfType<RunProgress>();

    /// <summary>Null when there is no such run.</summary>
    public RunProgress? Progress(string run) => run.All(char.IsAsciiHexDigit) ? RunProgress.Of(run, catalog, log) : null;

    public IMessages Messages(string run) => log.Of(run);

    public IReadOnlyList<Delivery> Deliveries(string run) => catalog.Deliveries(run);

    public ScenarioFiles Inputs(string run) => ScenarioFiles.FromZip(catalog.Inputs(run), RunFolder.Inputs);

    /// <summary>A run that has already ended stays as it ended.</summary>
    public Task Cancel(string run) => outbox.Announce(run, new RunEnded(0, RunOutcome.Cancelled), Sender, "cancel");

    /// <summary>The run's folder as a zip, in a temporary file that goes when the stream is closed.</summary>
    public Stream Results(string run)
    {
        var folder = Directory.CreateTempSubdirectory("market-sim-");
        try
        {
            RunFolder.Export(folder.FullName, catalog, log, run);
            var zip = new FileStream(Path.GetTempFileName(), FileMode.Create, FileAccess.ReadWrite, FileShare.None, 1 << 16, FileOptions.DeleteOnClose);
            ZipFile.CreateFromDirectory(folder.FullName, zip, CompressionLevel.Fastest, includeBaseDirectory: false);
            zip.Position = 0;
            return zip;
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
