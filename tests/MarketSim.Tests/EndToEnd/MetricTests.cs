using MarketSim.Reports.Metrics;
using MarketSim.Reports.Pages;
using MarketSim.Scenarios;
using MarketSim.Tests.Clearing;

namespace MarketSim.Tests.EndToEnd;

public class MetricTests
{
    /// <summary>Two hours. Day-ahead, 300 MW clear at $40 and 500 at $300. Real time has 300 MW until 1:30 and then 640, which is 40 short.</summary>
    private static readonly Lazy<MetricBook> Book = new(() =>
    {
        var sketch = MachineTests.Pair(2, "fuel", "hydro", "Unit,0,200,300", "da,0:00,300 / da,1:00,500 / actual,0:00,300 / actual,1:30,640");
        sketch["events"] = "start,end,kind,subject / 0:00,0:30,block_dispatch,Unit";
        return new ReportBuilder(sketch.Run()).Metrics;
    });

    [Theory]
    [InlineData("load", "", (300 * 3 + 640) / 4.0)]
    [InlineData("peak_load", "", 640)]
    [InlineData("implied_heat_rate", "location=A", (300 * 40 + 500 * 300) / 800.0 / 4)]
    [InlineData("hydro_scheduled", "", 100)]
    [InlineData("price", "market=ifm;location=A", 170)]
    [InlineData("price_by_period", "market=rtd;location=A;period=off_peak", (3 * 40 + 1000) / 4.0)]
    [InlineData("bid_stack", "band=6: $250 and over", 200)]
    [InlineData("price_spikes", "market=rtd;range=above $250", 25)]
    [InlineData("price_change", "market=fmm", 960 / 7.0)]
    [InlineData("price_gap", "market=rtd", 280 - 170)]
    [InlineData("excursions", "kind=shortage", 6)]
    [InlineData("blocked", "kind=block_dispatch", 0.5)]
    public void Metric_has_its_worked_figure(string name, string dimensions, double value) =>
        Assert.Equal(value, Book.Value.Of(Metric.All.Single(metric => metric.Name == name)).Single(series => series.Dimensions == dimensions).Days[0]!.Value, 0.001);

    [Fact]
    public void Congestion_rent_is_the_same_by_constraint_by_resource_and_in_the_statement()
    {
        var run = NetworkTests.Triangle().Run();
        var book = new ReportBuilder(run).Metrics;
        Assert.All([Metric.CongestionRent, Metric.CongestionByResource], metric => Assert.Equal(80 * 60, book.Of(metric).Sum(series => series.Days[0])));
        Assert.Equal((-80 * 60, 32), (run.Amount(6790, "LC"), book.Of(Metric.CongestionCostPerLoad).Single().Days[0]));
    }

    [Theory]
    [InlineData("1A")]
    [InlineData("1B")]
    [InlineData("1B2")]
    [InlineData("1C")]
    [InlineData("2")]
    public void Awarded_ruc_capacity_is_what_the_statement_pays_for(string design)
    {
        var run = new Outcome(ScenarioReader.Read(Path.Combine(Places.Examples, "residual-commitment"), new() { Rules = [("day_ahead_design", design)] }));
        var awardedMw = new ReportBuilder(run).Metrics.Of(Metric.RucCapacity).Where(series => series.Dimensions == "kind=awarded").Sum(series => series.Hours.Sum());
        Assert.Equal(-(double)run.Lines.Where(line => line.ChargeCode == 6800).Sum(line => line.Quantity)!, awardedMw ?? 0, 0.001);
    }

    [Fact]
    public void Disruptions_count_the_mitigation_runs()
    {
        var sketch = MachineTests.Pair(1, "pmin_mw", "0", "");
        sketch["events"] = "start,kind,subject / 0:00,solver_failure,mpm / 0:00,solver_failure,real_time_mpm";
        Assert.Equal(["market=mpm", "market=real_time_mpm"], new ReportBuilder(sketch.Run()).Metrics.Of(Metric.Disruptions).Select(series => series.Dimensions));
    }

    [Fact]
    public void Metric_reference_is_up_to_date()
    {
        var path = Path.Combine(Places.Root, "docs", "report.md");
        var page = File.ReadAllText(path);
        var expected = page[..page.IndexOf("| Section |", StringComparison.Ordinal)] + Metric.Reference();
        if (Environment.GetEnvironmentVariable("UPDATE_DOCS") is not null)
            File.WriteAllText(path, expected);
        Assert.Equal(expected, File.ReadAllText(path));
    }
}
