using static MarketSim.Contracts.Market;

namespace MarketSim.Tests.Clearing;

public class StorageTests
{
    private static Sketch Battery(int hours, string generatorBids, string storage, string batteryBids = "Battery,,-50,50,0") => new(hours)
    {
        ["resources"] = "resource,type,location,pmax_mw / G,generator,A,500 / Battery,storage,A,50 / Town,load,A",
        ["storage"] = $"resource,max_mwh,initial_mwh,efficiency / Battery,{storage}",
        ["bids"] = $"resource,hours,from_mw,to_mw,price / {generatorBids} / {batteryBids}",
        ["forecasts"] = "stage,time,Town / da,0:00,100",
    };

    [Fact]
    public void Battery_buys_low_and_sells_what_its_losses_leave() =>
        Assert.Equal([-50, 40], Battery(2, "G,1,0,500,10 / G,2,0,500,60", "100,0,0.8").Auction().Path(Ifm, "Battery"));

    [Fact]
    public void Stored_energy_is_kept_while_the_battery_idles_across_midnight()
    {
        var run = Battery(26, "G,,0,500,30", "100,37,0.8", "Battery,,-50,0,5 / Battery,,0,50,90").Run();
        var r = run.Index("Battery");
        Assert.All(Enumerable.Range(0, 26 * 12), i => Assert.Equal((37, 37), (run.Result(Rtd, i * 5).Schedules[r].StoredMwh![0], run.Meters(i * 5).StoredMwh[r])));
        Assert.Equal(37, run.Result(Ifm, 25 * 60).Case.Resources[r].Initial.StoredMwh);
    }

    [Fact]
    public void Full_battery_does_not_charge_and_discharge_at_once_at_a_negative_price()
    {
        // Charging 50 MW while discharging 40 would burn 10 MW of energy that is worth -$100.
        var run = Battery(1, "G,,0,500,-100", "100,100,0.8").Run();
        Assert.Equal((0, -100), (run.Mw(Ifm, "Battery"), run.Lmp(Ifm)));

        var stored = 100.0;
        foreach (var minute in Enumerable.Range(0, 12).Select(i => i * 5))
        {
            var mw = run.Mw(Rtd, "Battery", minute);
            stored -= (mw > 0 ? mw : 0.8 * mw) / 12;
            Assert.Equal(stored, run.Result(Rtd, minute).Schedules[run.Index("Battery")].StoredMwh![0], 3);
            Assert.InRange(stored, 0, 100.001);
        }
    }
}
