using System.Diagnostics;
using MarketSim.Reports;
using MarketSim.Tests.Distributed;

namespace MarketSim.Benchmarks;

/// <summary>What distribution costs. It needs MARKET_SIM_RABBITMQ and MARKET_SIM_POSTGRES.</summary>
internal static class DistributedBenchmark
{
    private const int Rounds = 2, MostReplicas = 3, RunsAtOnce = 4;

    public static async Task Run(string[] arguments)
    {
        using var scratch = new Scratch();
        await using var cluster = new Cluster(Setting("MARKET_SIM_RABBITMQ"), Setting("MARKET_SIM_POSTGRES"));
        await cluster.Serve(Cluster.Apart);

        // The services are cold in the first round, and have compiled their code by the second.
        for (var round = 1; round <= Rounds; round++)
        {
            var embedded = await Time($"embedded {round}", []);
            var distributed = await Time($"distributed {round}", ["--remote", cluster.Portal]);
            Console.WriteLine($"round {round}: distributed takes {distributed / embedded:F2} times as long");
        }

        async Task<double> Time(string name, string[] more)
        {
            var clock = Stopwatch.StartNew();
            using var run = Child.MarketSim(["run", .. arguments, .. more, "--out", scratch[name]]);
            if (await run.Exit() != 0)
                throw new InvalidOperationException(run.Output);
            var seconds = clock.Elapsed.TotalSeconds;
            var handoffs = HandoffMilliseconds(scratch[name]);
            Console.WriteLine($"{name}: {seconds:F1} s; a handoff takes {handoffs[handoffs.Count / 2]:F1} ms (median), {handoffs.Average():F1} ms (mean), {handoffs[handoffs.Count * 95 / 100]:F1} ms (95th percentile)");
            return seconds;
        }
    }

    /// <summary>Several runs at once, on one and then more copies of a process that hosts every market service.</summary>
    public static async Task Replicas(string[] arguments)
    {
        using var scratch = new Scratch();
        await using var cluster = new Cluster(Setting("MARKET_SIM_RABBITMQ"), Setting("MARKET_SIM_POSTGRES"));
        await cluster.Serve("portal");
        for (var replicas = 1; replicas <= MostReplicas; replicas++)
        {
            await cluster.Serve(string.Join(' ', Cluster.Apart[..^1]));
            await Batch($"warm-up {replicas}", 1);
            var seconds = await Batch($"{replicas}", RunsAtOnce);
            Console.WriteLine($"{replicas} replicas: {RunsAtOnce} runs in {seconds:F1} s, or {RunsAtOnce * 3600 / seconds:F0} an hour");
        }

        async Task<double> Batch(string name, int runs)
        {
            var clock = Stopwatch.StartNew();
            await Task.WhenAll(Enumerable.Range(0, runs).Select(i => Measured.Of(["run", .. arguments, "--remote", cluster.Portal], scratch[$"{name}-{i}"])));
            return clock.Elapsed.TotalSeconds;
        }
    }

    /// <summary>
    /// From the moment that RTD has encoded a dispatch to the moment that the plant's step begins. That covers the transaction, the
    /// broker, and the receiver's inbox, while the other markets compete for the cores.
    /// </summary>
    private static List<double> HandoffMilliseconds(string folder)
    {
        using var run = new StoredRun(folder);
        var steps = run.Catalog.Deliveries(run.Id).DistinctBy(delivery => delivery.Message).ToDictionary(delivery => delivery.Message);
        return
        [
            .. Enumerable.Range(0, new Timeline(run.Scenario).RtdIntervals)
                .Select(i => (steps[MessageKey.Of<Metered>(i)].Started - steps[MessageKey.Of<Dispatched>(i)].Sent).TotalMilliseconds).Order(),
        ];
    }

    private static string Setting(string name) => Environment.GetEnvironmentVariable(name) ?? throw new InvalidOperationException($"Set {name}; .ci/servers start does.");
}
