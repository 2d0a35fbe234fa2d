using MarketSim.Scenarios;

namespace MarketSim.Tests.Scenarios;

public class RtsGmlcTests
{
    [SkippableFact]
    public void Unit_bids_its_heat_rates()
    {
        var loaded = ScenarioReader.Read(Places.Data("rts-gmlc"), new() { Date = new(2020, 7, 6) });
        var (r, unit) = loaded.Scenario.System.Resources.Index().Single(pair => pair.Item.Name == "107_CC_1");

        // Gas is $3.88722 an MMBtu. The heat rates are 7,222 Btu/kWh at 170 MW, then 5,970, 6,892 and 7,854.
        Assert.Equal(170 * 7.222 * 3.88722, unit.MinLoadCostPerHour, 0.02);
        Assert.Equal([23.21, 26.79, 30.53], loaded.Bids.DayAhead.At(r, 0)[Product.Energy].Select(step => Math.Round(step.Price!.Value, 2)));
        Assert.Equal(7215.1 * 3.88722, unit.StartupCostAfter(600), 0.01);
        Assert.Single(loaded.Warnings, warning => warning.Cause.Contains("REAL_TIME_pv.csv"));
    }

    [SkippableFact]
    public void Day_that_the_data_lacks_is_refused_with_what_it_covers() => Assert.Contains(
        "no data for 2020-02-10; it covers 2020-01-01 to 2020-01-31",
        Assert.Throws<InputException>(() => ScenarioReader.Read(Places.Data("rts-gmlc"), new() { Date = new(2020, 2, 10) })).Message);

    [SkippableFact]
    public async Task Sixth_of_July_costs_within_a_tenth_of_the_plexos_solution()
    {
        using var scratch = new Scratch();
        await Command.Succeed("run", Places.Data("rts-gmlc"), "--date", "2020-07-06", "--out", scratch["run"]);
        var summary = Tables.Summary(scratch["run"]);
        Assert.InRange(summary.GetProperty("cost").GetDouble() / 2_090_669, 0.9, 1.1);
        Assert.Equal(122_926, summary.GetProperty("load_mwh").GetDouble(), 1.0);
    }
}
