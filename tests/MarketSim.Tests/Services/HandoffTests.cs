using static MarketSim.Contracts.Market;

namespace MarketSim.Tests.Services;

public class HandoffTests
{
    /// <summary>Flex gives any amount at $40. Unit has the columns and bids under test.</summary>
    private static Sketch Pair(int hours, string columns, string values, string unitBids, string forecasts = "da,0:00,300") => new(hours)
    {
        ["resources"] = $"resource,type,location,pmax_mw,{columns} / Flex,generator,A,400 / Town,load,A / Unit,generator,A,200,{values}",
        ["bids"] = $"resource,market,hours,day,from_mw,to_mw,price / Flex,,,,0,400,40 / {unitBids}",
        ["forecasts"] = $"stage,time,Town / {forecasts}",
    };

    [Fact]
    public void Real_time_ramps_down_to_a_day_ahead_stop_that_lies_beyond_its_horizon()
    {
        // In real time the unit is cheap and would stay at 200 MW, but it needs 150 minutes to come down for its stop at 4:00.
        var run = Pair(5, "pmin_mw,ramp_mw_per_min,start_min,initial_mw", "50,1,300,200", "Unit,da,1-4,,50,200,10 / Unit,rt,,,50,200,10").Run();
        var path = run.Path(Rtd, "Unit");

        Assert.Equal((200, 52.5, 0), (path[0], path[47], path[48]));
        Assert.All(path[..47].Zip(path[1..48]), step => Assert.InRange(step.First - step.Second, 0, 5));
        Assert.All(Enumerable.Range(0, 60), i => Assert.Equal(40, run.Lmp(Rtd, minute: i * 5)));
    }

    [Fact]
    public void Committed_unit_at_zero_megawatts_is_still_on_after_every_handoff()
    {
        // It is too dear to generate, but must be on to hold spin. A second start would cost another $500.
        var sketch = Pair(26, "startup_cost,min_load_cost,start_min,initial_mw", "500,10,120,0", "");
        sketch["bids"] = "resource,product,from_mw,to_mw,price / Flex,,0,400,40 / Unit,,0,200,90 / Unit,spin,0,60,0";
        sketch["requirements"] = "product,mw / spin,50";
        var run = sketch.Run();

        Assert.All(Enumerable.Range(0, 26 * 12), i => Assert.Equal((true, 0), (run.IsOn(Rtd, "Unit", i * 5), run.Mw(Rtd, "Unit", i * 5))));
        Assert.Equal(-(500 + 26 * 10), run.Amount(6630, "Unit"));
    }

    [Fact]
    public void Unit_started_at_2300_stays_on_past_midnight()
    {
        var run = Pair(29, "pmin_mw,min_load_cost,min_up_h,initial_mw", "50,5000,4,0", "Unit,,,,50,200,90", "da,0:00,300 / da,23:00,450 / da,2020-07-07T00:00,300").Run();
        Assert.Equal([0, 50, 50, 50, 50, 0, 0], run.Path(Ifm, "Unit")[22..]);
        Assert.Equal((50, 0), (run.Metered("Unit", 27 * 60 - 5), run.Metered("Unit", 27 * 60)));
    }

    [Fact]
    public void Unit_stopped_at_2300_stays_off_past_midnight()
    {
        var run = Pair(28, "pmin_mw,min_down_h,start_min,initial_mw", "50,3,300,200", "Unit,,1-23,1,50,200,10 / Unit,,,2,50,200,10").Run();
        Assert.Equal([200, 0, 0, 0, 200, 200], run.Path(Ifm, "Unit")[22..]);
        Assert.Equal((0, 200), (run.Metered("Unit", 26 * 60 - 5), run.Metered("Unit", 26 * 60)));
    }

    [Fact]
    public void Slow_unit_that_trips_returns_after_its_start_time_and_ramps_up()
    {
        var sketch = Pair(6, "pmin_mw,ramp_mw_per_min,start_min,min_down_h,initial_mw", "50,2,120,1,200", "Unit,,,,50,200,10");
        sketch["events"] = "start,end,kind,subject / 1:00,2:00,outage,Unit";
        var run = sketch.Run();

        Assert.Equal((200, 0), (run.Mw(Rtd, "Unit", 60), run.Metered("Unit", 60)));
        Assert.All(run.Path(Rtd, "Unit")[14..48], mw => Assert.Equal(0, mw));
        Assert.Equal([55, 65, 75], run.Path(Rtd, "Unit")[48..51]);
        Assert.Equal(200, run.Metered("Unit", 355));
    }

    [Fact]
    public void Derate_pulls_a_unit_down_faster_than_its_ramp()
    {
        var sketch = Pair(2, "pmin_mw,ramp_mw_per_min,initial_mw", "50,1,200", "Unit,,,,50,200,10");
        sketch["events"] = "start,end,kind,subject,value / 0:30,1:00,derate,Unit,80";
        var run = sketch.Run();
        Assert.Equal((200, 80, 80, 85), (run.Metered("Unit", 25), run.Metered("Unit", 30), run.Mw(Rtd, "Unit", 40), run.Metered("Unit", 60)));
    }

    [Fact]
    public void Rtuc_orders_a_start_in_time_for_load_that_the_day_ahead_market_missed()
    {
        var run = Pair(4, "pmin_mw,min_load_cost,start_min,startup_cost,initial_mw", "50,3000,50,100,0", "Unit,,,,50,200,90", "da,0:00,300 / actual,0:00,300 / actual,2:00,480").Run();

        Assert.Equal((false, 0, 80), (run.IsOn(Ruc, "Unit", 120), run.Mw(Rtd, "Unit", 115), run.Mw(Rtd, "Unit", 120)));
        Assert.Equal(120, run.Result(Fmm, 105).Case.Resources[run.Index("Unit")].Initial.StartsAt);
    }

    [Fact]
    public void Unit_too_slow_for_the_look_ahead_is_not_started()
    {
        var run = Pair(3, "pmin_mw,min_load_cost,start_min,initial_mw", "50,3000,600,0", "Unit,,,,50,200,90", "da,0:00,300 / actual,0:00,300 / actual,2:00,480").Run();
        Assert.Equal((0, 80), (run.Mw(Rtd, "Unit", 150), run.Interval(Rtd, 150).ShortageMw));
    }

    [Fact]
    public void Regulation_covers_the_forecast_error_up_to_its_award()
    {
        var sketch = Pair(1, "pmin_mw", "0", "", "rtd,0:00,300 / actual,0:00,306 / actual,0:30,325");
        sketch["bids"] = "resource,product,from_mw,to_mw,price / Flex,,0,400,40 / Flex,reg_up,0,50,5";
        sketch["requirements"] = "product,mw / reg_up,10";
        var run = sketch.Run();

        Assert.Equal((306, 0), (run.Metered("Flex", 0), run.Meters(0).InadvertentMw));
        Assert.Equal((310, 15), (run.Metered("Flex", 30), run.Meters(30).InadvertentMw));
    }
}
