using static MarketSim.Contracts.Market;

namespace MarketSim.Tests.Clearing;

public class MachineTests
{
    /// <summary>Flex gives any amount at $40. Unit, of 200 MW, has the columns and bids under test.</summary>
    internal static Sketch Pair(int hours, string columns, string values, string bids, string forecasts = "da,0:00,300") => new(hours)
    {
        ["resources"] = $"resource,type,location,pmax_mw,{columns} / Flex,generator,A,400 / Town,load,A / Unit,generator,A,200,{values}",
        ["bids"] = $"resource,from_mw,to_mw,price,product,hours,market,interval,block / Flex,0,400,40 / {bids}",
        ["forecasts"] = $"stage,time,Town / {forecasts}",
    };

    [Theory]
    [InlineData(1500, 200, 1500)]
    [InlineData(2500, 100, 0)]
    public void Multi_stage_plant_moves_up_when_the_saving_pays_for_the_transition(double cost, double mw, decimal borne)
    {
        // The second configuration adds 100 MW at $10 against $40, and $1,000 of minimum load: a saving of $2,000.
        var sketch = Pair(2, "pmin_mw,min_load_cost,initial_mw,start_min", "50,500,0,10", "Unit,50,200,10");
        sketch["configurations"] = "resource,configuration,pmin_mw,pmax_mw,min_load_cost / Unit,1x1,50,100,500 / Unit,2x1,120,200,1500";
        sketch["transitions"] = $"resource,from,to,cost / Unit,1x1,2x1,{cost}";
        var run = sketch.Run();
        Assert.Equal([100, mw], run.Path(Ifm, "Unit"));
        Assert.Equal(borne, run.Get<StatementIssued>().Statement.CostRecovery.Where(entry => entry is { Part: CostPart.Transition, Market: RecoveryMarket.Ifm }).Sum(entry => entry.Amount));
    }

    [Fact]
    public void Unit_stops_short_of_a_forbidden_region()
    {
        var sketch = Pair(1, "pmin_mw", "0", "Unit,0,200,10", "da,0:00,120");
        sketch["forbidden_regions"] = "resource,from_mw,to_mw / Unit,100,150";
        var run = sketch.Run();
        Assert.All([Ifm, Fmm, Rtd], market => Assert.Equal((100, 40), (run.Mw(market, "Unit"), run.Lmp(market))));
    }

    [Fact]
    public void Forbidden_region_takes_its_crossing_time()
    {
        var sketch = Pair(1, "ramp_mw_per_min,initial_mw", "10,100", "Unit,0,200,10");
        sketch["forbidden_regions"] = "resource,from_mw,to_mw,crossing_min / Unit,100,160,15";
        Assert.Equal([120, 140, 160, 200], sketch.Run().Path(Rtd, "Unit")[..4]);
    }

    [Fact]
    public void Ramp_curve_changes_rate_within_an_interval()
    {
        // 20 MW at 8 MW a minute take half of the second interval; the rest goes at 2.
        var sketch = Pair(1, "initial_mw", "40", "Unit,0,200,10");
        sketch["ramp_curves"] = "resource,from_mw,to_mw,ramp_mw_per_min / Unit,0,100,8 / Unit,100,200,2";
        Assert.Equal([80, 105, 115], sketch.Run().Path(Rtd, "Unit")[..3]);
    }

    [Fact]
    public void Start_up_and_shut_down_ramps_give_energy_below_minimum_load()
    {
        var run = Pair(3, "pmin_mw,startup_ramp_min,shutdown_ramp_min,initial_mw", "60,60,30,0", "Unit,60,200,10,,2").Run();
        Assert.Equal([30, 200, 15], run.Path(Ifm, "Unit"));
        Assert.Equal((57.5, 55), (run.Metered("Unit", 55), run.Metered("Unit", 120)));
    }

    [Fact]
    public void Regulating_unit_stays_within_its_regulation_range_and_ramp()
    {
        var sketch = Pair(1, "reg_max_mw,reg_ramp_mw_per_min", "180,1.5", "Unit,0,200,30 / Unit,0,50,1,reg_up / Flex,0,50,90,reg_up");
        sketch["requirements"] = "product,mw / reg_up,20";
        var run = sketch.Run();
        Assert.Equal((15, 165), (run.Award(Ifm, "Unit", Product.RegUp), run.Mw(Rtd, "Unit")));
    }

    [Fact]
    public void Block_loaded_unit_runs_flat_out_and_sets_the_price_at_its_average_cost()
    {
        var run = Pair(1, "pmin_mw,min_load_cost", "200,18000", "Unit,200,200,0", "da,0:00,450").Run();
        Assert.All([Ifm, Rtd], market => Assert.Equal((200, 250, 90), (run.Mw(market, "Unit"), run.Mw(market, "Flex"), run.Lmp(market))));
    }

    [Fact]
    public void Daily_energy_goes_to_the_dearest_hour()
    {
        var run = Pair(2, "max_daily_mwh", "150", "Unit,0,200,10 / Dear,0,400,70", "da,0:00,300 / da,1:00,600").With("resources", "Dear,generator,A,400").Run();
        Assert.Equal([0, 150], run.Path(Ifm, "Unit"));
        Assert.Equal(150, run.Path(Rtd, "Unit").Sum() / 12, 0.01);
    }

    [Theory]
    [InlineData(2, new double[] { 200, 0, 150 })]
    [InlineData(1, new double[] { 200, 0, 0 })]
    public void Starts_are_limited(int starts, double[] path) =>
        Assert.Equal(path, Pair(3, "pmin_mw,max_daily_starts,initial_mw", $"50,{starts},0", "Unit,50,200,10,,1 / Unit,50,150,10,,3").Auction().Path(Ifm, "Unit"));

    [Theory]
    [InlineData(100, new double[] { -80, 60 })]
    [InlineData(50, new double[] { 0, 0 })]
    public void Pump_runs_at_its_full_load_or_not_at_all(double storeMwh, double[] path)
    {
        var sketch = Pair(2, "pmin_mw", "0", "Unit,0,200,100 / Pump,-80,0,50 / Pump,0,80,50", "da,0:00,300 / da,1:00,550").With("resources", "Pump,storage,A,80");
        sketch["storage"] = $"resource,max_mwh,initial_mwh,efficiency,min_charge_mw / Pump,{storeMwh},0,0.75,80";
        Assert.Equal(path, sketch.Auction().Path(Ifm, "Pump"));
    }

    [Fact]
    public void Storage_holds_the_charge_behind_its_reserve()
    {
        var sketch = Pair(1, "pmin_mw", "0", "Store,0,80,500 / Store,0,80,1,spin / Flex,0,99,9,spin").With("resources", "Store,storage,A,80");
        (sketch["storage"], sketch["requirements"]) = ("resource,max_mwh,initial_mwh / Store,100,10", "product,mw / spin,50");
        Assert.Equal(10 / 0.5, sketch.Run().Award(Ifm, "Store", Product.Spin));
    }
}
