namespace MarketSim.Tests.Properties;

internal static class Seeds
{
    /// <summary>Checks a property for seeds from one. MARKET_SIM_SEEDS, as <c>count</c> or <c>first-last</c>, tries others.</summary>
    public static void All(int count, Action<int> property)
    {
        var range = Array.ConvertAll(Environment.GetEnvironmentVariable("MARKET_SIM_SEEDS")?.Split('-') ?? [$"{count}"], int.Parse);
        var failures = new System.Collections.Concurrent.ConcurrentBag<(int Seed, Exception Error)>();
        Parallel.For(range.Length > 1 ? range[0] : 1, range[^1] + 1, new() { MaxDegreeOfParallelism = Environment.ProcessorCount }, seed =>
        {
            if (Record.Exception(() => property(seed)) is { } error)
                failures.Add((seed, error));
        });
        Assert.True(failures.IsEmpty, $"{failures.Count} seeds fail\n" + string.Join('\n', failures.OrderBy(failure => failure.Seed).Take(25).Select(failure =>
            $"seed {failure.Seed}: {failure.Error.Message.Split('\n')[0]} {(failure.Error is Xunit.Sdk.XunitException ? failure.Error.Message.Split('\n').ElementAtOrDefault(1) : failure.Error.StackTrace?.Split('\n')[0])}")));
    }
}
