using MarketSim.Tests.Clearing;
using static MarketSim.Contracts.Market;

namespace MarketSim.Tests.EndToEnd;

public class DisruptionTests
{
    /// <summary>The price is $20 until load passes 100 MW at 0:30, and then $50. Only the later forecasts see that coming.</summary>
    private static Sketch Failing(string events) => new(3)
    {
        ["resources"] = "resource,type,location,pmax_mw / G,generator,A,200 / Tie,import,A,10 / Town,load,A",
        ["bids"] = "resource,from_mw,to_mw,price / G,0,100,20 / G,100,200,50 / Tie,0,10,35",
        ["forecasts"] = "stage,time,Town / da,0:00,80 / actual,0:00,80 / actual,0:30,130",
        ["events"] = $"start,end,kind,subject,value / {events}",
    };

    [Theory]
    [InlineData("ifm", Ifm)]
    [InlineData("fmm", Fmm)]
    [InlineData("rtd", Rtd)]
    public void Second_solver_gives_the_same_prices(string name, Market market)
    {
        var sketch = NetworkTests.Triangle();
        sketch["resources"] = "resource,type,location,pmax_mw,min_load_cost / GA,generator,A,300 / GB,generator,B,300,500 / LA,load,A / LB,load,B / LC,load,C";
        sketch["events"] = $"start,kind,subject / 0:00,solver_failure,{name}";
        var run = sketch.Run();
        Assert.Equal(Fallback.SecondSolver, run.Result(market).Disruption?.Fallback);
        Assert.Equal((90, 50), (run.Mw(market, "GA"), run.Lmp(market, "C")));
    }

    [Theory]
    [InlineData("rtd", Rtd)]
    [InlineData("fmm", Fmm)]
    public void Run_that_no_solver_clears_takes_the_advisory_interval_of_the_run_before(string name, Market market)
    {
        var run = Failing($"0:30,2:30,solver_failure,{name},2").Run();
        Assert.Equal((null, Fallback.AdvisoryInterval), (run.Result(market, 15).Disruption, run.Result(market, 30).Disruption?.Fallback));
        Assert.Equal((120, 50, 50), (run.Mw(market, "G", 120), run.Lmp(market, minute: 30), run.Lmp(market, minute: 120)));
    }

    [Fact]
    public void Interties_keep_their_day_ahead_schedules_when_hasp_fails() =>
        Assert.Equal([0, 10], Failing("1:00,2:00,solver_failure,hasp,2").Run().Path(Fmm, "Tie")[7..9]);

    [Fact]
    public async Task Disruption_is_recorded_and_a_day_ahead_failure_ends_the_run_with_its_cause()
    {
        using var scratch = new Scratch();
        await Command.Succeed("run", Failing("0:30,0:35,solver_failure,rtd,2").WriteTo(scratch["one"]), "--out", scratch["run"]);
        Assert.Equal("2020-07-06T00:30:00-07:00", Tables.Read(scratch["run"], "intervals").Where("status=disrupted").Single()["interval_start"]);
        Assert.Equal("advisory_interval", Tables.Read(scratch["run"], "disruptions").Single()["fallback"]);

        var failed = await Command.Run("run", Failing("0:00,,solver_failure,ifm,2").WriteTo(scratch["two"]), "--out", scratch["failed"]);
        Assert.Equal((1, "failed"), (failed.ExitCode, Tables.Summary(scratch["failed"]).GetProperty("status").GetString()));
        Assert.Contains("ifm 2020-07-06T00:00-07:00 failed: HiGHS failed as the scenario asked, and the second solver failed", failed.Error);
    }
}
