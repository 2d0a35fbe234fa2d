namespace MarketSim.Clearing.Cases;

/// <summary>The state in which one market run leaves a resource for the next.</summary>
internal static class Handoff
{
    /// <summary>The state at the end of interval <paramref name="last"/>. Being on comes from the commitment, never from the MW.</summary>
    public static UnitState StateAfter(MarketResult result, int resource, int last)
    {
        var (schedule, initial, minutes) = (result.Schedules[resource], result.Case.Resources[resource].Initial, result.Case.Periods[0].Minutes);
        var state = new UnitState
        {
            Mw = schedule.Mw[last],
            StoredMwh = schedule.StoredMwh?[last] ?? initial.StoredMwh,
            Crossing = schedule.Crossing?[last] ?? 0,
            MwhToday = result.Case.Resources[resource].Budgets is null ? 0 : initial.MwhToday + schedule.Mw.Take(last + 1).Sum() * minutes / 60,
        };
        if (schedule.On is not { } on)
            return state;

        var stage = schedule.Configuration;
        return state with
        {
            On = on[last],
            MinutesInState = MinutesAlike(on, initial.On ?? on[0], initial.MinutesInState),
            StartsToday = initial.StartsToday + Enumerable.Range(0, last + 1).Count(t => on[t] && !(t > 0 ? on[t - 1] : initial.On ?? true)),
            Configuration = stage?[last] is >= 0 and var current ? current : null,
            MinutesInConfiguration = stage is null ? 0 : MinutesAlike(stage, initial.Configuration ?? (initial.On == false ? -1 : stage[0]), initial.MinutesInConfiguration),
        };

        double MinutesAlike<T>(T[] states, T before, double minutesBefore) where T : IEquatable<T>
        {
            var first = last;
            while (first > 0 && states[first - 1].Equals(states[last]))
                first--;
            return (first == 0 && before.Equals(states[0]) ? minutesBefore : 0) + (last - first + 1) * minutes;
        }
    }

    /// <summary>
    /// Corrects a planned state with the latest meters: output to what the ramp can reach from the metered level, and
    /// stored energy and the day's energy to the metered amount plus what has been scheduled since.
    /// </summary>
    /// <param name="today">The trading day so far, up to the run's first interval.</param>
    /// <param name="scheduledMw">The schedule in force at a minute between the meters and now.</param>
    public static UnitState WithMeters(UnitState state, Resource unit, int resource, Meters? meters, Period today, Func<int, double> scheduledMw)
    {
        if (meters is null)
            return state;
        var now = today.End;
        if (unit.Daily is not null)
        {
            var since = Math.Max(today.Start, meters.Period.End);
            var meteredMwh = meters.Period.Start >= today.Start ? meters.MwhToday![resource] : 0;
            state = state with { MwhToday = Rounding.Figure(meteredMwh + Period.Range(since / 5, (now - since) / 5, 5).Sum(slot => scheduledMw(slot.Start) * slot.Hours)) };
        }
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
        var reachedMw = Math.Clamp(plannedMw, unit.FallFrom(meteredMw, minutes), unit.RiseFrom(meteredMw, minutes));
        return Math.Abs(reachedMw - plannedMw) < 1e-5 ? state : state with { Mw = Rounding.Figure(reachedMw) };
    }
}
