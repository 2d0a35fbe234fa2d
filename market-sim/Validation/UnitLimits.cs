namespace MarketSim.Validation;

/// <summary>Limits on energy that reach from one interval to the next: ramps, starts and stops, and flat blocks.</summary>
internal static class UnitLimits
{
    public static void Add(ResourcePosition unit)
    {
        var mw = unit.Schedule.Mw;
        for (var t = 0; t < mw.Length; t++)
        {
            if (unit.Resource is { Type: ResourceType.Generator, IsBlockLoaded: false })
                AddRamps(unit, t);
            if (unit.Terms.SameAsPrevious?[t] == true)
            {
                unit.Limit("flat schedule", t, mw[t - 1] - mw[t], new(unit.Energy(t), 1), new(unit.Energy(t - 1), -1));
                unit.Limit("flat schedule", t, mw[t] - mw[t - 1], new(unit.Energy(t), -1), new(unit.Energy(t - 1), 1));
            }
        }
    }

    /// <summary>Whether the unit was on before an interval.</summary>
    public static bool WasOn(ResourcePosition unit, int t) =>
        t > 0 ? unit.Schedule.IsOn(t - 1) : unit.Schedule.On is null || (unit.Terms.Initial.On ?? unit.Schedule.IsOn(0));

    private static void AddRamps(ResourcePosition unit, int t)
    {
        var (resource, minutes) = (unit.Resource, unit.Run.Minutes);
        var (on, wasOn, mw) = (unit.Schedule.IsOn(t), WasOn(unit, t), unit.Schedule.Mw[t]);
        var beforeMw = t > 0 ? unit.Schedule.Mw[t - 1] : unit.Terms.Initial.Mw;
        var curved = resource.RampCurve.Length > 0;
        var (upMw, downMw) = curved ? (double.PositiveInfinity, double.PositiveInfinity) : (resource.RampUpMwPerMinute * minutes, resource.RampDownMwPerMinute * minutes);
        var forcedMw = unit.Terms.ForcedDropMw?[t] ?? 0;
        var (now, before) = (unit.Energy(t), unit.Energy(t - 1));

        if (curved && (on || wasOn) && beforeMw is { } fromMw)
            MachineLimits.AddCurve(unit, t, fromMw, forcedMw > 0);
        if (on && !wasOn)
        {
            var (heldMw, held) = Sharing(unit, t);
            unit.Limit("start-up limit", t, Math.Min(resource.StartLimitMw(minutes), resource.PminMw + upMw) - mw - heldMw, [new(now, 1), .. held]);
        }
        else if (!on && wasOn && beforeMw is { } lastMw)
        {
            var (heldMw, held) = Sharing(unit, t - 1);
            unit.Limit("shut-down limit", t, resource.StopLimitMw(minutes) + forcedMw - lastMw - heldMw, [new(before, 1), .. held]);
            unit.Limit("shut-down limit", t, resource.PminMw + downMw + forcedMw - lastMw, new Use(before, 1));
        }
        else if (on && beforeMw is { } previousMw)
        {
            var (heldMw, held) = Sharing(unit, t);
            if (held.Length > 0)
                unit.Limit("ramp", t, previousMw + upMw - mw - heldMw, [new(now, 1), new(before, -1), .. held]);
            else
                unit.Limit("ramp", t, previousMw + upMw - mw, new(now, 1), new(before, -1));
            unit.Limit("ramp", t, mw - previousMw + downMw + forcedMw, new(now, -1), new(before, 1));
        }
    }

    /// <summary>The reserve that, under <c>reserves_share_ramp</c>, counts against the same limits as energy.</summary>
    private static (double Mw, Use[] Uses) Sharing(ResourcePosition unit, int t) => t < 0 || !unit.Run.Rules.ReservesShareRamp ? (0, [])
        : (unit.Schedule.Award(Product.RegUp, t) + unit.Schedule.Award(Product.Spin, t), [new(unit[Product.RegUp, t], 1), new(unit[Product.Spin, t], 1)]);
}
