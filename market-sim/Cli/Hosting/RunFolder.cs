using MarketSim.Reports;

namespace MarketSim.Cli.Hosting;

/// <summary>What a run's folder holds besides its tables.</summary>
internal static class RunFolder
{
    public const string Store = "run.db";
    public const string Inputs = "inputs";

    private static readonly string[] Tables =
        ["intervals", "prices", "capacity_prices", "schedules", "constraints", "mitigation", "path_assessments", "solves", "statement", "cost_recovery", "handoffs"];

    /// <summary>Removes a run, and leaves whatever else the user keeps there.</summary>
    public static void Clear(string folder)
    {
        foreach (var name in Tables.Select(table => $"{table}.csv").Concat([RunSummary.FileName, Store, $"{Store}-wal", $"{Store}-shm"]))
            File.Delete(Path.Combine(folder, name));
        if (Directory.Exists(Path.Combine(folder, Inputs)))
            Directory.Delete(Path.Combine(folder, Inputs), recursive: true);
    }
}
