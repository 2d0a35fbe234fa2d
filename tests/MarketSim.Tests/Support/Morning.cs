namespace MarketSim.Tests.Support;

/// <summary>The first hours of the bundled day, with a trip: short enough to run often, and long enough to interrupt.</summary>
internal static class Morning
{
    public const int Intervals = 8 * 12;

    private static readonly Lazy<Task<string>> Folders = new(async () =>
    {
        var scratch = new Scratch();
        AppDomain.CurrentDomain.ProcessExit += (_, _) => scratch.Dispose();
        await Command.Succeed("import", "california", "--out", scratch["scenario"]);
        File.WriteAllText(scratch["scenario/overrides_1.yaml"], "hours: 8\n");
        File.WriteAllText(scratch["scenario/events.csv"], "start,end,kind,subject\n3:10,5:00,outage,Elk_Hills_CC\n");
        await Command.Succeed("run", scratch["scenario"], "--out", scratch["run"]);
        return scratch.Root;
    });

    public static async Task<string> Scenario() => Path.Combine(await Folders.Value, "scenario");

    /// <summary>Its embedded, uninterrupted run.</summary>
    public static async Task<string> Run() => Path.Combine(await Folders.Value, "run");
}
