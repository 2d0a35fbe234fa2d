namespace MarketSim.Reports.Metrics;

/// <summary>The metrics that follow the markets interval by interval, the meters, and the operator's actions.</summary>
internal sealed class MarketMetrics
{
    /// <summary>A system with no aggregates is priced at its loads' buses, up to this many.</summary>
    private const int MostPlaces = 24;

    private readonly Scenario scenario;
    private readonly PowerSystem system;
    private readonly MetricBook book;
    private readonly int[] places;
    private readonly Dictionary<Market, double> lastPrice = [];

    public MarketMetrics(Scenario scenario, MetricBook book)
    {
        (this.scenario, system, this.book) = (scenario, scenario.System, book);
        places = [.. Enumerable.Range(system.Buses.Length, system.Locations.Length - system.Buses.Length)
            .Concat(system.Resources.Where(resource => resource.Type == ResourceType.Load || resource.IsIntertie).Select(resource => resource.Location)).Distinct().Take(MostPlaces)];
        foreach (var e in scenario.Events.Where(e => e.Kind is EventKind.LimitAdjustment or EventKind.BlockIntertie or EventKind.BlockCommitment or EventKind.BlockDispatch))
        {
            foreach (var slot in Period.Range(0, scenario.Calendar.Minutes / 5, 5).Where(e.Overlaps))
            {
                if (e.Kind == EventKind.LimitAdjustment)
                    book.Add(Metric.LimitAdjustment, $"constraint={(e.SubjectType == SubjectType.Branch ? system.Branches[e.Subject].Name : system.Flowgates[e.Subject].Name)}", slot, e.Value);
                else
                    book.Add(Metric.Blocked, $"kind={e.Kind.Name()}", slot, slot.Hours);
            }
        }
    }

    public void Add(MarketResult result, MarketResult ifm)
    {
        var market = $"market={result.Market.Name()}";
        Add(result.Market, result.Case.Periods[result.Case.FirstBinding], result.Disruption);
        foreach (var test in result.Case.Sufficiency.Where(test => !test.Passed))
            book.Add(Metric.FailedTests, $"area={system.Areas[test.Area].Name};test={test.Test.Name()}", result.Case.Periods[^1], 1);
        foreach (var t in result.Case.Binding.Where(_ => result.Market != Market.Ruc))
        {
            var period = result.Case.Periods[t];
            AddPrices(result, t, market);
            book.Add(Metric.NetInterchange, market, period, Total(result, t, resource => resource is { IsIntertie: true, Area: null }));
            book.Add(Metric.Losses, market, period, MarketTables.LossesMw(system, result, t));
            if (result.Case.IsRealTime)
                book.Add(Metric.PriceGap, market, period, Summariser.LoadPrice(scenario, result, t) - Summariser.LoadPrice(scenario, ifm, ifm.Case.IntervalAt(period.Start)));
            if (result.Market is Market.Fmm or Market.Rtd)
                AddRealTime(result, period, market);
        }
    }

    public void Add(Market market, Period period, Disruption? disruption)
    {
        if (disruption is not null)
            book.Add(Metric.Disruptions, $"market={market.Name()}", period, 1);
    }

    public void Add(Meters meters)
    {
        var loadMw = Summariser.LoadMw(system, meters);
        book.Add(Metric.Load, "", meters.Period, loadMw);
        book.Add(Metric.PeakLoad, "", meters.Period, loadMw);
    }

    private double Total(MarketResult result, int t, Func<Resource, bool> counted) => system.Resources.Select((resource, r) => counted(resource) ? result.Schedules[r].Mw[t] : 0).Sum();

    private void AddPrices(MarketResult result, int t, string market)
    {
        var period = result.Case.Periods[t];
        foreach (var place in places)
        {
            var (price, dimensions) = (scenario.PublishedPrice(result, t, place), $"{market};location={system.Locations[place].Name}");
            book.Add(Metric.Price, dimensions, period, price.Lmp);
            book.Add(Metric.PriceByPeriod, $"{dimensions};period={(scenario.Calendar.IsOnPeak(period.Hour) ? "on_peak" : "off_peak")}", period, price.Lmp);
            if (result.Market is Market.Ifm or Market.Rtd && place >= system.Buses.Length)
                book.Add(Metric.LossPrice, dimensions, period, price.Loss);
        }
    }

    private void AddRealTime(MarketResult result, Period period, string market)
    {
        var (interval, price) = (result.Intervals[0], Summariser.LoadPrice(scenario, result, 0));
        book.Add(Metric.PriceSpikes, $"{market};range=above $250", period, price > 250 ? 100 : 0);
        book.Add(Metric.PriceSpikes, $"{market};range=below $0", period, price < 0 ? 100 : 0);
        if (lastPrice.TryGetValue(result.Market, out var before))
            book.Add(Metric.PriceChange, market, period, Math.Abs(price - before));
        lastPrice[result.Market] = price;
        foreach (var (index, area) in system.Areas.Index())
            book.Add(Metric.Transfer, $"{market};area={area.Name}", period, Total(result, 0, resource => resource.Area == index));
        if (result.Market == Market.Fmm)
        {
            foreach (var row in interval.Requirements.Where(row => row.RequiredMw > 0))
                book.Add(Metric.ReserveShortage, $"product={row.Product.Name()};region={system.Regions[row.Region].Name}", period, row.ShortageMw);
            return;
        }

        if (Math.Abs(interval.ShortageMw) > 1e-3)
            book.Add(Metric.Excursions, interval.ShortageMw > 0 ? "kind=shortage" : "kind=excess", period, 1);
        foreach (var (r, resource) in system.Resources.Index())
        {
            if (resource.Type == ResourceType.Variable && result.Case.Resources[r].Capacity(0) - result.Schedules[r].Mw[0] is > 1e-3 and var mw)
                book.Add(Metric.Curtailment, $"fuel={resource.Fuel}", period, mw * period.Hours);
            if (resource is { Type: ResourceType.Load, Area: { } area })
                book.Add(Metric.AreaPrice, $"area={system.Areas[area].Name}", period, interval.PriceAt(resource.Location).Lmp, -result.Schedules[r].Mw[0]);
        }
    }
}
