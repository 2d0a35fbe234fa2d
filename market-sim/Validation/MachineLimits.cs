using static MarketSim.Validation.ReserveLimits;

namespace MarketSim.Validation;

/// <summary>The limits of particular machines, given the choices that the pricing run holds fixed, and the operator's instructions.</summary>
internal static class MachineLimits
{
    private const double Near = AuditedRun.MwTolerance;

    public static void Add(ResourcePosition unit)
    {
        for (var t = 0; t < unit.Run.Intervals; t++)
        {
            if (!unit.Schedule.IsOn(t))
                continue;
            AddBand(unit, t);
            AddRegulation(unit, t);
            AddConfiguration(unit, t);
            if (unit.Terms is { InstructedMinMw: { } least, InstructedMaxMw: { } most })
            {
                unit.StrainableLimit("instruction", t, unit.Schedule.Mw[t] - least[t], new Use(unit.Energy(t), -1));
                unit.StrainableLimit("instruction", t, most[t] - unit.Schedule.Mw[t], new Use(unit.Energy(t), 1));
            }
        }
        foreach (var budget in unit.Terms.Budgets ?? [])
            AddBudget(unit, budget);
    }

    /// <summary>The minutes that its ramp curve needs between two outputs must fit the interval.</summary>
    public static void AddCurve(ResourcePosition unit, int t, double fromMw, bool forced)
    {
        var (bands, toMw) = (unit.Resource.RampCurve, unit.Schedule.IsOn(t) ? unit.Schedule.Mw[t] : 0);
        fromMw = UnitLimits.WasOn(unit, t) ? fromMw : 0;
        foreach (var sign in forced ? [1] : (int[])[1, -1])
        {
            double Rate(RampBand band) => sign > 0 ? band.UpMwPerMinute : band.DownMwPerMinute;
            double MinutesPerMw(int at) => at < 0 ? 0 : 1 / Rate(BandAt(unit, at));
            var minutes = sign * bands.Sum(band => (Math.Clamp(toMw, band.FromMw, band.ToMw) - Math.Clamp(fromMw, band.FromMw, band.ToMw)) / Rate(band));

            // Scaled to MW of the slower band, so that the tolerance means what it does elsewhere.
            var scale = 1 / Math.Max(1e-3, Math.Max(MinutesPerMw(t), MinutesPerMw(t - 1)));
            unit.Limit("ramp curve", t, scale * (unit.Run.Minutes - minutes), new(unit.Energy(t), sign * scale * MinutesPerMw(t)), new(unit.Energy(t - 1), -sign * scale * MinutesPerMw(t - 1)));
        }
    }

    /// <summary>What a unit that is off gives on its way to or from minimum load.</summary>
    public static double RampingMw(ResourcePosition unit, int t)
    {
        var (resource, periods, terms) = (unit.Resource, unit.Run.Case.Periods, unit.Terms);
        if (resource.StartupRampMinutes + resource.ShutdownRampMinutes == 0)
            return 0;
        var (next, first) = (t, t);
        while (next < periods.Length && !unit.Schedule.IsOn(next))
            next++;
        while (first > 0 && !unit.Schedule.IsOn(first - 1))
            first--;

        var startsAt = terms.Commitment.AsSpan(t..next).Contains(Commitment.Outage) ? null : next < periods.Length ? periods[next].Start : terms.StartsAt;
        var stoppedGently = !terms.Commitment.AsSpan(first..(t + 1)).Contains(Commitment.Outage) && (UnitLimits.WasOn(unit, first) || terms.Initial.Mw > 0);
        return (startsAt is { } start ? resource.RampingMw(resource.StartupRampMinutes, start - periods[t].End, unit.Run.Minutes) : 0)
            + (stoppedGently ? resource.RampingMw(resource.ShutdownRampMinutes, MinutesInState(unit, t), unit.Run.Minutes) : 0);
    }

    private static RampBand BandAt(ResourcePosition unit, int t) => unit.Resource.RampCurve[Math.Min(unit.Schedule.Band![t], unit.Resource.RampCurve.Length - 1)];

    /// <summary>A unit that the meters find inside a region, with no direction, is on its way up.</summary>
    private static int InitialCrossing(UnitState initial, RampBand band) => initial.Mw > band.FromMw + 1e-6 && initial.Mw < band.ToMw - 1e-6 ? initial.Crossing < 0 ? -1 : 1 : 0;

    private static void AddBand(ResourcePosition unit, int t)
    {
        if (unit.Schedule.Band is null)
            return;
        var (band, mw, energy) = (BandAt(unit, t), unit.Schedule.Mw[t], unit.Energy(t));
        var (crossing, crossed) = (unit.Schedule.Crossing?[t] ?? 0, t > 0 ? unit.Schedule.Crossing?[t - 1] ?? 0 : InitialCrossing(unit.Terms.Initial, band));
        var lowMw = unit.Schedule.Band[t] == unit.Resource.RampCurve.Length ? band.ToMw : band.FromMw;
        unit.Limit("ramp band", t, mw - lowMw, new Use(energy, -1));
        unit.StrainableLimit(band.Forbidden ? "forbidden region" : "ramp band", t, (band.Forbidden && crossing == 0 ? lowMw : band.ToMw) - mw, new Use(energy, 1));

        // Once inside a forbidden region it goes on at full speed.
        if (band.Forbidden && crossing != 0 && crossing == crossed && (t > 0 ? unit.Schedule.Mw[t - 1] : unit.Terms.Initial.Mw) is { } beforeMw && beforeMw > band.FromMw - Near && beforeMw < band.ToMw + Near)
            unit.StrainableLimit("crossing rate", t, crossing * (mw - beforeMw) - band.UpMwPerMinute * unit.Run.Minutes, new(energy, -crossing), new(unit.Energy(t - 1), crossing));
    }

    private static void AddRegulation(ResourcePosition unit, int t)
    {
        var (up, down, mw) = (unit[Product.RegUp, t], unit[Product.RegDown, t], unit.Schedule.Mw[t]);
        if (unit.Resource.Regulation is not { } limits || (up ?? down) is null)
            return;
        var regulating = unit.Schedule.Regulating![t];
        var mostMw = regulating ? Math.Min(limits.MaxMw - limits.MinMw, limits.RampMwPerMinute * unit.Run.Rules.ReserveMin) : 0;
        unit.AwardLimit("regulation ramp", t, mostMw - Mw(up), new Use(up, 1));
        unit.AwardLimit("regulation ramp", t, mostMw - Mw(down), new Use(down, 1));
        if (!regulating)
            return;
        unit.StrainableLimit("regulation range", t, limits.MaxMw - mw - Mw(up), new(unit.Energy(t), 1), new(up, 1));
        unit.StrainableLimit("regulation range", t, mw - Mw(down) - limits.MinMw, new(unit.Energy(t), -1), new(down, 1));
    }

    private static void AddConfiguration(ResourcePosition unit, int t)
    {
        if (unit.Schedule.Configuration is not { } chosen)
            return;
        var (stage, mw) = (unit.Resource.Configurations[Math.Max(0, chosen[t])], unit.Schedule.Mw[t]);
        Quantity?[] up = [unit[Product.RegUp, t], unit[Product.Spin, t], unit[Product.FlexUp, t], unit[Product.NonSpin, t]], down = [unit[Product.RegDown, t], unit[Product.FlexDown, t]];
        unit.StrainableLimit("configuration's range", t, stage.PmaxMw - mw - up.Sum(Mw), [new(unit.Energy(t), 1), .. up.Select(award => new Use(award, 1))]);
        unit.StrainableLimit("configuration's range", t, mw - down.Sum(Mw) - stage.PminMw, [new(unit.Energy(t), -1), .. down.Select(award => new Use(award, 1))]);

        // Dispatch takes the configuration as it is given.
        var before = !UnitLimits.WasOn(unit, t) ? -1 : t > 0 ? chosen[t - 1] : unit.Terms.Initial.Configuration ?? chosen[t];
        if (unit.Run.Case.Market != Market.Rtd && before != chosen[t] && (before < 0 ? chosen[t] != 0 : !Array.Exists(unit.Resource.Transitions, move => (move.From, move.To) == (before, chosen[t]))))
            unit.IsAt($"transitions, in moving to {stage.Name},", t, -mw);
    }

    private static void AddBudget(ResourcePosition unit, DailyBudget budget)
    {
        var (intervals, hours) = (Enumerable.Range(budget.First, budget.Last - budget.First + 1).ToList(), unit.Run.Hours);
        var usedMw = intervals.Sum(t => unit.Schedule.Mw[t]);
        Use[] Uses(int sign) => [.. intervals.Select(t => new Use(unit.Energy(t), sign))];
        unit.StrainableLimit("daily energy limit", budget.Last, budget.MaxMwh / hours - usedMw, Uses(1));
        if (budget.MinMwh > 0)
            unit.StrainableLimit("daily energy minimum", budget.Last, usedMw - budget.MinMwh / hours, Uses(-1));
        if (budget.Target is { } target)
            unit.Target("daily energy limit", budget.Last, target.Mwh / hours - usedMw, target.Price, Uses(1));
        if (intervals.Exists(t => unit.Terms.Commitment?[t] == Commitment.Free && unit.Schedule.IsOn(t) && !UnitLimits.WasOn(unit, t)))
            unit.StrainableLimit("daily limit on starts", budget.Last, budget.MaxStarts - intervals.Count(t => unit.Schedule.IsOn(t) && !UnitLimits.WasOn(unit, t)));
    }
}
