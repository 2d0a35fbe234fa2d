using static MarketSim.Contracts.Market;

namespace MarketSim.Tests.Clearing;

public class NetworkTests
{
    /// <summary>Equal reactances, so two thirds of what A sends to C goes direct, and one third of what B sends goes through A.</summary>
    internal static Sketch Triangle(double loadAtA = 0, double loadAtB = 0, double loadAtC = 150, int hours = 1) => new(hours, "mitigation: off")
    {
        ["buses"] = "bus / A / B / C",
        ["branches"] = "branch,from_bus,to_bus,x_pu,limit_mw / AB,A,B,0.1 / BC,B,C,0.1 / AC,A,C,0.1,80",
        ["aggregates"] = "aggregate,type,bus,weight / Hub,hub,A,1 / Hub,hub,C,3",
        ["resources"] = "resource,type,location,pmax_mw / GA,generator,A,300 / GB,generator,B,300 / LA,load,A / LB,load,B / LC,load,C",
        ["bids"] = "resource,from_mw,to_mw,price / GA,0,300,10 / GB,0,300,30",
        ["forecasts"] = $"stage,time,LA,LB,LC / da,0:00,{loadAtA},{loadAtB},{loadAtC}",
    };

    [Fact]
    public void Loop_flow_prices_a_bus_above_every_bid()
    {
        // 2a/3 + b/3 = 80 and a + b = 150. One more MW at C takes two from B and one less from A.
        var run = Triangle().Auction();
        Assert.Equal((90, 60), (run.Mw(Ifm, "GA"), run.Mw(Ifm, "GB")));
        Assert.Equal((10, 30, 50), (run.Lmp(Ifm, "A"), run.Lmp(Ifm, "B"), run.Lmp(Ifm, "C")));
        Assert.Equal(new(50, -40, 0), run.Price(Ifm, "A"));
        Assert.Equal(40, run.Lmp(Ifm, "Hub"));
        var limit = Assert.Single(run.Interval(Ifm).Constraints);
        Assert.Equal(("AC", 80, 60), (limit.Name, limit.FlowMw, limit.ShadowPrice));
    }

    [Theory]
    [InlineData("A", 1, 0, 0)]
    [InlineData("B", 0, 1, 0)]
    [InlineData("C", 0, 0, 1)]
    public void Lmp_is_the_cost_of_one_more_megawatt(string bus, int atA, int atB, int atC)
    {
        var (before, after) = (Triangle().Auction(), Triangle(atA, atB, 150 + atC).Auction());
        Assert.Equal(after.Result(Ifm).Solve.Cost - before.Result(Ifm).Solve.Cost, before.Lmp(Ifm, bus), 4);
    }

    [Fact]
    public void Line_outage_reaches_dispatch_once_it_is_known()
    {
        var sketch = Triangle();
        sketch["events"] = "start,kind,subject / 0:20,outage,AB";
        var run = sketch.Run();

        // The run for 0:30 is the first to start after 0:20. A then reaches C by the limited line alone.
        Assert.Equal((90, 90, 80), (run.Mw(Ifm, "GA"), run.Mw(Rtd, "GA", 25), run.Mw(Rtd, "GA", 30)));
    }

    [Fact]
    public void Planned_derate_is_in_the_day_ahead_market()
    {
        var sketch = Triangle(hours: 2);
        sketch["events"] = "start,kind,subject,value / 1:00,planned_derate,AC,60";
        Assert.Equal([90, 30], sketch.Auction().Path(Ifm, "GA"));
    }

    [Fact]
    public void Limit_that_cannot_be_met_is_relaxed_and_priced_at_its_penalty()
    {
        var limit = Assert.Single(Triangle(loadAtC: 270).Run().Interval(Rtd).Constraints);
        Assert.Equal((90, 1000), (limit.FlowMw, limit.ShadowPrice));
    }

    [Theory]
    [InlineData(40, 40, 30)]
    [InlineData(200, 100, 10)]
    public void Islands_trade_over_a_dc_line(double limitMw, double sentMw, double priceAtB)
    {
        var run = new Sketch
        {
            ["buses"] = "bus / A / B",
            ["dc_lines"] = $"line,from_bus,to_bus,limit_mw / Link,A,B,{limitMw}",
            ["resources"] = "resource,type,location,pmax_mw / GA,generator,A,300 / GB,generator,B,300 / Town,load,B",
            ["bids"] = "resource,from_mw,to_mw,price / GA,0,300,10 / GB,0,300,30",
            ["forecasts"] = "stage,time,Town / da,0:00,100",
        }.Run();
        Assert.Equal((sentMw, 10, priceAtB), (run.Mw(Rtd, "GA"), run.Lmp(Rtd, "A"), run.Lmp(Rtd, "B")));
        Assert.Equal((decimal)(sentMw * (10 - priceAtB)), run.Lines.Where(line => line.ChargeCode == 6790 && line.Period is not null).Sum(line => line.Amount));
    }
}
