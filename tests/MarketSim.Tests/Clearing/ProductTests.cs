using static MarketSim.Contracts.Market;
using static MarketSim.Tests.Clearing.MachineTests;

namespace MarketSim.Tests.Clearing;

/// <summary>Kinds of bid, and the products beyond energy and the four reserves.</summary>
public class ProductTests
{
    [Theory]
    [InlineData(48, 50)]
    [InlineData(44, 0)]
    public void Wheel_clears_on_the_difference_between_its_legs(double exportBid, double mw)
    {
        var run = Pair(1, "wheel", "", $"In,0,50,45 / Out,0,80,{exportBid}").With("resources", "In,import,A,50,Out / Out,export,A,80").Run();
        Assert.Equal((mw, -mw), (run.Mw(Rtd, "In"), run.Mw(Rtd, "Out")));
    }

    [Theory]
    [InlineData("yes", 50)]
    [InlineData("no", 0)]
    public void Block_clears_on_the_mean_of_its_hours(string block, double firstHourMw) => Assert.Equal(
        [firstHourMw, 50], Pair(2, "pmin_mw", "0", $"Unit,0,200,90 / In,0,50,60,,1-2,da,,{block}", "da,0:00,300 / da,1:00,500").With("resources", "In,import,A,50").Auction().Path(Ifm, "In"));

    [Theory]
    [InlineData(15, new double[] { 0, 0, 0, 50 })]
    [InlineData(60, new double[] { 0, 0, 0, 0 })]
    public void Only_a_quarter_hourly_intertie_follows_a_brief_peak(int minutes, double[] path) => Assert.Equal(
        path, Pair(1, "schedule_min", "", "Unit,0,200,90 / In,0,50,60", "da,0:00,300 / actual,0:00,300 / actual,0:45,500").With("resources", $"In,import,A,50,{minutes}").Run().Path(Fmm, "In"));

    [Fact]
    public void Self_schedule_that_cannot_be_ramped_is_followed_at_the_ramp_and_sets_no_price()
    {
        var run = Pair(1, "ramp_mw_per_min,initial_mw", "2,50", "Unit,0,50,,,,da / Unit,0,50,,,,rt,1 / Unit,0,200,,,,rt,2 / Unit,0,200,,,,rt,3 / Unit,0,200,,,,rt,4").Run();
        Assert.Equal([50, 80, 110, 140], run.Path(Fmm, "Unit"));
        Assert.All(Enumerable.Range(0, 12), i => Assert.Equal(40, run.Lmp(Rtd, minute: 5 * i)));
    }

    [Fact]
    public void Self_provided_reserve_is_not_bought_and_counts_against_the_obligation()
    {
        var sketch = Pair(1, "pmin_mw", "0", "Unit,0,200,90 / Unit,0,20,,spin / Flex,0,99,6,spin");
        sketch["requirements"] = "product,mw / spin,50";
        var run = sketch.Run();
        Assert.Equal((0, -120, -180, 300), (run.Amount(6100, "Unit"), run.Amount(6194, "Unit"), run.Amount(6100, "Flex"), run.Amount(6194, "Town")));
    }

    [Theory]
    [InlineData("flex_up", 80, 30, 7071, 7077)] // Flex has 50 MW of ramp. Unit gives up $30 a MW to hold the rest.
    [InlineData("flex_up", 500, 247, 7071, 7077)]
    [InlineData("flex_down", 500, 152, 7081, 7087)]
    public void Flexible_ramp_clears_at_opportunity_cost_or_on_its_demand_curve(string product, double mw, decimal price, int paid, int charged)
    {
        var sketch = Pair(1, "ramp_mw_per_min", "10", "Unit,0,200,10");
        sketch["resources"] = sketch["resources"].Replace("A,400", "A,400,10");
        sketch["requirements"] = $"product,mw,market / {product},{mw},rtd";
        var run = sketch.Run("rtd_flex_intervals: 13, rtd_intervals: 1");
        var awardedMw = (decimal)Math.Min(mw, 100);
        Assert.Equal((double)price, run.Interval(Rtd, 30).Requirements[0].Price);
        Assert.Equal((double)(-awardedMw * price), (double)run.Amount(paid), 0.1);
        Assert.Equal(-run.Amount(paid), run.Amount(charged, "Town"));
    }

    [Fact]
    public void Scheduled_movement_earns_the_price_of_ramp()
    {
        // No ramp can meet this, so it is priced at $247. The FMM moves Flex up 40 MW once, and RTD, which buys none, prices it at zero.
        var sketch = Pair(1, "pmin_mw", "0", "", "da,0:00,300 / actual,0:00,300 / actual,0:30,340");
        sketch["requirements"] = "product,mw,market / flex_up,900,fmm";
        var run = sketch.Run();
        Assert.Equal((-40 * 247 / 4, 40 * 247 / 4), (run.Amount(7070, "Flex"), run.Amount(7076, "Town")));
    }

    [Fact]
    public void Minimum_online_capacity_commits_a_unit_that_energy_does_not_need()
    {
        var sketch = Pair(1, "pmin_mw,min_load_cost", "50,3000", "Unit,50,200,90");
        sketch["requirements"] = "product,mw / online_capacity,500";
        var run = sketch.Run();
        Assert.Equal((50, 40, -1000), (run.Metered("Unit", 30), run.Lmp(Ifm), run.Amount(6630, "Unit")));
    }

    [Fact]
    public void Adequacy_capacity_is_taken_first_in_ruc_and_not_paid()
    {
        var run = Pair(1, "ra_mw", "30", "Unit,0,200,90 / Unit,0,200,4,ruc / Flex,0,400,7,ruc / Town,0,200").Run();
        Assert.Equal((100, -70 * 4, 280), (run.Award(Ruc, "Unit", Product.Ruc), run.Amount(6800, "Unit"), run.Amount(6806, "Town")));
    }

    [Fact]
    public void Lost_reserve_is_not_paid_and_is_bought_again()
    {
        var sketch = Pair(2, "pmin_mw", "0", "Unit,0,200,90 / Unit,0,99,2,spin / Flex,0,99,6,spin");
        (sketch["requirements"], sketch["events"]) = ("product,mw / spin,50", "start,kind,subject,known / 1:00,outage,Unit,0:00");
        var run = sketch.Run();
        Assert.Equal((-200, 100, -300, 400), (run.Amount(6100), run.Amount(6124, "Unit"), run.Amount(6170, "Flex"), run.Amount(6194)));
    }

    [Fact]
    public void Reserve_is_released_at_its_energy_bid_after_a_trip()
    {
        var sketch = Pair(1, "pmin_mw", "0", "Unit,0,200,10 / Flex,0,200,2,spin");
        (sketch["requirements"], sketch["events"]) = ("product,mw / spin,150", "start,kind,subject / 0:20,outage,Unit");
        var run = sketch.Run("contingency_release_min: 20");
        Assert.Equal((40, 40 + 250), (run.Lmp(Rtd, minute: 35), run.Lmp(Rtd, minute: 40)));
    }

    [Theory]
    [InlineData(240, 80)]
    [InlineData(60, 0)]
    public void Short_term_commitment_starts_a_unit_that_is_too_slow_for_rtuc(int mediumStartMin, double mw) => Assert.Equal(mw,
        Pair(5, "pmin_mw,min_load_cost,start_min,initial_mw", "50,3000,150,0", "Unit,50,200,90", "da,0:00,300 / actual,0:00,300 / actual,4:00,480")
            .Run($"medium_start_min: {mediumStartMin}").Mw(Rtd, "Unit", 250));
}
