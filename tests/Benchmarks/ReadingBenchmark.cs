using System.Diagnostics;
using MarketSim.Scenarios;
using MarketSim.Scenarios.Importers;

namespace MarketSim.Benchmarks;

/// <summary>Reads an input and one ten times its size in this process, so that start-up does not hide how reading grows.</summary>
internal static class ReadingBenchmark
{
    private const int Buses = 8000, Repeats = 3;

    public static Task Run()
    {
        using var scratch = new Scratch();
        Compare("scenario folder, by buses", times => Saved(SyntheticGrid.Build(Buses * times, new()), $"buses{times}"));
        Compare("scenario folder, by days", times => Saved(ScenarioSource.Open(ScenarioSource.Default, new() { Days = 30 * times }), $"days{times}"));
        Compare("MATPOWER case", times => Written($"case{times}.m", Case(Buses * times)));
        Compare("OASIS bids", times => Written($"bids{times}.csv", Bids(800 * times)));
        return Task.CompletedTask;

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

    private static void Compare(string name, Func<int, string> input)
    {
        var (large, small) = (Read(input(10)), Read(input(1)));
        Console.WriteLine($"{name}: {small.Seconds:F2} s and {small.Mb:F0} MB allocated; ten times the input takes {large.Seconds / small.Seconds:F1} times the time and {large.Mb / small.Mb:F1} times the memory");
    }

    /// <summary>The quickest of several readings.</summary>
    private static (double Seconds, double Mb) Read(string path) => Enumerable.Range(0, Repeats).Min(_ =>
    {
        GC.Collect();
        var (clock, before) = (Stopwatch.StartNew(), GC.GetTotalAllocatedBytes(precise: true));
        ScenarioReader.Read(path);
        return (clock.Elapsed.TotalSeconds, (GC.GetTotalAllocatedBytes(precise: true) - before) / 1e6);
    });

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
