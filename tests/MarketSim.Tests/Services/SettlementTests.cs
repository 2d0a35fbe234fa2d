using MarketSim.Services.Settlement;
using MarketSim.Services.Settlement.Charges;

namespace MarketSim.Tests.Services;

public class SettlementTests
{
    /// <summary>The price is $20 to 100 MW, $30 to 120 MW, and $50 above.</summary>
    private static Sketch Stack(string forecasts) => new()
    {
        ["resources"] = "resource,type,location,pmax_mw / G,generator,A,200 / Town,load,A",
        ["bids"] = "resource,product,from_mw,to_mw,price / G,,0,100,20 / G,,100,120,30 / G,,120,200,50",
        ["forecasts"] = $"stage,time,Town / {forecasts}",
    };

    [Fact]
    public void Each_market_settles_its_change_from_the_one_before()
    {
        var run = Stack("da,0:00,90 / fmm,0:00,114 / rtd,0:00,126").Run();

        Assert.Equal((-90 * 20, -24 * 30, -12 * 50), (run.Amount(6011, "G"), run.Amount(6460, "G"), run.Amount(6470, "G")));

        // The hourly price weighs $30 by 24 MW and $50 by 12 MW, which is just what supply was paid.
        Assert.Equal((1320, 0), (run.Amount(6475, "Town"), run.Amount(6477)));
    }

    [Fact]
    public void Hourly_load_price_is_held_within_the_range_of_the_hour()
    {
        // Weights of 42 and -18 MW on $50 and $30 would give $65. At $50, load pays 24 x 50 against 42 x 50 - 18 x 30.
        var run = Stack("da,0:00,90 / fmm,0:00,132 / rtd,0:00,114").Run();
        Assert.Equal((1200, 360), (run.Amount(6475, "Town"), run.Amount(6477)));
    }

    [Fact]
    public void Regulation_energy_is_uninstructed_and_load_pays_for_the_award()
    {
        var sketch = Stack("rtd,0:00,90 / actual,0:00,96");
        sketch["bids"] += " / G,reg_up,0,50,4";
        sketch["requirements"] = "product,mw / reg_up,10";
        var run = sketch.Run();
        Assert.Equal((-120, 120, -40, 40), (run.Amount(6475, "G"), run.Amount(6475, "Town"), run.Amount(6500, "G"), run.Amount(6594, "Town")));
    }

    [Fact]
    public void Offsets_split_as_in_the_catalog_table_17()
    {
        var who = new Participant(0, new("R", ResourceType.Generator, 0, "C"));
        var lines = new (double Mwh, double Energy, double Congestion)[] { (-10, 65, -5), (-10, 50, -20), (-10, 50, 0), (20, 50, -20), (10, 50, 0) }
            .Select(row => EnergyLine.For(6470, new(0, 60), who, row.Mwh, 0, new(row.Energy, row.Congestion, 0), ""));
        Assert.Equal((150, 150, 0), ImbalanceOffsets.Shortfall(lines));
    }

    [Fact]
    public void Odd_cents_go_to_the_largest_remainders() => Assert.Equal([-0.14m, -0.29m, -0.57m], Allocation.Split(-1, [1, 2, 4]));

    [Theory]
    [InlineData("separate", -2000)]
    [InlineData("all", -500)]
    public void Real_time_margin_offsets_an_ifm_shortfall_only_when_all_markets_net(string netting, decimal paid)
    {
        // Day-ahead the peaker earns 50 x $20 against $3,000. In real time it sells 50 MW more at $75, on a bid of $45.
        var run = new Sketch
        {
            ["resources"] = "resource,type,location,pmin_mw,pmax_mw,min_load_cost / Base,generator,A,0,100 / Dear,generator,A,0,100 / Peaker,generator,A,50,100,3000 / Town,load,A",
            ["bids"] = "resource,market,from_mw,to_mw,price / Base,,0,100,20 / Peaker,,50,100,45 / Dear,rt,0,100,75",
            ["forecasts"] = "stage,time,Town / da,0:00,130 / actual,0:00,230",
        }.Run($"bcr_netting: {netting}");
        Assert.Equal((paid, 0), (run.Amount(6630, "Peaker"), run.Amount(6620)));
    }

    [Fact]
    public void Statement_is_refused_when_an_interval_is_missing()
    {
        var run = Stack("da,0:00,90").Run();
        run.Messages.Remove(MessageKey.Of<Dispatched>(5));
        Assert.Contains("the RTD result for 2020-07-06T00:25-07:00 is missing", Assert.Throws<InvalidOperationException>(() => new SettledDay(run.Scenario, 0, run)).Message);
    }
}
