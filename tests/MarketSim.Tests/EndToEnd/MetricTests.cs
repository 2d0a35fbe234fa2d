using MarketSim.Reports.Metrics;
using MarketSim.Reports.Pages;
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
