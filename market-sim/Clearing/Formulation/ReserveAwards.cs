using MarketSim.Clearing.Modelling;

namespace MarketSim.Clearing.Formulation;

/// <summary>A resource's reserve awards: what it holds from an earlier market, what more it sells, and the room that they need.</summary>
internal static class ReserveAwards
{
    public static void Add(MarketModel market, UnitModel unit)
    {
        for (var t = 0; t < market.Intervals; t++)
        {
            var offlineMw = OfflineNonSpinMw(market, unit, t);
            var any = false;
            foreach (var product in Products.Reserves)
            {
                if (unit.On[t].IsZero && (product != Product.NonSpin || offlineMw == 0))
                    continue;
                var award = Award(market, unit, product, t);
                if (award.IsZero)
                    continue;
                (unit.Awards[(int)product] ??= new Linear[market.Intervals])[t] = award;
                any = true;
            }
            if (any)
                RequireRoom(market, unit, t, offlineMw);
        }
    }

    private static Linear Award(MarketModel market, UnitModel unit, Product product, int t)
    {
        var (rules, held) = (market.Rules, unit.Case.Held(product, t));
        Linear award = held > 0 ? held - market.Relaxations.Add(t, held, rules.ReserveReleasePenalty, rules.ReserveReleasePrice) : 0;
        if (!ReserveRequirements.IsBought(market, product, unit.Resource.Location, t))
            return award;
        foreach (var segment in unit.Case.Offers[t][product])
        {
            if (segment.MwBetween(held, double.PositiveInfinity) is not (> 0 and var mw))
                continue;
            var step = market.Model.Variable(0, mw, (segment.Price ?? 0) * market.Hours);
            award += step;

            // An award binds the unit in later markets, so no more is taken than is needed, even when it is free.
            if (segment.Price is null or 0)
                market.TieBreaks.Avoid(step);
        }
        return award;
    }

    private static void RequireRoom(MarketModel market, UnitModel unit, int t, double offlineMw)
    {
        var (model, resource, on) = (market.Model, unit.Resource, unit.On[t]);
        var capacity = Math.Max(unit.Case.Capacity(t), unit.MinimumMw);
        var range = capacity - unit.MinimumMw;
        var spinning = unit.Award(Product.RegUp, t) + unit.Award(Product.Spin, t);
        var upward = unit.UpwardReserve(t);
        var offline = offlineMw > 0 && !unit.Award(Product.NonSpin, t).IsZero ? offlineMw * UnitCommitment.Ready(market, unit, t) : 0;

        // Energy and upward reserve share the unit's capacity; only non-spin can come from a unit that is off.
        if (!upward.IsZero)
            model.Require(unit.AboveMinimum[t] + upward <= range * on + offline);
        if (!spinning.IsZero && market.Rules.ReservesShareRamp && unit.Case.Commitment is not null)
            Ramps.RequireWithinStartAndStopLimits(market, unit, t, unit.AboveMinimum[t] + spinning, unit.MinimumMw, capacity);
        else if (!spinning.IsZero && !offline.IsZero)
            model.Require(unit.AboveMinimum[t] + spinning <= range * on);

        // Awards fit ten minutes of ramp.
        var reachUp = resource.RampUpMwPerMinute * market.Rules.ReserveMin;
        if (reachUp < capacity - resource.PminMw)
            model.Require(upward <= reachUp * on + offline);

        var down = unit.Award(Product.RegDown, t);
        if (down.IsZero)
            return;
        model.Require(unit.AboveMinimum[t] - down >= Math.Min(0, unit.Case.MinMw[t]));
        var reachDown = resource.RampDownMwPerMinute * market.Rules.ReserveMin;
        if (reachDown < capacity - resource.PminMw)
            model.Require(down <= reachDown * on);
    }

    /// <summary>What a unit that is off reaches in ten minutes: minimum load, plus its ramp for the time left after starting.</summary>
    private static double OfflineNonSpinMw(MarketModel market, UnitModel unit, int t)
    {
        var resource = unit.Resource;
        var minutesLeft = market.Rules.ReserveMin - resource.StartMinutes;
        if (unit.Case.Commitment?[t] is null or Commitment.On or Commitment.Outage || minutesLeft < 0)
            return 0;
        return Math.Min(unit.Case.Capacity(t), resource.PminMw + (minutesLeft > 0 ? minutesLeft * resource.RampUpMwPerMinute : 0));
    }
}
