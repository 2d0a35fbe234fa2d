namespace MarketSim.Clearing.Cases;

/// <summary>The state in which one market run leaves a resource for the next.</summary>
internal static class Handoff
{
    /// <summary>The state at the end of interval <paramref name="last"/>. Being on comes from the commitment, never from the MW.</summary>
    public static UnitState StateAfter(MarketResult result, int resource, int last)
    {
        var (schedule, initial, minutes) = (result.Schedules[resource], result.Case.Resources[resource].Initial, result.Case.Periods[0].Minutes);
        var state = new UnitState { Mw = schedule.Mw[last], StoredMwh = schedule.StoredMwh?[last] ?? initial.StoredMwh };
        if (schedule.On is not { } on)
            return state;

        var first = last;
        while (first > 0 && on[first - 1] == on[last])
            first--;
        var before = first == 0 && (initial.On ?? on[0]) == on[0] ? initial.MinutesInState : 0;
        return state with { On = on[last], MinutesInState = before + (last - first + 1) * minutes };
    }

    /// <summary>
    /// Corrects a planned state with the latest meters: output to what the ramp can reach from the metered level, and
    /// stored energy to the metered amount plus what has been scheduled since.
    /// </summary>
    /// <param name="scheduledMw">The schedule in force at a minute between the meters and now.</param>
    public static UnitState WithMeters(UnitState state, Resource unit, int resource, Meters? meters, int now, Func<int, double> scheduledMw)
    {
        if (meters is null)
            return state;
        if (unit.Storage is { } storage)
        {
            var storedMwh = meters.StoredMwh[resource];
            for (var minute = meters.Period.End; minute < now; minute += 5)
                storedMwh += storage.ChangeMwh(scheduledMw(minute), 5 / 60.0);
            return state with { StoredMwh = Math.Clamp(Rounding.Figure(storedMwh), storage.MinMwh, storage.MaxMwh) };
        }

        var minutes = now - meters.Period.End;
        var ranThroughout = state.On != false && meters.On[resource] && state.MinutesInState > minutes;
        if (unit.Type != ResourceType.Generator || !ranThroughout || state.Mw is not { } plannedMw)
            return state;
        var meteredMw = meters.Mw[resource] - meters.RegulationMw[resource];
        var (down, up) = minutes == 0 ? (0, 0) : (unit.RampDownMwPerMinute * minutes, unit.RampUpMwPerMinute * minutes);
        var reachedMw = Math.Clamp(plannedMw, meteredMw - down, meteredMw + up);
        return Math.Abs(reachedMw - plannedMw) < 1e-5 ? state : state with { Mw = Rounding.Figure(reachedMw) };
    }
}
