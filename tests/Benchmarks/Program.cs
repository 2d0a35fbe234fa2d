using MarketSim.Benchmarks;

var benchmark = args switch
{
    ["all", var data] => All(data),
    ["once", .. var command] when command.Length > 0 => SpeedBenchmarks.Once(command),
    ["reading"] => ReadingBenchmark.Run(),
    ["replicas", .. var run] => DistributedBenchmark.Replicas(run),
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
      all DATA                             every target, given a folder that holds pglib-uc, rts-gmlc and cats
      once run|clear ...                   one command, and where its time goes
      reading                              inputs against others ten times their size
      strategies run|clear ...             tuned against plain, and where the time goes
      pglib FOLDER                         the same for every pglib-uc instance there
      replays RECIPE [arguments of run]    a sweep on all cores against single-core runs
      size BUSES                           a generated system against one ten times its size
      days [arguments of run]              30 days against 3
      distributed [arguments of run]       separate services against embedded ones, and the cost of a handoff
      replicas [arguments of run]          runs an hour, on one to three copies of the services
    plain is stopped after 600 s, or MARKET_SIM_PLAIN_LIMIT.
    """));
return benchmark is null ? 2 : 0;

static async Task All(string data)
{
    var rts = Path.Combine(data, "rts-gmlc");
    await SpeedBenchmarks.Pglib(Path.Combine(data, "pglib-uc"));
    await SpeedBenchmarks.Strategies(["run", rts, "--date", "2020-07-06", "--set", "contingencies=all"]);
    await SpeedBenchmarks.Once(["run", Path.Combine(data, "cats")]);
    await SpeedBenchmarks.Size(100);
    await SpeedBenchmarks.Days([rts, "--date", "2020-07-01"]);
    await ReadingBenchmark.Run();
}
