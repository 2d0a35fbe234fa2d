namespace MarketSim.Validation;

/// <summary>The room that reserve awards need, beside energy and within ten minutes of ramp.</summary>
internal static class ReserveLimits
{
    public static void Add(ResourcePosition unit)
    {
        for (var t = 0; t < unit.Run.Intervals; t++)
        {
            var (regUp, spin, nonSpin, regDown) = (unit[Product.RegUp, t], unit[Product.Spin, t], unit[Product.NonSpin, t], unit[Product.RegDown, t]);
            if ((regUp ?? spin ?? nonSpin ?? regDown) is null)
                continue;

            var (resource, minutes, mw) = (unit.Resource, unit.Run.Rules.ReserveMin, unit.Schedule.Mw[t]);
            var (upMw, downMw) = (Mw(regUp) + Mw(spin) + Mw(nonSpin), Mw(regDown));
            if (!unit.Schedule.IsOn(t))
            {
                unit.AwardLimit("limit of zero on spinning reserve when off", t, -Mw(regUp) - Mw(spin) - downMw, new(regUp, 1), new(spin, 1), new(regDown, 1));
                var (name, mostMw) = Offline(unit, t);
                unit.AwardLimit(name, t, mostMw - Mw(nonSpin), new Use(nonSpin, 1));
                continue;
            }

            var floorMw = resource.Type == ResourceType.Generator ? resource.PminMw : Math.Min(0, unit.Terms.MinMw[t]);
            unit.AwardLimit("capacity", t, Math.Max(floorMw, unit.Terms.Capacity(t)) - mw - upMw, new(unit.Energy(t), 1), new(regUp, 1), new(spin, 1), new(nonSpin, 1));
            unit.AwardLimit("room to regulate down", t, mw - downMw - floorMw, new(unit.Energy(t), -1), new(regDown, 1));
            unit.AwardLimit("ten-minute ramp", t, minutes * resource.RampUpMwPerMinute - upMw, new(regUp, 1), new(spin, 1), new(nonSpin, 1));
            unit.AwardLimit("ten-minute ramp", t, minutes * resource.RampDownMwPerMinute - downMw, new Use(regDown, 1));
        }
    }

    public static double Mw(Quantity? award) => award?.Mw ?? 0;

    /// <summary>How long a unit has been on, or off, at the start of an interval; zero in the interval that it changes.</summary>
    public static double MinutesInState(ResourcePosition unit, int t)
    {
        var since = t;
        while (since >= 0 && UnitLimits.WasOn(unit, since) == unit.Schedule.IsOn(t))
            since--;
        return since >= 0 ? (t - since) * unit.Run.Minutes : unit.Terms.Initial.MinutesInState + t * unit.Run.Minutes;
    }

    private static (string Name, double Mw) Offline(ResourcePosition unit, int t)
    {
        var (resource, minutesLeft) = (unit.Resource, unit.Run.Rules.ReserveMin - unit.Resource.StartMinutes);
        return MinutesInState(unit, t) < resource.MinDownMinutes ? ("limit of zero on non-spin in its minimum down time", 0)
            : minutesLeft < 0 || unit.Terms.Commitment![t] == Commitment.Outage ? ("limit of zero on non-spin when it cannot start in time", 0)
            : ("ten-minute start", Math.Min(unit.Terms.Capacity(t), resource.PminMw + (minutesLeft == 0 ? 0 : minutesLeft * resource.RampUpMwPerMinute)));
    }
}
