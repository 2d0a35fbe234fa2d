namespace MarketSim.Validation;

/// <summary>The room that reserve awards need, beside energy and within ten minutes of ramp.</summary>
internal static class ReserveLimits
{
    public static void Add(ResourcePosition unit)
    {
        for (var t = 0; t < unit.Run.Intervals; t++)
        {
            var (regUp, spin, nonSpin, regDown) = (unit[Product.RegUp, t], unit[Product.Spin, t], unit[Product.NonSpin, t], unit[Product.RegDown, t]);
            var (flexUp, flexDown) = (unit[Product.FlexUp, t], unit[Product.FlexDown, t]);
            AddReliability(unit, t, [regUp, spin, nonSpin, flexUp]);
            if ((regUp ?? spin ?? nonSpin ?? regDown ?? flexUp ?? flexDown) is null)
                continue;

            var (resource, minutes, mw) = (unit.Resource, unit.Run.Rules.ReserveMin, unit.Resource.IsBlockLoaded ? unit.Resource.PmaxMw : unit.Schedule.Mw[t]);
            var (upMw, downMw) = (Mw(regUp) + Mw(spin) + Mw(nonSpin), Mw(regDown));
            if (!unit.Schedule.IsOn(t))
            {
                unit.AwardLimit("limit of zero on spinning reserve when off", t, -Mw(regUp) - Mw(spin) - downMw - Mw(flexUp) - Mw(flexDown),
                    new(regUp, 1), new(spin, 1), new(regDown, 1), new(flexUp, 1), new(flexDown, 1));
                var (name, mostMw) = Offline(unit, t);
                unit.AwardLimit(name, t, mostMw - Mw(nonSpin), new Use(nonSpin, 1));
                continue;
            }

            var energy = resource.IsBlockLoaded ? null : unit.Energy(t);
            var floorMw = resource.Type == ResourceType.Generator ? resource.PminMw : Math.Min(0, unit.Terms.MinMw[t]);
            unit.AwardLimit("capacity", t, Math.Max(floorMw, unit.Terms.Capacity(t)) - mw - upMw - Mw(flexUp),
                new(energy, 1), new(regUp, 1), new(spin, 1), new(nonSpin, 1), new(flexUp, 1));
            unit.AwardLimit("room to move down", t, mw - downMw - Mw(flexDown) - floorMw, new(energy, -1), new(regDown, 1), new(flexDown, 1));
            unit.AwardLimit("ten-minute ramp", t, minutes * resource.RampUpMwPerMinute - upMw, new(regUp, 1), new(spin, 1), new(nonSpin, 1));
            unit.AwardLimit("ten-minute ramp", t, minutes * resource.RampDownMwPerMinute - downMw, new Use(regDown, 1));
            AddFlexibleRamp(unit, t, 1, flexUp, resource.RampUpMwPerMinute, regUp, spin);
            AddFlexibleRamp(unit, t, -1, flexDown, resource.RampDownMwPerMinute, regDown, null);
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

    private static void AddReliability(ResourcePosition unit, int t, Quantity?[] upward)
    {
        if (unit[Product.Ruc, t] is not { } award)
            return;

        var (on, standbyMw) = (unit.Schedule.IsOn(t), unit.Terms.StandbyMw?[t] ?? 0);
        var roomMw = on ? unit.Terms.Capacity(t) - (unit.Resource.IsBlockLoaded ? unit.Resource.PmaxMw : unit.Schedule.Mw[t]) : Math.Max(standbyMw, Offline(unit, t).Mw);
        unit.AwardLimit("capacity", t, Math.Max(0, roomMw) - upward.Sum(Mw) - award.Mw, [new(unit.Resource.IsBlockLoaded ? null : unit.Energy(t), 1), new(award, 1), .. upward.Select(other => new Use(other, 1))]);
        unit.AwardLimit(on ? "hour of ramp" : "limit on capacity when off", t, (on ? unit.Resource.RampUpMwPerMinute * unit.Run.Minutes : standbyMw) - award.Mw, new Use(award, 1));
    }

    private static void AddFlexibleRamp(ResourcePosition unit, int t, int sign, Quantity? flex, double rate, Quantity? regulation, Quantity? spin)
    {
        var (run, resource) = (unit.Run, unit.Resource);
        if (flex is null)
            return;
        if (!run.Case.IsRealTime)
        {
            unit.AwardLimit("fifteen-minute ramp", t, rate * Math.Max(run.Rules.FlexMin, run.Rules.ReserveMin) - flex.Mw - Mw(regulation) - Mw(spin), new(flex, 1), new(regulation, 1), new(spin, 1));
            return;
        }

        unit.AwardLimit("ramp", t, rate * run.Minutes - flex.Mw, new Use(flex, 1));
        if (t + 1 == run.Intervals || resource is not { Type: ResourceType.Generator, RampCurve: [], IsBlockLoaded: false })
            return;
        var movementMw = Math.Max(resource.PminMw, unit.Schedule.Mw[t + 1]) - unit.Schedule.Mw[t];
        unit.AwardLimit("ramp", t, rate * run.Minutes + (sign < 0 ? unit.Terms.ForcedDropMw?[t + 1] ?? 0 : 0) - flex.Mw - sign * movementMw,
            new(flex, 1), new(unit.Energy(t + 1), sign), new(unit.Energy(t), -sign));
    }

    private static (string Name, double Mw) Offline(ResourcePosition unit, int t)
    {
        var (resource, minutesLeft) = (unit.Resource, unit.Run.Rules.ReserveMin - unit.Resource.StartMinutes);
        return MinutesInState(unit, t) < resource.MinDownMinutes ? ("limit of zero on non-spin in its minimum down time", 0)
            : minutesLeft < 0 || unit.Terms.Commitment![t] == Commitment.Outage ? ("limit of zero on non-spin when it cannot start in time", 0)
            : ("ten-minute start", Math.Min(unit.Terms.Capacity(t), resource.PminMw + (minutesLeft == 0 ? 0 : minutesLeft * resource.RampUpMwPerMinute)));
    }
}
