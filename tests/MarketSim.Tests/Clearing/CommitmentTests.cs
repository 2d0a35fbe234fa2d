using static MarketSim.Contracts.Market;

namespace MarketSim.Tests.Clearing;

public class CommitmentTests
{
    /// <summary>Base gives 100 MW at $10, Dear any amount at $100, and Unit 20 to 100 MW at $20 with the columns under test.</summary>
    private static Sketch Fleet(string columns, string values, params int[] load) => new(load.Length)
    {
        ["resources"] = $"resource,type,location,pmin_mw,pmax_mw,min_load_cost,{columns} / Base,generator,A,0,100 / Dear,generator,A,0,500 / Town,load,A / Unit,generator,A,20,100,400,{values}",
        ["bids"] = "resource,from_mw,to_mw,price / Base,0,100,10 / Dear,0,500,100 / Unit,20,100,20",
        ["forecasts"] = "stage,time,Town / " + string.Join(" / ", load.Select((mw, hour) => $"da,{hour}:00,{mw}")),
    };

    [Fact]
    public void Unit_stays_on_for_its_minimum_up_time() =>
        Assert.Equal([50, 20, 20, 0], Fleet("min_up_h,initial_mw", "3,0", 150, 80, 80, 80).Auction().Path(Ifm, "Unit"));

    [Fact]
    public void Unit_does_not_stop_for_less_than_its_minimum_down_time() =>
        Assert.Equal([50, 20, 50], Fleet("min_down_h,initial_mw", "2,50", 150, 80, 150).Auction().Path(Ifm, "Unit"));

    [Fact]
    public void Unit_serves_out_the_down_time_that_it_began_before_the_run() =>
        Assert.Equal([0, 0, 50], Fleet("min_down_h,initial_mw,initial_h", "3,0,1", 150, 150, 150).Auction().Path(Ifm, "Unit"));

    [Fact]
    public void Must_run_unit_runs_when_it_is_not_needed() => Assert.Equal([20], Fleet("must_run", "yes", 80).Auction().Path(Ifm, "Unit"));

    [Theory]
    [InlineData(1, 100)]
    [InlineData(4, 300)]
    [InlineData(12, 900)]
    public void Start_costs_more_the_longer_the_unit_has_been_off(int hoursOff, double startCost)
    {
        var sketch = Fleet("startup_cost,initial_mw,initial_h", $"100,0,{hoursOff}", 150);
        sketch["startup_costs"] = "resource,after_h,cost / Unit,4,300 / Unit,12,900";

        // 100 MW at $10, $400 of minimum load, and 30 MW at $20.
        Assert.Equal(2000 + startCost, sketch.Auction().Result(Ifm).Solve.Cost, 4);
    }

    [Fact]
    public void Restart_within_the_horizon_is_a_hot_start()
    {
        var sketch = Fleet("startup_cost,initial_mw", "100,50", 150, 80, 150);
        sketch["startup_costs"] = "resource,after_h,cost / Unit,4,5000";

        // Idling through the second hour would cost $200 more than Base; a hot start costs $100.
        Assert.Equal(2000 + 800 + 2100, sketch.Auction().Result(Ifm).Solve.Cost, 4);
    }

    [Fact]
    public void Unit_starts_and_stops_within_half_an_hour_of_ramp() =>
        Assert.Equal([35, 65, 35, 0], Fleet("ramp_mw_per_min,initial_mw", "0.5,0", 200, 200, 200, 10).Auction().Path(Ifm, "Unit"));

    [Fact]
    public void Unit_with_no_bid_is_not_committed()
    {
        var sketch = Fleet("initial_mw", "0", 150);
        sketch["bids"] = "resource,from_mw,to_mw,price / Base,0,100,10 / Dear,0,500,100";
        Assert.False(sketch.Auction().IsOn(Ifm, "Unit"));
    }
}
