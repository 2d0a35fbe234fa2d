using static MarketSim.Contracts.Market;

namespace MarketSim.Tests.Clearing;

public class PricingTests
{
    private static Sketch OneBus(double loadMw, string bids = "G,0,100,20 / G,100,200,30", double pminMw = 0) => new()
    {
        ["resources"] = $"resource,type,location,pmin_mw,pmax_mw,must_run / G,generator,A,{pminMw},200,yes / Town,load,A",
        ["bids"] = $"resource,from_mw,to_mw,price / {bids}",
        ["forecasts"] = $"stage,time,Town / da,0:00,{loadMw}",
    };

    [Fact]
    public void Every_market_prices_in_dollars_a_megawatt_hour_whatever_its_interval()
    {
        var run = OneBus(150).Run();
        Assert.All([Ifm, Hasp, Fmm, Rtd], market => Assert.Equal(30, run.Lmp(market)));
    }

    [Fact]
    public void Load_at_the_end_of_a_step_pays_for_the_next_megawatt() => Assert.Equal(30, OneBus(100).Auction().Lmp(Ifm));

    [Fact]
    public void Shortage_cuts_self_scheduled_load_day_ahead_and_prices_at_the_cap()
    {
        var run = OneBus(230).Run();
        Assert.Equal((-200, 1000), (run.Mw(Ifm, "Town"), run.Lmp(Ifm)));
        Assert.Equal((30, 1000), (run.Interval(Rtd).ShortageMw, run.Lmp(Rtd)));
    }

    [Fact]
    public void Excess_over_minimum_load_prices_at_the_floor()
    {
        var run = OneBus(60, "G,100,200,30", pminMw: 100).Run();
        Assert.All([Ifm, Rtd], market => Assert.Equal((-40, -150), (run.Interval(market).ShortageMw, run.Lmp(market))));
    }

    [Fact]
    public void Self_schedule_is_cut_before_the_balance_gives_way()
    {
        var run = OneBus(60, "G,0,100,").Auction();
        Assert.Equal((60, 0, -150), (run.Mw(Ifm, "G"), run.Interval(Ifm).ShortageMw, run.Lmp(Ifm)));
    }

    [Fact]
    public void Price_capped_demand_sets_the_price()
    {
        var run = OneBus(150, "G,0,100,20 / G,100,200,30 / Town,0,80, / Town,80,150,25").Auction();
        Assert.Equal((-100, 25), (run.Mw(Ifm, "Town"), run.Lmp(Ifm)));
    }

    [Fact]
    public void Marginal_hourly_import_sets_the_same_price_in_all_four_hasp_intervals()
    {
        var run = new Sketch(2)
        {
            ["resources"] = "resource,type,location,pmax_mw / Tie,import,A,100 / G,generator,A,100 / Town,load,A",
            ["bids"] = "resource,from_mw,to_mw,price / Tie,0,100,20 / G,0,100,60",
            ["forecasts"] = "stage,time,Town / da,0:00,50",
        }.Run();
        Assert.All([60, 75, 90, 105], minute => Assert.Equal(20, run.Lmp(Hasp, minute: minute)));
    }
}
