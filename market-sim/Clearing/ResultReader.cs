using MarketSim.Clearing.Formulation;
using MarketSim.Clearing.Modelling;
using static MarketSim.Clearing.Rounding;

namespace MarketSim.Clearing;

/// <summary>Turns solutions into schedules and prices.</summary>
internal static class ResultReader
{
    public static Schedule[] Schedules(MarketModel market, double[] values) => Array.ConvertAll(market.Units, unit => new Schedule(Read(unit.Output, values))
    {
        On = unit.Case.Commitment is null ? null : Array.ConvertAll(unit.On, on => on.ValueIn(values) > 0.5),
        AwardMw = Awards(market, unit, values),
        StoredMwh = unit.StoredMwh is null ? null : Read(unit.StoredMwh, values),
        Direction = unit.Discharging.Count == 0 ? null
            : [.. unit.On.Select((_, t) => (sbyte)(!unit.Discharging.TryGetValue(t, out var mode) ? 0 : mode.ValueIn(values) > 0.5 ? 1 : -1))],
    });

    /// <summary>Quantities come from the scheduling run, and prices from the pricing run's duals.</summary>
    public static IntervalResult[] Intervals(MarketModel market, double[] scheduled, double[] duals)
    {
        var relaxed = market.Relaxations.IntervalsRelaxedIn(scheduled);
        return [.. market.Case.Periods.Select((_, t) => Interval(market, t, scheduled, duals) with { Relaxed = relaxed.Contains(t) })];
    }

    private static IntervalResult Interval(MarketModel market, int t, double[] scheduled, double[] duals)
    {
        var (system, topology) = (market.System, market.Balance.Grids[t].Topology);
        var islands = Array.ConvertAll(market.Balance.Islands[t], balance =>
            new Island(Figure(duals[balance.Row] / market.Hours), Figure(balance.Shortage.ValueIn(scheduled)), 0));
        ConstraintResult[] limits = [.. market.Limits.Read(t, scheduled, duals)];

        var energy = Array.ConvertAll(topology.IslandOf, island => islands[island].ReferencePrice);
        var congestion = new double[energy.Length];
        foreach (var limit in limits)
        {
            for (var bus = 0; bus < congestion.Length; bus++)
                congestion[bus] -= limit.Direction * limit.ShiftFactors[bus] * limit.ShadowPrice;
        }

        var prices = new IntervalResult(ByLocation(energy), ByLocation(congestion), new double[system.Locations.Length])
        {
            Islands = islands,
            IslandOf = islands.Length > 1 ? topology.IslandOf : null,
            Requirements = market.Requirements.Read(t, scheduled, duals),
            DcFlowMw = Read(market.Balance.DcFlows[t], scheduled),
        };
        return prices with { Constraints = [.. limits, .. FullDcLines(market, t, prices)] };

        double[] ByLocation(double[] byBus) => Array.ConvertAll(system.Locations, location => Figure(location.Mean(byBus)));
    }

    /// <summary>A DC line's limit is worth the price difference across it.</summary>
    private static IEnumerable<ConstraintResult> FullDcLines(MarketModel market, int t, IntervalResult prices) =>
        from i in Enumerable.Range(0, market.System.DcLines.Length)
        let line = market.System.DcLines[i]
        let range = market.Balance.Grids[t].DcRange(i)
        let spread = Figure(prices.PriceAt(line.To).Lmp - prices.PriceAt(line.From).Lmp)
        where Math.Abs(spread) > 1e-4 && range != (0, 0)
        select new ConstraintResult(line.Name, ConstraintType.DcLine, Math.Sign(spread), prices.DcFlowMw[i], spread > 0 ? range.MaxMw : -range.MinMw, Math.Abs(spread), [])
        { Competitive = true };

    private static double[]?[]? Awards(MarketModel market, UnitModel unit, double[] values)
    {
        var awards = Array.ConvertAll(unit.Awards, award => award is null ? null : Read(award, values));
        if (market.Case.Market == Market.Ruc && unit.Resource.Type == ResourceType.Generator)
        {
            // RUC capacity is the part of the schedule that lies on priced steps: above both the IFM schedule and minimum load.
            awards[(int)Product.Ruc] =
                [.. Read(unit.Output, values).Select((mw, t) => Figure(unit.Case.Offers[t][Product.Energy].Where(step => step.Price is not null).Sum(step => step.MwBetween(0, mw))))];
        }
        awards = Array.ConvertAll(awards, award => award is not null && Array.Exists(award, mw => mw != 0) ? award : null);
        return Array.Exists(awards, award => award is not null) ? awards : null;
    }

    private static double[] Read(Linear[] expressions, double[] values) => Array.ConvertAll(expressions, expression => Figure(expression.ValueIn(values)));
}
