using System.Globalization;

namespace MarketSim.Benchmarks;

/// <summary>Each prints a ratio of measurements that it makes itself.</summary>
internal static class SpeedBenchmarks
{
    private static readonly double PlainLimitSeconds = double.Parse(Environment.GetEnvironmentVariable("MARKET_SIM_PLAIN_LIMIT") ?? "600", CultureInfo.InvariantCulture);

    public static async Task Once(string[] command) => Show(string.Join(' ', command), await Measured.Of(command));

    /// <returns>How many times as long plain takes.</returns>
    public static async Task<double> Strategies(string[] command)
    {
        var (tuned, plain) = (await Measured.Of([.. command, "--strategy", "tuned"]), await Measured.Of([.. command, "--strategy", "plain"], limitSeconds: PlainLimitSeconds));
        Console.WriteLine($"{string.Join(' ', command)}: plain takes {plain.Seconds / tuned.Seconds:F1} times as long\n  tuned: {tuned}\n    {tuned.Breakdown()}\n  plain: {plain}\n    {plain.Breakdown()}");
        return plain.Seconds / tuned.Seconds;
    }

    public static async Task Pglib(string folder)
    {
        var ratios = new List<double>();
        foreach (var path in Directory.GetFiles(folder, "*.json", SearchOption.AllDirectories).Order(StringComparer.Ordinal))
            ratios.Add(await Strategies(["clear", path, "--gap", path.Contains("rts_gmlc", StringComparison.Ordinal) ? "0.01" : "0.001"]));
        Console.WriteLine($"geometric mean {Math.Exp(ratios.Average(Math.Log)):F1}, least {ratios.Min():F1}");
    }

    public static async Task Replays(string[] run, string recipe)
    {
        using var scratch = new Scratch();
        var alone = await Measured.Of(["run", .. run], scratch["run"], oneCore: true);
        var together = await Measured.Of(["replay", scratch["run"], "--recipe", recipe], scratch["replays"]);
        var count = Directory.GetDirectories(scratch["replays"]).Length;
        Console.WriteLine($"one run on one core: {alone}; {count} replays: {together}: {together.Seconds / (count * alone.Seconds):F2} of {count} such runs");
    }

    /// <summary>A generated system, and one ten times its size.</summary>
    public static async Task Size(int buses)
    {
        var (small, large) = (await Generated(buses), await Generated(10 * buses));
        Console.WriteLine($"ten times the size: {large.OutsideSolverSeconds / small.OutsideSolverSeconds:F1} times the time outside the solver, in {large.PeakMb / small.PeakMb:F1} times the memory");

        static async Task<Measured> Generated(int size)
        {
            using var scratch = new Scratch();
            await Measured.Of(["generate", "--buses", $"{size}"], scratch["scenario"]);
            return Show($"{size} buses", await Measured.Of(["run", scratch["scenario"]]));
        }
    }

    public static async Task Days(string[] run)
    {
        var (few, many) = (Show("3 days", await Measured.Of(["run", .. run, "--days", "3"])), Show("30 days", await Measured.Of(["run", .. run, "--days", "30"])));
        Console.WriteLine($"30 days: {many.Seconds / few.Seconds / 10:F2} times as long a day, in {many.PeakMb / few.PeakMb:F2} times the memory");
    }

    private static Measured Show(string name, Measured run)
    {
        Console.WriteLine($"{name}: {run}\n    {run.Breakdown()}");
        return run;
    }
}
