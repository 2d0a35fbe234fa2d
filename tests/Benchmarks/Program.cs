using MarketSim.Benchmarks;

var benchmark = args switch
{
    ["strategies", .. var command] when command.Length > 0 => SpeedBenchmarks.Strategies(command),
    ["pglib", var folder] => SpeedBenchmarks.Pglib(folder),
    ["replays", var recipe, .. var run] => SpeedBenchmarks.Replays(run, recipe),
    ["size", var text] when int.TryParse(text, out var buses) => SpeedBenchmarks.Size(buses),
    ["days", .. var run] => SpeedBenchmarks.Days(run),
    ["distributed", .. var run] => DistributedBenchmark.Run(run),
    _ => null,
};
await (benchmark ?? Console.Error.WriteLineAsync("""
    Usage: dotnet run -c Release --project tests/Benchmarks -- BENCHMARK
      strategies run|clear ...             tuned against plain, and where the time goes
      pglib FOLDER                         the same for every pglib-uc instance there
      replays RECIPE [arguments of run]    a sweep on all cores against single-core runs
      size BUSES                           a generated system against one ten times its size
      days [arguments of run]              30 days against 3
      distributed [arguments of run]       separate services against embedded ones, and the cost of a handoff
    plain is stopped after 600 s, or MARKET_SIM_PLAIN_LIMIT.
    """));
return benchmark is null ? 2 : 0;
