using MarketSim.Benchmarks;

switch (args)
{
    case ["distributed", .. var run]:
        await DistributedBenchmark.Run(run);
        return 0;
    default:
        Console.Error.WriteLine("""
            Usage: dotnet run -c Release --project tests/Benchmarks -- BENCHMARK
              distributed [arguments of run]    a run on separate services against the same run embedded, and the cost of a handoff
            """);
        return 2;
}
