using MarketSim.Scenarios;
using static MarketSim.Contracts.Market;
using static MarketSim.Tests.Clearing.MachineTests;

namespace MarketSim.Tests.Services;

/// <summary>What the operator does, the other balancing areas, and the calendar.</summary>
public class OperatorTests
{
    private const string Events = "start,end,kind,subject,value,reason,market";

    [Theory]
    [InlineData("unit testing", 6482)]
    [InlineData("voltage support", 6488)]
    public void Exceptional_dispatch_has_the_catalog_volume_and_is_made_up_to_its_bid(string reason, int code)
    {
        // 20 MW for four hours, and 60 MW for two of them, one of which is economic.
        var sketch = Pair(4, "pmin_mw,min_load_cost,initial_mw", "20,2000,0", "Unit,20,60,70,,1-2 / Unit,20,60,30,,3,rt / Unit,20,60,70,,4");
        sketch["events"] = $"{Events} / 0:00,4:00,exceptional_dispatch,Unit,20,{reason} / 1:00,3:00,exceptional_dispatch,Unit,60,{reason}";
        var run = sketch.Run();
        Assert.Equal(120, Assert.Single(run.Get<StatementIssued>().Statement.ExceptionalDispatch).Mwh);
        Assert.Equal((-40 * 30, 40 * 30), (run.Amount(code, "Unit"), run.Amount(6486, "Town")));
    }

    [Theory]
    [InlineData("block_intertie,In", "In", 0)]
    [InlineData("block_commitment,Unit", "Unit", 0)]
    [InlineData("block_commitment,Unit", "In", 50)]
    [InlineData("block_dispatch,Flex", "Flex", 300)]
    [InlineData("load_bias,rtd,25", "Town", -525)]
    public void Operator_blocks_or_biases_real_time(string action, string resource, double mw)
    {
        var sketch = Pair(2, "pmin_mw,min_load_cost,start_min,initial_mw", "50,3000,10,0", "Unit,50,200,90 / In,0,50,45", "da,0:00,300 / actual,0:00,300 / actual,1:00,500").With("resources", "In,import,A,50");
        sketch["events"] = $"{Events} / 1:00,2:00,{action}";
        Assert.Equal(mw, sketch.Run().Mw(Rtd, resource, 90));
    }

    [Fact]
    public void Buyer_is_made_whole_after_an_upward_price_correction()
    {
        var sketch = Pair(1, "pmin_mw", "0", "Town,0,200 / Town,200,260,70 / Town,260,300,45");
        sketch["events"] = $"{Events} / 0:00,1:00,price_correction,A,55,bad input,ifm";
        var run = sketch.Run();
        Assert.Equal((300 * 55, -40 * 10, 400), (run.Amount(6011, "Town"), run.Amount(6014, "Town"), run.Amount(6015)));
    }

    /// <summary>The neighbour's own plant costs $70, against $40 here, and it may import 30 MW.</summary>
    private static Sketch Neighbour(double theirMw, string actual) => new(1, "mitigation: off")
    {
        ["buses"] = "bus,area / A,home / X,next",
        ["branches"] = "branch,from_bus,to_bus,x_pu / AX,A,X,0.1",
        ["areas"] = "area,import_limit_mw,export_limit_mw / next,30,30",
        ["resources"] = $"resource,type,location,pmax_mw / Flex,generator,A,400 / Town,load,A / Theirs,generator,X,{theirMw} / Abroad,load,X",
        ["bids"] = $"resource,from_mw,to_mw,price / Flex,0,400,40 / Theirs,0,{theirMw},70",
        ["forecasts"] = $"stage,time,Town,Abroad / da,0:00,300,100 / {actual}",
    };

    [Fact]
    public void Neighbour_trades_only_in_real_time_against_its_base_schedule()
    {
        var run = Neighbour(200, "fmm,0:00,300,100 / rtd,0:00,300,112").Run();
        Assert.Equal((100, 70, 82), (run.Mw(Ifm, "Theirs"), run.Mw(Fmm, "Theirs"), run.Mw(Rtd, "Theirs")));
        Assert.Equal((40, 70), (run.Lmp(Rtd), run.Lmp(Rtd, "X")));
        Assert.Equal((0, 30 * 70, -12 * 70, 12 * 70), (run.Amount(6011, "Theirs"), run.Amount(64600), run.Amount(64700), run.Amount(64750)));

        // The rent on the transfer limit is 30 MW x $30. The reference puts a quarter of the price gap in the energy part.
        Assert.Equal((-30 * 22.5m, -30 * 7.5m, 0), (run.Amount(67740), run.Amount(6774), run.Amount(64770)));
    }

    [Fact]
    public void Neighbour_that_could_not_meet_its_own_load_may_not_import()
    {
        var run = Neighbour(105, "hasp,0:00,300,110 / fmm,0:00,300,100").Run();
        Assert.Equal([SufficiencyTest.Balancing, SufficiencyTest.CapacityUp, SufficiencyTest.RampUp], run.Result(Hasp).Case.Sufficiency.Where(test => !test.Passed).Select(test => test.Test));
        Assert.Equal(100, run.Mw(Rtd, "Theirs"));
    }

    [Fact]
    public void Neighbour_pays_its_own_uplift()
    {
        // Its turbine gives 50 MW at $100 and earns $70.
        var sketch = Neighbour(100, "rtd,0:00,300,160");
        sketch["resources"] = sketch["resources"].Replace("pmax_mw", "pmax_mw,pmin_mw,min_load_cost") + " / Jet,generator,X,60,50,5000";
        sketch["bids"] += " / Jet,50,60,200";
        var run = sketch.Run();
        Assert.Equal((-1500, 1500), (run.Amount(66200, "Jet"), run.Amount(66780, "Abroad")));
    }

    [Theory]
    [InlineData("2027-03-14", 23, 276)]
    [InlineData("2027-11-07", 25, 300)]
    public async Task Clock_change_runs_through_every_market_and_the_statement(string date, int hours, int intervals)
    {
        using var scratch = new Scratch();
        Pair(1, "pmin_mw", "0", "").WriteTo(scratch["in"]);
        await Command.Succeed("run", scratch["in"], "--date", date, "--days", "1", "--out", scratch["run"]);
        Assert.Equal(intervals, Tables.Read(scratch["run"], "intervals").Where("market=rtd").Count);
        Assert.Equal(hours * 300 * 40, Tables.Read(scratch["run"], "statement").Where("resource=Town").Sum(row => row.Number("amount")));
    }

    [Fact]
    public void Stressed_day_leaves_turbines_idle_while_spin_goes_short_until_start_up_bids_are_capped()
    {
        Assert.InRange(IdleWhileShort([]), 5, 96);
        Assert.InRange(IdleWhileShort([("commitment_cost_cap", "1.25")]), 0, 2);

        static int IdleWhileShort((string, string)[] rules)
        {
            var run = new Outcome(ScenarioReader.Read("stressed-day", new() { Rules = [("rtd_intervals", "2"), .. rules] }));
            return Enumerable.Range(0, 96).Count(i => run.Interval(Fmm, 15 * i).Requirements.Any(row => row is { Product: Product.Spin, ShortageMw: > 0 })
                && Enumerable.Range(1, 8).Any(turbine => !run.IsOn(Fmm, $"Turbine_{turbine}", 15 * i)));
        }
    }
}
