using MarketSim.Clearing;
using MarketSim.Scenarios;
using MarketSim.Services.Settlement;
using static MarketSim.Tests.Clearing.MachineTests;

namespace MarketSim.Tests.Services;

/// <summary>Worked figures for the charges beyond energy.</summary>
public class ChargeTests
{
    /// <summary>The line carries 100 MW from $20 at A to $50 at B, for a rent of $3,000 an hour.</summary>
    private static Sketch Path(int hours, string crrs) => new(hours, "mitigation: off")
    {
        ["buses"] = "bus / A / B",
        ["branches"] = "branch,from_bus,to_bus,x_pu,limit_mw / AB,A,B,0.1,100",
        ["resources"] = "resource,type,location,pmax_mw,coordinator / GA,generator,A,300 / GB,generator,B,300 / Town,load,B",
        ["bids"] = "resource,from_mw,to_mw,price / GA,0,300,20 / GB,0,300,50",
        ["forecasts"] = "stage,time,Town / da,0:00,200",
        ["crrs"] = $"holder,source,sink,mw,time_of_use,price / {crrs}",
    };

    [Theory]
    [InlineData("spin", 6100, 6170, 6124, 6194)]
    [InlineData("non_spin", 6200, 6270, 6224, 6294)]
    [InlineData("reg_up", 6500, 6570, 6524, 6594)]
    [InlineData("reg_down", 6600, 6670, 6624, 6694)]
    public void Each_reserve_has_its_award_increment_no_pay_and_obligation(string product, int dayAhead, int realTime, int noPay, int obligation)
    {
        var sketch = Pair(2, "pmin_mw", "0", $"Unit,0,100,10 / Unit,0,99,2,{product} / Flex,0,99,6,{product}");
        (sketch["requirements"], sketch["events"]) = ($"product,mw / {product},50", "start,kind,subject,known / 1:00,outage,Unit,0:00");
        var run = sketch.Run();
        Assert.Equal((-200, -300, 100, 400), (run.Amount(dayAhead), run.Amount(realTime), run.Amount(noPay), run.Amount(obligation)));
    }

    [Fact]
    public void Crr_is_paid_in_its_hours_and_the_rest_of_the_rent_goes_to_demand()
    {
        // Of eight hours from midnight, two are on peak.
        var run = Path(8, "Peak,A,B,60,on_peak,4 / Back,B,A,10,all").Run();
        Assert.Equal((-2 * 1800, 2 * 240, 8 * 300), (run.Amount(6700, "Peak"), run.Amount(6798, "Peak"), run.Amount(6700, "Back")));
        Assert.Equal((-(8 * 3000 - 3600 + 480 + 2400), 0), (run.Amount(6790, "Town"), run.Amount(6790, Accounts.CrrBalancing)));
    }

    [Fact]
    public void Underfunded_crrs_are_cut_pro_rata_and_made_up_from_the_surplus_of_the_month()
    {
        // 90 MW are owed $2,700 an hour. The rent is $3,000 and then $1,800, so $900 is cut and $300 made up.
        var sketch = Path(2, "Big,A,B,60 / Small,A,B,30");
        sketch["events"] = "start,kind,subject,value / 1:00,planned_derate,AB,60";
        var run = sketch.Run();
        Assert.Equal((-3000, -200, -1500, -100), (run.Amount(6700, "Big"), run.Amount(6701, "Big"), run.Amount(6700, "Small"), run.Amount(6701, "Small")));
        Assert.Equal(new(5400, -600, 0, 0, 0, 0), run.Get<StatementIssued>().Statement.CrrMonth);
    }

    [Fact]
    public void Crr_month_adds_up_as_in_the_catalog_table_6()
    {
        var month = new CrrMonth(20_890_129, -3_233_209, -57_316, 3_017_665, 2_679_329 + 2_520_946, 5_372_794);
        Assert.Equal((17_599_604, 3_190_184, 8_390_459), (month.PaidToHolders, month.NetOfAuctions, month.ToDemand));
    }

    [Fact]
    public void Crr_revenue_that_the_holder_made_with_virtual_demand_is_taken_back()
    {
        var sketch = Path(1, "Trader,A,B,80").With("resources", "Dec,virtual_demand,B,50,Trader / Inc,virtual_supply,A,50,Trader").With("bids", "Dec,0,50,99 / Inc,0,50,1");
        sketch["forecasts"] = "stage,time,Town / da,0:00,90";
        var run = sketch.Run();
        Assert.Equal((-2400, 2400), (run.Amount(6700, "Trader"), run.Amount(6703, "Trader")));
        Assert.Equal((50 * 30, 0), (run.Amount(6013, "Trader"), run.Amount(6473, "Trader")));
    }

    [Fact]
    public void Auction_allocates_first_and_prices_the_rest_at_the_marginal_bid()
    {
        var sketch = Path(1, "Old,A,B,15");
        sketch["crr_bids"] = "holder,source,sink,mw,price / Lse,A,B,90 / High,A,B,20,9 / Low,A,B,50,4 / Back,B,A,10,-1";
        var awards = new CrrAuction(ScenarioReader.Read(sketch.Files()).Scenario).Awards;
        Assert.Equal([(60, null), (20, 4), (15, 4), (10, -4)], awards.Select(award => (award.Mw, award.Price)));
    }

    [Fact]
    public void Existing_right_pays_no_congestion_in_either_market()
    {
        var sketch = Path(1, "");
        (sketch["rights"], sketch["events"]) = ("right,source,sink,mw / Old,GA,Town,90", "start,kind,subject,value,market / 0:00,limit_adjustment,AB,80,rt");
        var run = sketch.Run();
        Assert.Equal((-90 * 30, 10 * 30, 20 * 30 - 10 * 30), (run.Amount(6789, "Town"), run.Amount(6788, "Town"), run.Amount(6774)));
    }

    [Fact]
    public void Load_that_no_one_supplied_is_unaccounted_for_energy()
    {
        var run = Pair(1, "pmin_mw", "0", "", "rtd,0:00,300 / actual,0:00,309").Run();
        Assert.Equal((360, -360, 0), (run.Amount(6475, "Town"), run.Amount(6474, "Town"), run.Amount(6477)));
    }

    [Fact]
    public void Loss_offset_is_the_loss_part_of_real_time_energy()
    {
        // Load is at the reference, so only A's price has a loss part: -0.0004 f x $20.94 at f = 112.53, on 10.45 MW more.
        var sketch = Path(1, "");
        (sketch["branches"], sketch["forecasts"]) = ("branch,from_bus,to_bus,x_pu,r_pu / AB,A,B,0.1,0.02", "stage,time,Town / da,0:00,100 / actual,0:00,110");
        Assert.Equal(-9.85, (double)sketch.Run("loss_iterations: 20").Amount(6985), 0.05);
    }

    [Fact]
    public void Second_tiers_take_what_the_capped_rates_leave()
    {
        var sketch = Pair(1, "pmin_mw", "0", "Town,0,295 / Flex,0,400,8,ruc", "da,0:00,315 / actual,0:00,300");
        var run = sketch.Run();

        // RUC bought 20 MW at $8, and Town under-scheduled by only 5.
        Assert.Equal((40, 120), (run.Amount(6806), run.Amount(6807)));

        // $1,000 bought 50 MWh, so 30 MWh of net demand bear $20 each.
        var lines = Allocation.InTwoTiers((6636, 6637), 1000, new("net demand", [("Town", 30)]), 50, new("measured demand", [("Town", 300), ("Mill", 100)]));
        Assert.Equal([(6636, "Town", 600), (6637, "Mill", 100), (6637, "Town", 300m)], lines.Select(line => (line.ChargeCode, line.Coordinator, line.Amount)));
    }

    [Fact]
    public void Real_time_start_is_made_whole_by_measured_demand()
    {
        var run = Pair(2, "pmin_mw,min_load_cost,startup_cost,start_min,initial_mw", "50,3000,700,10,0", "Unit,50,200,90", "da,0:00,300 / actual,0:00,300 / actual,1:00,420").Run();
        Assert.Equal((-(700 + 3000 - 50 * 40), 1700), (run.Amount(6620, "Unit"), run.Amount(6678, "Town")));
    }

    [Fact]
    public void Unavailable_adequacy_capacity_pays_the_available()
    {
        // Unit is out for one of two assessed hours. The run is 2 of July's 744 hours, so the price is $4,400 x 2 / 744 a MW.
        var sketch = Pair(2, "ra_mw", "100", "Unit,0,200,90");
        sketch["resources"] = sketch["resources"].Replace("A,400", "A,400,200");
        sketch["events"] = "start,kind,subject / 1:00,planned_outage,Unit";
        var run = sketch.Run("availability_first_hour: 1");
        Assert.Equal((526.34m, -106.45m, -419.89m), (run.Amount(8830, "Unit"), run.Amount(8831, "Flex"), run.Amount(8835, "Town")));
    }

    [Fact]
    public async Task Stored_run_shows_its_working_and_settles_again_at_corrected_prices()
    {
        using var scratch = new Scratch();
        await Command.Succeed("run", Path(1, "Peak,A,B,60").WriteTo(scratch["in"]), "--out", scratch["run"]);
        Assert.Contains("= -100 x 20 = -$2,000.00", (await Command.Succeed("statement", scratch["run"], "--coordinator", "ga", "--code", "6011")).Out);
        File.WriteAllText(scratch["fix.csv"], "start,kind,subject,value,market\n0:00,price_correction,A,25,ifm\n");
        Assert.Matches(@"GA +-\$2,000.00 +-\$2,500.00 +-\$500.00", (await Command.Succeed("settle", scratch["run"], "--corrections", scratch["fix.csv"], "--out", scratch["again"])).Out);
        await Command.Succeed("audit", scratch["again"]);
        Assert.Equal(2, (await Command.Run("settle", scratch["run"], "--set", "mip_gap=0.1", "--out", scratch["no"])).ExitCode);
    }
}
