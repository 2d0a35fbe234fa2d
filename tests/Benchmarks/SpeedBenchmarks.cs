using MarketSim.Reports;

namespace MarketSim.Benchmarks;

/// <summary>Each prints a ratio of two measurements that it makes itself, one after the other.</summary>
internal static class SpeedBenchmarks
{
    private static readonly double PlainLimitSeconds = double.Parse(Environment.GetEnvironmentVariable("MARKET_SIM_PLAIN_LIMIT") ?? "600", System.Globalization.CultureInfo.InvariantCulture);

    /// <returns>How many times as long plain takes.</returns>
    public static async Task<double> Strategies(string[] command)
    {
        using var scratch = new Scratch();
        var tuned = await Measured.Of([.. command, "--strategy", "tuned", "--out", scratch["tuned"]]);
        Console.WriteLine($"{string.Join(' ', command)}\n  tuned: {tuned}, gap {RunSummary.ReadFrom(scratch["tuned"]).Gap:P2}\n    {tuned.Profile(scratch["tuned"])}");
        var plain = await Measured.Of([.. command, "--strategy", "plain", "--out", scratch["plain"]], PlainLimitSeconds);
        Console.WriteLine($"  plain: {plain}: {plain.Seconds / tuned.Seconds:F1} times as long");
        return plain.Seconds / tuned.Seconds;
    }

    public static async Task Pglib(string folder)
    {
        var ratios = new List<double>();
        foreach (var path in Directory.GetFiles(folder, "*.json", SearchOption.AllDirectories).Order(StringComparer.Ordinal))
            ratios.Add(await Strategies(["clear", path, "--gap", path.Contains("rts_gmlc", StringComparison.Ordinal) ? "0.01" : "0.001"]));
        Console.WriteLine($"geometric mean: {Math.Exp(ratios.Average(Math.Log)):F1}");
    }

    public static async Task Replays(string[] run, string recipe)
    {
        using var scratch = new Scratch();
        var alone = await Measured.Of(["run", .. run, "--out", scratch["run"]], oneCore: true);
        var together = await Measured.Of(["replay", scratch["run"], "--recipe", recipe, "--out", scratch["replays"]]);
        var count = Directory.GetDirectories(scratch["replays"]).Length;
        Console.WriteLine($"one run on one core: {alone}; {count} replays: {together}: {together.Seconds / (count * alone.Seconds):F2} of {count} such runs");
    }

    /// <summary>A generated system, and one ten times its size.</summary>
    public static async Task Size(int buses)
    {
        using var scratch = new Scratch();
        foreach (var size in (int[])[buses, 10 * buses])
        {
            await Measured.Of(["generate", "--buses", $"{size}", "--out", scratch[$"{size}"]]);
            var (read, run) = (await Measured.Of(["check", scratch[$"{size}"]]), await Measured.Of(["run", scratch[$"{size}"], "--out", scratch[$"run{size}"]]));
            Console.WriteLine($"{size} buses: read in {read}; run in {run}, {run.CpuSeconds - RunSummary.ReadFrom(scratch[$"run{size}"]).SolverSeconds:F1} CPU s outside the solver\n    {run.Profile(scratch[$"run{size}"])}");
        }
    }

    public static async Task Days(string[] run)
    {
        using var scratch = new Scratch();
        var (few, many) = (await Measured.Of(["run", .. run, "--days", "3", "--out", scratch["few"]]), await Measured.Of(["run", .. run, "--days", "30", "--out", scratch["many"]]));
        Console.WriteLine($"3 days: {few}; 30 days: {many}: {many.Seconds / few.Seconds / 10:F2} times as long a day, in {many.PeakMb / few.PeakMb:F2} times the memory");
    }
}
