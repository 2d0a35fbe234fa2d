namespace MarketSim.Reports;

/// <summary>The tables of what each market cleared. They hold binding intervals only.</summary>
internal sealed class MarketTables(string? folder, Scenario scenario) : IDisposable
{
    /// <summary>The product of another area's day-ahead energy, which is not traded.</summary>
    public const string BaseSchedule = "base_schedule";

    private const string Interval = Stamps.IntervalColumns;

    private readonly PowerSystem system = scenario.System;
    private readonly TradingCalendar calendar = scenario.Calendar;
    private readonly CsvFile intervals = new(folder, "intervals", $"{Interval},status,losses_mw,shortage_mw");
    private readonly CsvFile prices = new(folder, "prices", $"{Interval},location,lmp,energy,congestion,loss");
    private readonly CsvFile capacityPrices = new(folder, "capacity_prices", $"{Interval},product,region,price,shadow_price,required_mw,shortage_mw");
    private readonly CsvFile schedules = new(folder, "schedules", $"{Interval},resource,type,location,product,mw,committed,stored_mwh,configuration");
    private readonly CsvFile constraints = new(folder, "constraints", $"{Interval},constraint,flow_mw,limit_mw,shadow_price,type,direction");
    private readonly CsvFile mitigation = new(folder, "mitigation", $"{Interval},resource,non_competitive,competitive_lmp,bid_price,mitigated_price,from_mw,to_mw");
    private readonly CsvFile assessments = new(folder, "path_assessments", $"{Interval},constraint,competitive,residual_supply_index,r,ds");
    private readonly CsvFile deadband = new(folder, "deadband", $"{Interval},resource,hidden");
    private readonly CsvFile solves = new(folder, "solves", $"{Interval},horizon_minutes,cost,penalties,bound,gap");
    private readonly CsvFile disruptions = new(folder, "disruptions", $"{Interval},fallback,cause");

    /// <summary>Energy for everything that takes part in the market, and each award that is not zero.</summary>
    public static IEnumerable<(int Resource, Product Product)> ScheduleRows(PowerSystem system, MarketResult result, int t)
    {
        for (var r = 0; r < system.Resources.Length; r++)
        {
            for (var product = Product.Energy; product <= Product.Ruc; product++)
            {
                if (product == Product.Energy ? !system.Resources[r].IsVirtual || result.Market is Market.Mpm or Market.Ifm : result.Schedules[r].Award(product, t) != 0)
                    yield return (r, product);
            }
        }
    }

    /// <summary>Day-ahead, other areas' base schedules cover their own losses, and are left out with them.</summary>
    public static double LossesMw(PowerSystem system, MarketResult result, int t) =>
        result.Intervals[t].LossesMw - (result.Case.IsRealTime ? 0 : system.Resources.Select((resource, r) => resource.Area is null ? 0 : result.Schedules[r].Mw[t]).Sum());

    public void Add(MarketResult result)
    {
        var (market, periods, solve) = (result.Market.Name(), result.Case.Periods, result.Solve);
        foreach (var t in result.Case.Binding)
        {
            var (when, interval) = (calendar.Interval(market, periods[t]), result.Intervals[t]);
            intervals.Cells(when).Cells(result.Disruption is not null ? "disrupted" : interval.Relaxed ? "relaxed" : "optimal").Number(LossesMw(system, result, t)).Number(interval.ShortageMw).End();
            foreach (var (i, location) in system.Locations.Index())
            {
                var price = scenario.PublishedPrice(result, t, i);
                prices.Cells(when).Text(location.Name).Number(price.Lmp).Number(price.Energy).Number(price.Congestion).Number(price.Loss).End();
            }
            foreach (var row in interval.Requirements)
                capacityPrices.Cells(when).Cells(row.Product.Name()).Text(system.Regions[row.Region].Name).Number(row.Price).Number(row.ShadowPrice).Number(row.RequiredMw).Number(row.ShortageMw).End();
            foreach (var limit in interval.Constraints)
                constraints.Cells(when).Text(limit.Name).Number(limit.FlowMw).Number(limit.LimitMw).Number(limit.ShadowPrice).Cells(limit.Type.Name()).Number(limit.Direction).End();
            AddSchedules(when, result, t);
        }
        solves.Cells(calendar.Interval(market, periods[result.Case.FirstBinding])).Number(periods[^1].End - periods[0].Start)
            .Number(solve.Cost).Number(solve.Objective - solve.Cost).Number(solve.Bound).Number(solve.Gap).End();
        if (result.Market != Market.Mpm)
            Add(result.Market, periods[result.Case.FirstBinding], result.Disruption);
    }

    public void Add(Meters meters)
    {
        var when = calendar.Interval("meter", meters.Period);
        foreach (var (r, resource) in system.Resources.Index().Where(pair => !pair.Item.IsVirtual))
            Schedule(when, resource, Product.Energy.Name(), meters.Mw[r], resource.NeedsCommitment ? meters.On[r] : null, resource.Storage is null ? null : meters.StoredMwh[r]);
    }

    /// <param name="market">The market that clears the mitigated bids.</param>
    public void Add(Market market, MitigationOutcome outcome)
    {
        Add(market == Market.Ifm ? Market.Mpm : Market.RealTimeMpm, outcome.Bids.Periods[0], outcome.Disruption);
        foreach (var segment in outcome.Segments)
        {
            mitigation.Cells(calendar.Interval(market.Name(), segment.Period)).Text(system.Resources[segment.Resource].Name).Number(segment.NonCompetitive)
                .Number(segment.CompetitiveLmp).Number(segment.BidPrice).Number(segment.MitigatedPrice).Number(segment.FromMw).Number(segment.ToMw).End();
        }
        foreach (var path in outcome.Assessments)
            assessments.Cells(calendar.Interval(market.Name(), path.Period)).Text(path.Constraint).Cells(path.Competitive ? "yes" : "no").Number(path.ResidualSupplyIndex).Number(path.Radiality).Number(path.ReferenceDistance).End();
        foreach (var check in outcome.Deadband)
            deadband.Cells(calendar.Interval(market.Name(), check.Period)).Text(system.Resources[check.Resource].Name).Cells(check.Hidden ? "yes" : "no").End();
    }

    public void Dispose()
    {
        foreach (var table in (CsvFile[])[intervals, prices, capacityPrices, schedules, constraints, mitigation, assessments, deadband, solves, disruptions])
            table.Dispose();
    }

    public void Add(Market market, Period period, Disruption? disruption)
    {
        if (disruption is not null)
            disruptions.Cells(calendar.Interval(market.Name(), period)).Cells(disruption.Fallback.Name()).Text(disruption.Cause).End();
    }

    private void AddSchedules(string when, MarketResult result, int t)
    {
        foreach (var (r, product) in ScheduleRows(system, result, t))
        {
            var (resource, schedule) = (system.Resources[r], result.Schedules[r]);
            if (product == Product.Energy)
                Schedule(when, resource, resource.Area is null || result.Case.IsRealTime ? product.Name() : BaseSchedule, schedule.Mw[t], schedule.On?[t], schedule.StoredMwh?[t], schedule.Configuration?[t] ?? -1);
            else
                Schedule(when, resource, product.Name(), schedule.Award(product, t), null, null);
        }
    }

    private void Schedule(string when, Resource resource, string product, double mw, bool? committed, double? storedMwh, int configuration = -1) => schedules
        .Cells(when).Text(resource.Name).Cells(resource.Type.Name()).Text(system.Locations[resource.Location].Name).Cells(product).Number(mw)
        .Cells(committed switch { true => "1", false => "0", null => "" }).Number(storedMwh).Text(configuration < 0 ? null : resource.Configurations[configuration].Name).End();
}
