using MarketSim.Clearing;
using MarketSim.Scenarios;

namespace MarketSim.Tests.Properties;

public class SettlementProperties
{
    /// <summary>A congested triangle. The load at C may be split between two coordinators.</summary>
    private static Sketch Market(int seed, bool perfect, double split = 0, int hours = 2, string start = "2020-07-06")
    {
        var random = new Random(seed);
        var loads = Enumerable.Range(0, perfect ? 1 : 3).Select(_ => (B: random.Next(20, 90), C: random.Next(60, 160))).ToList();
        return new(hours, "mitigation: off", start)
        {
            ["buses"] = "bus / A / B / C",
            ["branches"] = "branch,from_bus,to_bus,x_pu,limit_mw" + string.Concat(((string[])["A,B", "B,C", "A,C"]).Select((ends, i) => $" / L{i},{ends},0.{random.Next(1, 4)},{random.Next(30, 80)}")),
            ["resources"] = "resource,type,location,pmax_mw,pmin_mw,min_load_cost,startup_cost,initial_mw / GA,generator,A,400 / GB,generator,B,400 / GC,generator,C,400 / LB,load,B / LC,load,C / LD,load,C"
                + (perfect ? "" : $" / Peak,generator,C,90,40,{random.Next(1200, 2600)},{random.Next(400)},0"),
            ["bids"] = $"resource,from_mw,to_mw,price / GA,0,400,{random.Next(10, 25)} / GB,0,400,{random.Next(26, 50)} / GC,0,400,{random.Next(70, 120)}" + (perfect ? "" : " / Peak,40,90,51"),
            ["forecasts"] = "stage,time,LB,LC,LD" + string.Concat(loads.Zip(["da", "fmm", "actual"], (mw, stage) => $" / {stage},0:00,{mw.B},{mw.C * (1 - split)},{mw.C * split}")),
            ["crr_bids"] = "holder,source,sink,mw,price" + string.Concat(((string[])["A,C", "A,B", "B,C", "C,B"]).Select(path => $" / H{path[0]},{path},{random.Next(20, 200)},{random.Next(1, 30)}")),
        };
    }

    private static Sketch WithAuctionedCrrs(Sketch sketch)
    {
        var awards = new CrrAuction(ScenarioReader.Read(sketch.Files()).Scenario).Awards;
        sketch["crrs"] = "holder,source,sink,mw,price" + string.Concat(awards.Where(award => award.Mw > 0).Select(award => $" / {award.Bid.Holder},{"ABC"[award.Bid.Source]},{"ABC"[award.Bid.Sink]},{award.Mw},{award.Price}"));
        return sketch;
    }

    [Fact]
    public void Feasible_crrs_are_fully_funded() => Seeds.All(20, seed =>
        Assert.Equal(0, WithAuctionedCrrs(Market(seed, perfect: false)).Run().Get<StatementIssued>().Statement.CrrMonth!.Deficit));

    [Fact]
    public void Each_day_sums_to_zero_and_each_month_empties_the_balancing_account() => Seeds.All(2, seed =>
    {
        var days = WithAuctionedCrrs(Market(seed, perfect: false, hours: 50, start: "2020-07-30")).Run("rtd_intervals: 2").Messages.Values.OfType<StatementIssued>().ToList();
        Assert.Equal([0, 0, 0], days.Select(day => day.Statement.Lines.Sum(line => line.Amount)));
        Assert.Equal([0, 0], days.GroupBy(day => day.Index / 2).Select(month => month.SelectMany(day => day.Statement.Lines).Where(line => line.Coordinator == Accounts.CrrBalancing).Sum(line => line.Amount)));
    });

    [Fact]
    public void Perfect_forecasts_leave_no_offset() => Seeds.All(20, seed =>
        Assert.DoesNotContain(Market(seed, perfect: true).Run().Lines, line => line.ChargeCode is 6477 or 6774 or 6985));

    [Fact]
    public void Committed_generator_never_ends_a_day_below_its_bid_costs() => Seeds.All(30, seed =>
    {
        var run = Market(seed, perfect: false).Run();
        var (peak, meters) = (run.Scenario.System.Resources[run.Index("Peak")], Enumerable.Range(0, 24).Select(i => run.Metered("Peak", 5 * i)).ToList());
        var cost = meters.Select((mw, i) => mw == 0 ? 0 : (peak.MinLoadCostPerHour + 51 * (mw - 40)) / 12 + (i == 0 || meters[i - 1] == 0 ? peak.StartupCostAfter(0) : 0)).Sum();
        Assert.InRange(-(double)run.Lines.Where(line => line.Coordinator == "Peak").Sum(line => line.Amount), cost - 0.25, double.MaxValue);
    });

    [Fact]
    public void Splitting_a_coordinator_moves_no_total_by_more_than_rounding() => Seeds.All(15, seed =>
    {
        var (whole, split) = (Totals(0), Totals(0.25));
        Assert.All(whole.Keys.Union(split.Keys), key => Assert.InRange(whole.GetValueOrDefault(key) - split.GetValueOrDefault(key), -0.06m, 0.06m));

        Dictionary<(int, string), decimal> Totals(double share) => Market(seed, perfect: false, share).Run().Lines
            .AggregateBy(line => (line.ChargeCode, line.Coordinator.Replace("LD", "LC")), 0m, (sum, line) => sum + line.Amount).ToDictionary();
    });
}
