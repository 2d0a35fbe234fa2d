using static MarketSim.Contracts.Market;

namespace MarketSim.Tests.Clearing;

public class ReserveTests
{
    private static Sketch OneUnit(string bids, string requirements, double loadMw, string ramp = "") => new()
    {
        ["resources"] = $"resource,type,location,pmax_mw,ramp_mw_per_min / G,generator,A,200,{ramp} / Town,load,A",
        ["bids"] = $"resource,product,from_mw,to_mw,price / {bids}",
        ["requirements"] = $"product,mw / {requirements}",
        ["forecasts"] = $"stage,time,Town / da,0:00,{loadMw}",
    };

    [Fact]
    public void Award_fits_ten_minutes_of_ramp_and_the_rest_is_short()
    {
        var run = OneUnit("G,,0,200,20 / G,spin,0,100,2", "spin,50", 100, ramp: "3").Auction();
        Assert.Equal((30, 100), (run.Award(Ifm, "G", Product.Spin), run.CapacityPrice(Ifm, Product.Spin)));
    }

    [Fact]
    public void Shortage_curves_add_to_the_marginal_bid()
    {
        var run = OneUnit("G,,0,200,1000 / G,reg_up,0,100,0", "reg_up,50 / spin,50 / non_spin,50", 190)
            .Auction("reg_up_shortage: 0.25, spin_shortage: 0.5, non_spin_shortage: 1");
        Assert.Equal((2750, 1750), (run.Lmp(Ifm), run.CapacityPrice(Ifm, Product.RegUp)));
    }

    [Theory]
    [InlineData(60, 500)]
    [InlineData(100, 600)]
    [InlineData(300, 700)]
    public void Non_spin_shortage_climbs_its_steps(double shortMw, double price) =>
        Assert.Equal(price, OneUnit("G,,0,200,20", $"non_spin,{shortMw}", 100).Auction().CapacityPrice(Ifm, Product.NonSpin));

    [Fact]
    public void Regulation_down_needs_output_to_come_down_from() =>
        Assert.Equal(25, OneUnit("G,,0,200,20 / G,reg_down,0,100,2", "reg_down,40", 25).Auction().Award(Ifm, "G", Product.RegDown));

    [Theory]
    [InlineData("reg_down", Product.RegDown)]
    [InlineData("spin", Product.Spin)]
    public void Free_reserve_is_not_bought_beyond_the_requirement(string name, Product product)
    {
        var run = OneUnit($"G,,0,200,20 / G,{name},0,90,0", $"{name},10", 100).Run();
        Assert.All([Ifm, Fmm, Rtd], market => Assert.Equal(10, run.Award(market, "G", product)));
    }

    [Fact]
    public void Product_with_no_requirement_is_not_bought() =>
        Assert.Equal(0, OneUnit("G,,0,200,20 / G,reg_up,0,50,1 / G,spin,0,50,9", "spin,10", 100).Auction().Award(Ifm, "G", Product.RegUp));

    [Theory]
    [InlineData(24, 32)] // 20 MW on starting, and 4 minutes at 3 MW.
    [InlineData(1, 0)]
    public void Offline_unit_gives_non_spin_unless_it_is_in_its_down_time(int hoursOff, double awardMw)
    {
        var sketch = OneUnit("G,,0,200,20 / Peaker,,20,100,90 / Peaker,non_spin,0,100,1", "non_spin,50", 100);
        sketch["resources"] = "resource,type,location,pmin_mw,pmax_mw,ramp_mw_per_min,start_min,min_down_h,startup_cost,initial_mw,initial_h"
            + $" / G,generator,A,0,200 / Peaker,generator,A,20,100,3,6,4,90000,0,{hoursOff} / Town,load,A";
        Assert.Equal(awardMw, sketch.Auction().Award(Ifm, "Peaker", Product.NonSpin));
    }
}
