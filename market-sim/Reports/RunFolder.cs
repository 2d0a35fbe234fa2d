using MarketSim.Reports.Pages;
using MarketSim.Scenarios;
using MarketSim.Storage;

namespace MarketSim.Reports;

/// <summary>A run's folder: its store, a copy of its inputs, its tables and its summary. It is the same wherever the run was cleared.</summary>
internal static class RunFolder
{
    public const string Store = "run.db";
    public const string Inputs = "inputs";

    public static IReadOnlyList<string> Tables { get; } =
    [
        "intervals", "prices", "capacity_prices", "schedules", "constraints", "mitigation", "path_assessments", "deadband", "solves", "disruptions",
        "price_corrections", "online_capacity", "transfers", "sufficiency", "audit", "statement", "cost_recovery",
        "offset_sources", "exceptional_dispatch", "crr_months", "metrics", "handoffs",
    ];

    public static bool HoldsRun(string folder) => File.Exists(Path.Combine(folder, Store)) || File.Exists(Path.Combine(folder, RunSummary.FileName));

    /// <summary>The copy appears whole or not at all, so that a run which is killed at once never resumes on half its tables.</summary>
    public static void WriteInputs(string folder, ScenarioFiles files)
    {
        var path = Path.Combine(folder, Inputs);
        files.WriteTo(path + ".tmp");
        Directory.Move(path + ".tmp", path);
    }

    /// <param name="seconds">Read once the tables are written. By default, the time from the run's creation to its last message.</param>
    public static RunSummary WriteResults(string folder, RunCatalog catalog, MessageLog log, string run, Func<double>? seconds = null)
    {
        var (deliveries, report) = (catalog.Deliveries(run), Task.Run(() => new ReportBuilder(log.Of(run))));
        ResultTables.WriteHandoffs(folder, deliveries);
        var summary = ResultTables.Write(folder, log.Of(run)) with { RunId = run };
        WriteReport(folder, report.GetAwaiter().GetResult(), summary, deliveries);
        summary = summary with { Seconds = Math.Round(seconds?.Invoke() ?? (deliveries[^1].Sent - catalog.Find(run)!.Created).TotalSeconds, 3) };
        summary.WriteTo(folder);
        return summary;
    }

    public static void WriteReport(string folder, ReportBuilder report, RunSummary summary, IReadOnlyList<Delivery> deliveries)
    {
        using var timed = Profile.Of(Work.Report);
        report.Metrics.WriteTo(folder);
        ReportPage.Write(folder, $"{summary.Scenario}, {Stamps.Day(summary.Start)}", "showRun", report.Build(summary, deliveries));
    }

    /// <summary>Writes the whole folder of a run that has ended in a shared store.</summary>
    public static void Export(string folder, RunCatalog catalog, MessageLog log, string run)
    {
        WriteInputs(folder, ScenarioFiles.FromZip(catalog.Inputs(run), Inputs));
        using (var store = new SqliteDatabase(Path.Combine(folder, Store)))
            catalog.CopyTo(store, run);
        WriteResults(folder, catalog, log, run);
    }

    /// <summary>Removes a run, and leaves whatever else the user keeps there.</summary>
    public static void Clear(string folder)
    {
        foreach (var name in Tables.Select(table => $"{table}.csv").Concat([RunSummary.FileName, ReportPage.FileName, Store, $"{Store}-wal", $"{Store}-shm"]))
            File.Delete(Path.Combine(folder, name));
        if (Directory.Exists(Path.Combine(folder, Inputs)))
            Directory.Delete(Path.Combine(folder, Inputs), recursive: true);
    }
}
