using MarketSim.Clearing.Modelling;

namespace MarketSim.Clearing.Formulation;

/// <summary>Ramp limits (Damcı-Kurt et al. 2016) and start-up and shut-down limits (Gentile et al. 2017) of generators and storage.</summary>
internal static class Ramps
{
    public static void Add(MarketModel market, UnitModel unit)
    {
        if (unit.Resource is { Type: ResourceType.Generator, RampCurve: [] })
            AddGenerator(market, unit);
        else if (unit.Resource.Storage is { HasModes: false } && unit.Case.Target is not null)
            AddStorage(market, unit);
    }

    /// <summary>Keeps what a unit uses of its range between two levels to what it can reach when on, starting, or about to stop.</summary>
    public static void RequireWithinStartAndStopLimits(MarketModel market, UnitModel unit, int t, Linear used, double fromMw, double toMw, bool withReserve = false)
    {
        var (model, resource) = (market.Model, unit.Resource);
        var lostAtStart = toMw - Math.Clamp(resource.StartLimitMw(market.Minutes), fromMw, toMw);
        var lostAtStop = toMw - Math.Clamp(resource.StopLimitMw(market.Minutes) + unit.ForcedDropMw(t + 1), fromMw, toMw);
        var (range, start, stop) = ((toMw - fromMw) * unit.On[t], unit.Start[t], unit.StopAfter(t));

        var mayRunOneInterval = UnitCommitment.IntervalsIn(resource.MinUpMinutes, market) == 1
            || (t + 1 < market.Intervals && unit.Case.Commitment![t + 1] == Commitment.Outage);
        if (!mayRunOneInterval || lostAtStart == 0 || lostAtStop == 0 || start.IsZero || stop.IsZero)
        {
            model.Require(used <= range - lostAtStart * start - lostAtStop * stop - OutOfReach(market, unit, t, fromMw, toMw, withReserve));
            return;
        }
        model.Require(used <= range - lostAtStart * start - Math.Max(0, lostAtStop - lostAtStart) * stop);
        if (lostAtStart + lostAtStop > 0)
            model.Require(used <= range - lostAtStop * stop - Math.Max(0, lostAtStart - lostAtStop) * start);
    }

    /// <summary>
    /// The MW between two levels that a unit has yet to climb to since an earlier start, or must already have left for a later stop
    /// (Pan and Guan 2016). The ramp limits imply this for a whole unit. Saying it tightens the LP. Within a minimum up time, at
    /// most one of these starts and stops can happen.
    /// </summary>
    /// <param name="withReserve">Reserve is limited on the way up, but not on the way down.</param>
    private static Linear OutOfReach(MarketModel market, UnitModel unit, int t, double fromMw, double toMw, bool withReserve)
    {
        if (!unit.HasPlainRamps || unit.On[t].IsConstant)
            return 0;
        var (resource, lost) = (unit.Resource, (Linear)0);
        var left = UnitCommitment.IntervalsIn(resource.MinUpMinutes, market) - 2;
        var (upMw, downMw) = (resource.RampUpMwPerMinute * market.Minutes, resource.RampDownMwPerMinute * market.Minutes);
        for (var i = 1; i <= t && left > 0 && resource.StartLimitMw(market.Minutes) + i * upMw is var mw && mw < toMw; i++, left--)
            lost += (toMw - Math.Max(mw, fromMw)) * unit.Start[t - i];
        for (var j = 1; !withReserve && t + j + 1 < market.Intervals && left > 0 && resource.StopLimitMw(market.Minutes) + j * downMw is var mw && mw < toMw; j++, left--)
            lost += (toMw - Math.Max(mw, fromMw)) * unit.StopAfter(t + j);
        return lost;
    }

    private static void AddGenerator(MarketModel market, UnitModel unit)
    {
        var (model, resource, initial) = (market.Model, unit.Resource, unit.Case.Initial);
        var range = Math.Max(unit.Case.MaxMw.Max(), initial.Mw ?? 0) - resource.PminMw;
        var up = resource.RampUpMwPerMinute * market.Minutes;
        var down = resource.RampDownMwPerMinute * market.Minutes;
        var atStart = Math.Min(up, resource.StartLimitMw(market.Minutes) - resource.PminMw);
        var atStop = Math.Min(down, resource.StopLimitMw(market.Minutes) - resource.PminMw);

        for (var t = initial.Mw is null ? 1 : 0; t < market.Intervals; t++)
        {
            var before = t > 0 ? unit.AboveMinimum[t - 1] : Math.Max(0, initial.Mw!.Value - resource.PminMw);
            var rise = unit.AboveMinimum[t] - before;
            var reserve = market.Rules.ReservesShareRamp ? unit.Award(Product.RegUp, t) + unit.Award(Product.Spin, t) : 0;

            if (up < range || (!reserve.IsZero && up < unit.Case.Capacity(t) - resource.PminMw))
                model.Require(rise + reserve <= up * unit.On[t] + (atStart - up) * unit.Start[t]);

            // The first interval's row is needed even for a fast unit: no step of the run before carries its shut-down limit.
            if (down < range || (t == 0 && atStop < range))
            {
                var fall = Math.Min(down, range);
                model.Require(-rise <= fall * unit.OnBefore(t) + (atStop - fall) * unit.Stop[t] + unit.ForcedDropMw(t));
            }
        }
    }

    /// <summary>Storage ramps away from zero at its rate. It can always drop to zero at once, as it must when full or empty.</summary>
    private static void AddStorage(MarketModel market, UnitModel unit)
    {
        var (model, resource, initialMw) = (market.Model, unit.Resource, unit.Case.Initial.Mw);
        for (var t = initialMw is null ? 1 : 0; t < market.Intervals; t++)
        {
            var sold = t > 0 ? unit.Sold[t - 1] : Math.Max(0, initialMw!.Value);
            var bought = t > 0 ? unit.Bought[t - 1] : Math.Max(0, -initialMw!.Value);
            model.Require((unit.Sold[t] - sold).Between(double.NegativeInfinity, resource.RampUpMwPerMinute * market.Minutes));
            model.Require((unit.Bought[t] - bought).Between(double.NegativeInfinity, resource.RampDownMwPerMinute * market.Minutes));
        }
    }
}
