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
            foreach (var product in Products.Awarded)
            {
                if (unit.On[t].IsZero && !(product == Product.NonSpin ? offlineMw > 0 : product == Product.Ruc && unit.Case.StandbyMw?[t] > 0))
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
        if (!unit.Case.Offers[t].Has(product) || !ReserveRequirements.IsBought(market, product, unit.Resource.Location, t))
            return award;
        foreach (var segment in unit.Case.Offers[t][product])
        {
            if (segment.MwBetween(held, double.PositiveInfinity) is not (> 0 and var mw))
                continue;
            var step = market.Model.Variable(0, mw, (segment.Price ?? 0) * market.Hours);
            award += step;
            if (segment.Price is null or 0)
                market.TieBreaks.AvoidSurplus(step);
        }
        return award;
    }

    private static void RequireRoom(MarketModel market, UnitModel unit, int t, double offlineMw)
    {
        var (model, resource, on) = (market.Model, unit.Resource, unit.On[t]);
        var capacity = Math.Max(unit.Case.Capacity(t), unit.MinimumMw);
        var range = capacity - unit.MinimumMw;
        var (flexUp, flexDown) = (unit.Award(Product.FlexUp, t), unit.Award(Product.FlexDown, t));
        var (spinning, upward, down) = (unit.Award(Product.RegUp, t) + unit.Award(Product.Spin, t), unit.UpwardReserve(t), unit.Award(Product.RegDown, t));
        var offline = offlineMw > 0 && !unit.Award(Product.NonSpin, t).IsZero ? offlineMw * UnitCommitment.Ready(market, unit, t) : 0;

        // Energy and upward awards share the unit's capacity; only non-spin can come from a unit that is off.
        var sharesRamp = !spinning.IsZero && market.Rules.ReservesShareRamp && unit.Case.Commitment is not null;
        if (!flexUp.IsZero || !(sharesRamp ? unit.Award(Product.NonSpin, t) : upward).IsZero)
            model.Require(unit.AboveMinimum[t] + upward + flexUp <= range * on + offline);
        if (!(spinning + flexUp).IsZero && !offline.IsZero)
            model.Require(unit.AboveMinimum[t] + spinning + flexUp <= range * on);
        if (sharesRamp)
            Ramps.RequireWithinStartAndStopLimits(market, unit, t, unit.AboveMinimum[t] + spinning, unit.MinimumMw, capacity, withReserve: true);
        if (!(down + flexDown).IsZero)
            model.Require(unit.AboveMinimum[t] - down - flexDown >= Math.Min(0, unit.Case.MinMw[t]));

        // Reliability capacity takes what room is left, and from a quick unit its whole range when it is off.
        if (unit.Award(Product.Ruc, t) is { IsZero: false } reliability)
        {
            var standbyMw = unit.Case.StandbyMw?[t] ?? 0;
            model.Require(unit.AboveMinimum[t] + upward + flexUp + reliability <= range * on + Math.Max(standbyMw, offlineMw) * (1 - on));
            model.Require(reliability <= Math.Min(range, resource.RampUpMwPerMinute * market.Minutes) * on + standbyMw * (1 - on));
        }

        // Reserves fit ten minutes of ramp.
        var (reachUp, reachDown) = (resource.RampUpMwPerMinute * market.Rules.ReserveMin, resource.RampDownMwPerMinute * market.Rules.ReserveMin);
        if (reachUp < capacity - resource.PminMw && !upward.IsZero)
            model.Require(upward <= reachUp * on + offline);
        if (reachDown < capacity - resource.PminMw && !down.IsZero)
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
