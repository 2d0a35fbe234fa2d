using System.Diagnostics;
using MarketSim.Scenarios;
using MarketSim.Scenarios.Importers;

namespace MarketSim.Benchmarks;

/// <summary>
/// Checks an input and one ten times its size, each in a process of its own. What a tiny one takes is subtracted from both,
/// so that start-up does not hide how reading grows.
/// </summary>
internal static class ReadingBenchmark
{
    private const int Buses = 80, Repeats = 3;

    public static async Task Run()
    {
        using var scratch = new Scratch();
        await Compare("scenario folder, by buses", size => Saved(SyntheticGrid.Build(Buses * size, new()), $"buses{size}"));
        await Compare("scenario folder, by days", size => Saved(ScenarioSource.Open(ScenarioSource.Default, new() { Days = Math.Max(1, 3 * size / 10) }), $"days{size}"));
        await Compare("MATPOWER case", size => Written($"case{size}.m", Case(Buses * size)));
        await Compare("OASIS bids", size => Written($"bids{size}.csv", Bids(8 * size)));

        string Saved(ScenarioFiles files, string name)
        {
            files.WriteTo(scratch[name]);
            return scratch[name];
        }

        string Written(string name, string text)
        {
            File.WriteAllText(scratch[name], text);
            return scratch[name];
        }
    }

    private static async Task Compare(string name, Func<int, string> input)
    {
        string[] paths = [input(1), input(100), input(1000)];
        var (tiny, small, large) = (await Check(paths[0]), await Check(paths[1]), await Check(paths[2]));
        Console.WriteLine($"{name}: {tiny}; {small}; {large}. Net of the first, ten times the input takes "
            + $"{(large.Seconds - tiny.Seconds) / (small.Seconds - tiny.Seconds):F1} times the time and {(large.PeakMb - tiny.PeakMb) / (small.PeakMb - tiny.PeakMb):F1} times the memory; "
            + $"read again and again in one process, {WarmSeconds(paths[2]) / WarmSeconds(paths[1]):F1} times the time");
    }

    private static double WarmSeconds(string path) => Enumerable.Range(0, Repeats).Min(_ =>
    {
        GC.Collect();
        var clock = Stopwatch.StartNew();
        ScenarioReader.Read(path);
        return clock.Elapsed.TotalSeconds;
    });

    /// <summary>The quickest of several readings.</summary>
    private static async Task<Measured> Check(string path)
    {
        var runs = new List<Measured>();
        while (runs.Count < Repeats)
            runs.Add(await Measured.Of(["check", path]));
        return runs.MinBy(run => run.Seconds)!;
    }

    private static string Case(int buses) => string.Concat(
        Matrix("bus", buses, bus => $"{bus} 1 20 0 0 0 1"),
        Matrix("gen", buses / 2, unit => $"{2 * unit} 0 0 0 0 1 100 1 120 0"),
        Matrix("branch", buses - 1, line => $"{line} {line + 1} 0.001 0.01 0 500 0 0 0 0 1"),
        Matrix("gencost", buses / 2, unit => $"2 0 0 3 0.01 {20 + unit % 30} 0"));

    private static string Matrix(string name, int rows, Func<int, string> row) => $"mpc.{name} = [\n{string.Join(";\n", Enumerable.Range(1, rows).Select(row))}\n];\n";

    private static string Bids(int resources) =>
        "RESOURCE_TYPE,SCHEDULINGCOORDINATOR_SEQ,RESOURCEBID_SEQ,MARKETPRODUCTTYPE,SELFSCHEDMW,TIMEINTERVALSTART_GMT,TIMEINTERVALEND_GMT,"
        + "SCH_BID_TIMEINTERVALSTART_GMT,SCH_BID_TIMEINTERVALSTOP_GMT,SCH_BID_XAXISDATA,SCH_BID_Y1AXISDATA\n" + string.Concat(
            from resource in Enumerable.Range(1, resources)
            from hour in Enumerable.Range(7, 16)
            from point in Enumerable.Range(0, 4)
            select $"GENERATOR,{resource % 20},{resource},EN,,,,2025-07-01T{hour:00}:00:00-00:00,2025-07-01T{hour + 1:00}:00:00-00:00,{25 * point},{hour + 5 * point}\n");
}
