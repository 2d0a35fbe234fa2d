using static MarketSim.Contracts.Market;

namespace MarketSim.Tests.Services;

public class MitigationTests
{
    /// <summary>A pocket needs 50 MW from inside. Each owner there has a unit that bids $500, with a default bid of $60.</summary>
    private static Sketch Pocket(string[] owners, double eachMw, string competitive = "") => new(rules: "mitigation_reference_bus: S")
    {
        ["buses"] = "bus / S / A",
        ["branches"] = $"branch,from_bus,to_bus,x_pu,limit_mw,competitive / Line,S,A,0.1,100,{competitive}",
        ["resources"] = "resource,type,location,pmax_mw,default_energy_bid,coordinator / Far,generator,S,500,35 / Town,load,A"
            + string.Concat(owners.Select((owner, i) => $" / G{i},generator,A,{eachMw},60,{owner}")),
        ["bids"] = "resource,from_mw,to_mw,price / Far,0,500,40" + string.Concat(owners.Select((_, i) => $" / G{i},0,{eachMw},500")),
        ["forecasts"] = "stage,time,Town / da,0:00,150",
    };

    [Theory]
    [InlineData("V W X Y", 0.6, 60)] // One 30 MW supplier is left for 50 MW.
    [InlineData("V W X Y Z", 1.2, 500)]
    [InlineData("V V W X Y", 0.6, 60)]
    public void Constraint_is_competitive_only_if_it_can_be_met_without_three_suppliers(string owners, double index, double price)
    {
        var run = Pocket(owners.Split(' '), 30).Run();
        Assert.Equal(index, Assert.Single(run.Get<DayAheadBidsMitigated>().Outcome.Assessments).ResidualSupplyIndex);
        Assert.All([Ifm, Hasp, Fmm, Rtd], market => Assert.Equal(price, run.Lmp(market)));
    }

    [Fact]
    public void Constraint_declared_competitive_mitigates_no_one() => Assert.Equal(500, Pocket(["V"], 100, "yes").Auction().Lmp(Ifm));

    [Fact]
    public void Bid_is_not_lowered_below_the_competitive_lmp()
    {
        var sketch = Pocket(["V"], 100);
        sketch["bids"] = "resource,from_mw,to_mw,price / Far,0,500,75 / G0,0,100,500";
        var segment = Assert.Single(sketch.Auction().Get<DayAheadBidsMitigated>().Outcome.Segments);
        Assert.Equal((425, 75, 75), (segment.NonCompetitive, segment.CompetitiveLmp, segment.MitigatedPrice));
    }

    [Fact]
    public void Real_time_mitigates_congestion_that_the_day_ahead_market_did_not_see()
    {
        var sketch = Pocket(["V"], 100);
        sketch["forecasts"] = "stage,time,Town / da,0:00,90 / actual,0:00,150";
        var run = sketch.Run();
        Assert.Equal((40, 60), (run.Lmp(Ifm), run.Lmp(Rtd)));
        Assert.Equal(4, run.Get<RealTimeBidsMitigated>().Outcome.Segments.Length);
    }
}
