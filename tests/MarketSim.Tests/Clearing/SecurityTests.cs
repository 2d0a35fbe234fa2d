using static MarketSim.Contracts.Market;

namespace MarketSim.Tests.Clearing;

/// <summary>Losses, contingencies, flowgates and the order in which limits give way.</summary>
public class SecurityTests
{
    private static Sketch TwoBuses(string branches, double loadMw = 100, int hours = 1) => new(hours, "mitigation: off")
    {
        ["buses"] = "bus / A / B",
        ["branches"] = $"branch,from_bus,to_bus,x_pu,r_pu,limit_mw,emergency_limit_mw,penalty / {branches}",
        ["resources"] = "resource,type,location,pmax_mw / GA,generator,A,300 / GB,generator,B,300 / Town,load,B",
        ["bids"] = "resource,from_mw,to_mw,price / GA,0,300,20 / GB,0,300,50",
        ["forecasts"] = $"stage,time,Town / da,0:00,{loadMw}",
    };

    [Fact]
    public void Losses_are_in_the_balance_and_the_price_and_their_surplus_goes_back_to_load()
    {
        // The flow f meets 100 + 0.0002 f², so f = 102.0842, and one more MW at A delivers 1 - 0.0004 f.
        var run = TwoBuses("AB,A,B,0.1,0.02").Run("loss_iterations: 20");
        Assert.Equal(102.0842, run.Mw(Ifm, "GA"), 0.001);
        Assert.Equal(20.8514, run.Lmp(Rtd, "B"), 0.005);
        Assert.Equal(20 - 20.8514, run.Price(Ifm, "A").Loss, 0.005);
        Assert.Equal(-(2085.14 - 2041.68), (double)run.Amount(6947, "Town"), 0.3);
    }

    [Fact]
    public void Both_references_give_the_same_lmps()
    {
        var (load, generation) = (NetworkTests.Triangle().Run(), NetworkTests.Triangle().Run("reference: generation"));
        Assert.All(["A", "B", "C"], bus => Assert.Equal(load.Lmp(Rtd, bus), generation.Lmp(Rtd, bus)));
        Assert.Equal((50, (90 * 10 + 60 * 30) / 150.0), (load.Price(Ifm).Energy, generation.Price(Ifm).Energy));
    }

    [Theory]
    [InlineData("off", 100, 20)]
    [InlineData("all", 70, 50)]
    public void One_of_two_lines_must_carry_the_flow_at_its_emergency_limit(string contingencies, double sentMw, double price)
    {
        var run = TwoBuses("One,A,B,0.1,,60,70 / Two,A,B,0.1,,60,90").Run($"contingencies: {contingencies}");
        Assert.All([Ifm, Fmm, Rtd], market => Assert.Equal((sentMw, price), (run.Mw(market, "GA"), run.Lmp(market, "B"))));
        Assert.Equal(contingencies == "all" ? ["One@Two"] : [], run.Interval(Rtd).Constraints.Select(limit => limit.Name));
    }

    [Fact]
    public void Contingency_that_would_island_a_bus_is_named_and_not_secured()
    {
        var run = TwoBuses("AB,A,B,0.1,,200,200").Auction("contingencies: all");
        Assert.Equal((100, "AB"), (run.Mw(Ifm, "GA"), Assert.Single(run.Result(Ifm).IslandingContingencies)));
    }

    [Theory]
    [InlineData("Gate,,64,,One,,1 / Gate,,,,Two,,1", ConstraintType.BranchGroup, 64, 30)]
    [InlineData("Gate,,60,,One,,1 / Gate,,,,,A,0.25", ConstraintType.Nomogram, 80, 40)]
    [InlineData("Gate,,55,,,A,1", ConstraintType.Nodal, 55, 30)]
    [InlineData("Gate,intertie,500,45,One,,-1 / Gate,,,,Two,,-1", ConstraintType.Intertie, 45, 30)]
    public void Flowgate_limits_a_sum_of_flows_and_injections(string rows, ConstraintType type, double sentMw, double shadowPrice)
    {
        var sketch = TwoBuses("One,A,B,0.1 / Two,A,B,0.1");
        sketch["flowgates"] = $"flowgate,type,limit_mw,reverse_limit_mw,branch,bus,coefficient / {rows}";
        var run = sketch.Run();
        Assert.Equal((sentMw, type, shadowPrice), (run.Mw(Rtd, "GA"), run.Interval(Rtd).Constraints[0].Type, run.Interval(Rtd).Constraints[0].ShadowPrice));
    }

    [Fact]
    public void Limit_that_falls_in_mid_horizon_is_ramped_for()
    {
        var sketch = TwoBuses("AB,A,B,0.1,,100");
        sketch["resources"] = "resource,type,location,pmax_mw,ramp_mw_per_min / GA,generator,A,300,2 / GB,generator,B,300 / Town,load,B";
        sketch["events"] = "start,kind,subject,value,market / 0:30,limit_adjustment,AB,70,rt";
        var run = sketch.Run();
        Assert.Equal([100, 90, 80, 70, 70], run.Path(Rtd, "GA")[3..8]);

        // Day-ahead sold 30 MW that real time buys back for half an hour, and 20 and 10 MW ahead of it.
        Assert.Equal(100, run.Mw(Ifm, "GA"));
        Assert.True(run.Get<StatementIssued>().Statement.Offsets.ChangedNetwork >= 30 * 30 / 2);
    }

    [Theory]
    [InlineData(150, 30, 60, 60)]
    [InlineData(100, 0, 40, 60)]
    [InlineData(40, 0, 0, 40)]
    public void Self_schedules_are_cut_in_order_before_the_line_gives_way(double limitMw, double taker, double mustTake, double right)
    {
        var sketch = TwoBuses($"AB,A,B,0.1,,{limitMw}", 200);
        sketch["resources"] += " / Taker,generator,A,60 / Must,generator,A,60 / Right,generator,A,60";
        sketch["bids"] = "resource,from_mw,to_mw,price,priority / GB,0,300,50 / Taker,0,60,,price_taker / Must,0,60,,must_take / Right,0,60,,existing_right";
        var run = sketch.Auction();
        Assert.Equal((taker, mustTake, right, -150), (run.Mw(Ifm, "Taker"), run.Mw(Ifm, "Must"), run.Mw(Ifm, "Right"), run.Lmp(Ifm)));
    }

    [Fact]
    public void Equal_priorities_are_cut_pro_rata_and_a_lap_is_still_the_mean_of_its_buses()
    {
        var sketch = TwoBuses("AB,A,B,0.1,,90", 200);
        sketch["aggregates"] = "aggregate,type,bus,weight / Lap,lap,A,1 / Lap,lap,B,3";
        sketch["resources"] += " / Big,generator,A,100 / Small,generator,A,50";
        sketch["bids"] = "resource,from_mw,to_mw,price / GB,0,300,50 / Big,0,100 / Small,0,50";
        var run = sketch.Auction();
        Assert.Equal((60, 30, (-150 + 3 * 50) / 4), (run.Mw(Ifm, "Big"), run.Mw(Ifm, "Small"), run.Lmp(Ifm, "Lap")));
    }

    [Theory]
    [InlineData("", 80)]
    [InlineData("25", 100)]
    public void Line_with_a_lower_penalty_gives_way_sooner(string penalty, double sentMw) =>
        Assert.Equal(sentMw, TwoBuses($"AB,A,B,0.1,,80,,{penalty}").Auction().Mw(Ifm, "GA"));

    [Fact]
    public void With_nothing_relaxed_the_two_runs_are_one() => Assert.Null(NetworkTests.Triangle().Auction().Result(Ifm).PricingSchedules);
}
