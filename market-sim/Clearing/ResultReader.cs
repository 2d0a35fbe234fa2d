using MarketSim.Clearing.Formulation;
using MarketSim.Clearing.Modelling;
using MarketSim.Clearing.Solvers;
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
        Mode = unit.Modes.Count == 0 ? null : [.. unit.On.Select((_, t) => !unit.Modes.TryGetValue(t, out var mode) ? StorageMode.Any
            : mode.Discharging.ValueIn(values) > 0.5 ? StorageMode.Discharging : mode.Charging.ValueIn(values) > 0.5 ? StorageMode.Charging : StorageMode.Idle)],
        Configuration = Whole(unit.Configuration, values),
        Band = Whole(unit.Band, values),
        Crossing = Whole(unit.Crossing, values),
        Regulating = unit.Regulating is null ? null : Array.ConvertAll(unit.Regulating, regulating => regulating.ValueIn(values) > 0.5),
        Strained = unit.Strains.Where(strain => strain.Mw.ValueIn(values) > Relaxations.ToleranceMw).Select(strain => strain.Interval).Distinct().ToArray() is { Length: > 0 } strained ? strained : null,
    });

    /// <summary>Quantities come from the scheduling run, and prices from the pricing run's duals.</summary>
    public static IntervalResult[] Intervals(MarketModel market, double[] scheduled, LpSolution pricing)
    {
        var relaxed = market.Relaxations.IntervalsRelaxedIn(scheduled);
        return [.. market.Case.Periods.Select((_, t) => (market.ForecastLimits is { } forecast
            ? Combined(market, t, scheduled, Interval(market, market.Limits, t, scheduled, pricing), Interval(market, forecast, t, scheduled, pricing))
            : Interval(market, market.Limits, t, scheduled, pricing)) with { Relaxed = relaxed.Contains(t) })];
    }

    /// <summary>A physical MW serves both balances, so its price is their sum. Each limit of the forecast also shows the schedules' own flow on it.</summary>
    private static IntervalResult Combined(MarketModel market, int t, double[] scheduled, IntervalResult bids, IntervalResult forecast)
    {
        var injection = market.Balance.InjectionByBus(t, scheduled);
        var sum = bids with
        {
            Energy = Sum(bids.Energy, forecast.Energy),
            Congestion = Sum(bids.Congestion, forecast.Congestion),
            Loss = Sum(bids.Loss, forecast.Loss),
            Islands = [.. bids.Islands.Zip(forecast.Islands, (island, other) => island with { ReferencePrice = Figure(island.ReferencePrice + other.ReferencePrice) })],
            Reliability = forecast with { Requirements = [], OnlineCapacity = [] },
        };
        var second = forecast.Constraints.Where(limit => limit.Type != ConstraintType.DcLine).Select(limit => limit with
        {
            Name = $"{limit.Name} (forecast)",
            OnForecast = true,
            ScheduledFlowMw = Figure(limit.ShiftFactors.Zip(injection, (factor, mw) => factor * mw).Sum()),
        });
        return sum with { Constraints = [.. bids.Constraints.Where(limit => limit.Type != ConstraintType.DcLine), .. second, .. FullDcLines(market, t, sum)] };

        static double[] Sum(double[] one, double[] other) => [.. one.Zip(other, (a, b) => Figure(a + b))];
    }

    private static IntervalResult Interval(MarketModel market, TransmissionLimits network, int t, double[] scheduled, LpSolution pricing)
    {
        var (system, grid, lossFactors) = (market.System, market.Balance.Grids[t], market.Losses.Factors[t]);
        var islands = Array.ConvertAll(network.Balance.Islands[t], balance => new Island(
            Figure(pricing.Duals[balance.Row] / market.Hours), Figure(balance.Shortage.ValueIn(scheduled)), lossFactors is null ? 0 : Figure(balance.LossesMw(scheduled))));
        ConstraintResult[] limits = [.. network.Read(t, scheduled, pricing.Values, pricing.Duals)];

        var energy = Array.ConvertAll(grid.Topology.IslandOf, island => islands[island].ReferencePrice);
        var loss = lossFactors is null ? new double[energy.Length] : [.. energy.Zip(lossFactors, (price, factor) => -price * factor)];
        var congestion = new double[energy.Length];
        foreach (var limit in limits)
        {
            for (var bus = 0; bus < congestion.Length; bus++)
                congestion[bus] -= limit.Direction * limit.ShiftFactors[bus] * limit.ShadowPrice;
        }

        // Another reference moves value between the parts, and leaves their sum alone.
        var weights = market.Rules.Reference == ReferenceWeights.Generation ? grid.Weights(Generation(market, t, scheduled)) : null;
        if (weights is not null)
        {
            var (congestionThere, lossThere) = (grid.AtReference(congestion, weights), grid.AtReference(loss, weights));
            (energy, congestion, loss) = ([.. energy.Select((price, bus) => price + congestion[bus] - congestionThere[bus] + loss[bus] - lossThere[bus])], congestionThere, lossThere);
        }

        var prices = new IntervalResult(ByLocation(energy), ByLocation(congestion), ByLocation(loss))
        {
            Islands = islands,
            IslandOf = islands.Length > 1 ? grid.Topology.IslandOf : null,
            LossFactors = lossFactors,
            SplitWeights = weights,
            Requirements = market.Requirements.Read(t, scheduled, pricing.Duals),
            OnlineCapacity = market.OnlineCapacity.Read(t, scheduled),
            DcFlowMw = Read(network.Balance.DcFlows[t], scheduled),
        };
        return prices with { Constraints = [.. limits, .. FullDcLines(market, t, prices)] };

        double[] ByLocation(double[] byBus) => Array.ConvertAll(system.Locations, location => Figure(location.Mean(byBus)));
    }

    private static double[] Generation(MarketModel market, int t, double[] scheduled)
    {
        var byBus = new double[market.System.Buses.Length];
        foreach (var unit in market.Units.Where(unit => unit.Resource.IsPlant))
            market.System.Locations[unit.Resource.Location].Spread(Math.Max(0, unit.Output[t].ValueIn(scheduled)), byBus);
        return byBus;
    }

    private static int[]? Whole(Linear[]? expressions, double[] values) =>
        expressions is null ? null : Array.ConvertAll(expressions, expression => (int)Math.Round(expression.ValueIn(values)));

    /// <summary>A DC line's limit is worth the price difference across it.</summary>
    private static IEnumerable<ConstraintResult> FullDcLines(MarketModel market, int t, IntervalResult prices) =>
        from i in Enumerable.Range(0, market.System.DcLines.Length)
        let line = market.System.DcLines[i]
        let range = market.Balance.Grids[t].DcRange(i)
        let spread = Figure(prices.PriceAt(line.To).Lmp - prices.PriceAt(line.From).Lmp)
        where Math.Abs(spread) > 1e-4 && range != (0, 0)
        let fullMw = spread > 0 ? range.MaxMw : range.MinMw
        select new ConstraintResult(line.Name, ConstraintType.DcLine, Math.Sign(spread), fullMw, Math.Sign(spread) * fullMw, Math.Abs(spread), [])
        { Competitive = true, ScheduledFlowMw = Math.Abs(prices.DcFlowMw[i] - fullMw) > 0.01 ? prices.DcFlowMw[i] : null };

    private static double[]?[]? Awards(MarketModel market, UnitModel unit, double[] values)
    {
        var awards = Array.ConvertAll(unit.Awards, award => award is null ? null : Read(award, values));
        if (market.Case.Market == Market.Ruc && unit.Resource is { Type: ResourceType.Generator } or { Type: ResourceType.Import, WheelsWith: null })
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
