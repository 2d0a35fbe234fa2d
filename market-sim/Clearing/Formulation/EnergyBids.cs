using MarketSim.Clearing.Modelling;

namespace MarketSim.Clearing.Formulation;

/// <summary>Stepped bids and self-schedules. A unit's steps shrink with its start-up and shut-down limits (Knueven et al. 2020).</summary>
internal static class EnergyBids
{
    /// <summary>What RUC charges itself for leaving an IFM schedule unused: just enough to use it before capacity offered at $0.</summary>
    private const double IfmSchedulePreference = 0.01;

    public static void Add(MarketModel market, UnitModel unit)
    {
        for (var t = 0; t < market.Intervals; t++)
        {
            var (min, max) = (unit.Case.MinMw[t], unit.Case.MaxMw[t]);
            if (market.Case.Market == Market.Ruc && unit.Case.StandbyMw?[t] is > 0 and var standbyMw)
                unit.Output[t] = Linear.Sum(unit.Case.Offers[t][Product.Energy].Select(step => market.Model.Variable(0, step.MwBetween(0, standbyMw), step.Price!.Value * market.Hours)));
            if (unit.On[t].IsZero)
                continue;

            // Steps run outwards from the level nearest to zero: minimum load, or a fixed schedule.
            var level = Math.Clamp(0, min, max);
            var (sold, bought) = (new LinearSum(), new LinearSum());
            foreach (var segment in unit.Case.Offers[t][Product.Energy])
            {
                var (from, to) = unit.Resource.IsDemand ? (-segment.ToMw, -segment.FromMw) : (segment.FromMw, segment.ToMw);
                if (Math.Min(to, max) > Math.Max(from, level))
                    sold.Add(Sell(market, unit, t, segment, Math.Max(from, level), Math.Min(to, max)));
                if (Math.Min(to, level) > Math.Max(from, min))
                    bought.Add(Buy(market, t, segment, Math.Min(to, level) - Math.Max(from, min)));
            }

            unit.Sold[t] = Math.Max(level, 0) * unit.On[t] + sold.Total;
            unit.Bought[t] = Math.Max(-level, 0) + bought.Total;
            unit.Output[t] = unit.Sold[t] - unit.Bought[t];
            unit.AboveMinimum[t] = (level - unit.MinimumMw) * unit.On[t] + sold.Total - bought.Total;
            if (unit.Case.SameAsPrevious?[t] == true)
                market.BlockRows.Add(market.Model.AddRow(unit.Output[t].EqualTo(unit.Output[t - 1])));
        }
    }

    private static Linear Sell(MarketModel market, UnitModel unit, int t, BidSegment segment, double fromMw, double toMw)
    {
        var (rules, mw) = (market.Rules, toMw - fromMw);
        var step = segment switch
        {
            { Price: { } price } => market.Model.Variable(0, mw, price * market.Hours),
            { Priority: Priority.IfmSchedule } => mw - market.Relaxations.Add(t, mw, IfmSchedulePreference, 0, routine: true),
            _ => mw - market.TieBreaks.ProRata(market.Relaxations.Add(t, mw, rules.SupplyCutPenalties[(int)segment.Priority], -rules.BidFloor), mw, t, segment.Priority, supply: true),
        };
        if (unit.Case.Commitment is not null)
            Ramps.RequireWithinStartAndStopLimits(market, unit, t, step, fromMw, toMw);
        return step;
    }

    private static Linear Buy(MarketModel market, int t, BidSegment segment, double mw)
    {
        var rules = market.Rules;
        var penalties = market.Case.IsRealTime ? rules.RealTimeDemandCutPenalties : rules.DemandCutPenalties;
        return segment.Price is { } price
            ? market.Model.Variable(0, mw, -price * market.Hours)
            : mw - market.TieBreaks.ProRata(market.Relaxations.Add(t, mw, penalties[(int)segment.Priority], rules.BidCap), mw, t, segment.Priority, supply: false);
    }
}
