using static MarketSim.Contracts.Market;

namespace MarketSim.Tests.Properties;

public class MarketProperties
{
    [Fact]
    public void Commitment_costs_what_brute_force_finds() => Seeds.All(30, seed =>
    {
        var system = new SmallSystem(seed);
        Assert.Equal(system.LeastCost(), system.Sketch.Auction().Result(Ifm).Solve.Cost, 0.01);
    });

    [Fact]
    public void Each_lmp_lies_between_the_cost_of_one_megawatt_less_and_one_more() => Seeds.All(30, seed =>
    {
        var system = new SmallSystem(seed);
        var ifm = system.Sketch.Auction().Result(Ifm);
        var on = Array.ConvertAll(ifm.Schedules[..3], schedule => schedule.On!);
        var cost = system.Cost(on);
        foreach (var (hour, bus) in Enumerable.Range(0, SmallSystem.Hours * SmallSystem.Buses).Select(i => Math.DivRem(i, SmallSystem.Buses)))
            Assert.InRange(ifm.Intervals[hour].PriceAt(bus).Lmp, cost - system.Cost(on, (hour, bus, -1)) - 0.001, system.Cost(on, (hour, bus, 1)) - cost + 0.001);
    });

    [Fact]
    public void Tuned_and_plain_agree() => Seeds.All(40, seed =>
    {
        var sketch = new RandomMarket(seed).Sketch();
        double Objective(string strategy) => sketch.Auction($"strategy: {strategy}, mitigation: off").Result(Ifm).Solve.Objective;
        Assert.Equal(Objective("plain"), Objective("tuned"), 0.02);
    });

    /// <summary>A run fails its test on any audit error.</summary>
    [Fact]
    public void Every_market_clears_the_audit_is_clean_and_the_statement_sums_to_zero() => Seeds.All(30, seed =>
    {
        var run = new RandomMarket(seed).Sketch().Run("mip_gap: 0.005, rtd_intervals: 5");
        Assert.DoesNotContain(run.Messages.Values.Select(RunResults.ResultOf), result => result?.Disruption is not null);
        Assert.NotEmpty(run.Lines);
        Assert.Equal(0, run.Lines.Sum(line => line.Amount));
    });
}
