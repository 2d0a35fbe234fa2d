namespace MarketSim.Validation.Checks;

/// <summary>Each run honours what earlier ones decided, and starts where the run before it ended, unless the plant could not.</summary>
internal sealed class HandoffCheck(AuditedRun run, IMessages earlier)
{
    private const double Near = AuditedRun.MwTolerance;

    private readonly TradingCalendar calendar = run.Scenario.Calendar;

    public void Test()
    {
        var market = run.Case.Market;
        foreach (var t in run.Case.Binding)
        {
            var minute = run.Case.Periods[t].Start;
            if (Result(market switch { Market.Ruc => Market.Ifm, Market.Hasp or Market.Fmm => Market.Ruc, Market.Rtd => Market.Fmm, _ => null }, minute) is { } committed)
                Commitments(t, committed, stopsBind: market == Market.Rtd);
            if (Result(market switch { Market.Ruc or Market.Hasp or Market.Fmm => Market.Ifm, Market.Rtd => Market.Fmm, _ => null }, minute) is { } awarded)
                Awards(t, awarded);
            if (market == Market.Fmm && Result(Market.Stuc, minute) is { } shortTerm)
                Commitments(t, shortTerm, stopsBind: false, new Timeline(run.Scenario).IsMediumStart);
            if (Result(market switch { Market.Fmm => Market.Hasp, Market.Rtd => Market.Fmm, _ => null }, minute) is { } scheduled)
                Interties(t, scheduled);
        }

        var before = run.Case.Periods[0].Start - 1;
        if ((market switch { Market.Ifm => Result(Market.Ruc, before) ?? Result(Market.Ifm, before), Market.Hasp or Market.Fmm => Result(Market.Fmm, before), Market.Rtd => Result(Market.Rtd, before), _ => null }) is { } previous)
            States(previous, before);
    }

    private MarketResult? Result(Market? market, int minute) => market is { } known ? earlier.ResultAt(known, calendar, minute) : null;

    private IEnumerable<(int Index, Resource Item)> Resources(Func<Resource, bool> which) => run.System.Resources.Index().Where(pair => which(pair.Item));

    private void Commitments(int t, MarketResult binding, bool stopsBind, Func<Resource, bool>? which = null)
    {
        foreach (var (r, resource) in Resources(which ?? (resource => resource.NeedsCommitment)))
        {
            var (unit, wanted) = (run.Position(r), binding.IsOnAt(r, run.Case.Periods[t].Start));
            if (unit.Schedule.IsOn(t) == wanted || !(wanted || stopsBind))
                continue;
            var minutes = ReserveLimits.MinutesInState(unit, t);
            var lastMw = t > 0 ? unit.Schedule.Mw[t - 1] : unit.Terms.Initial.Mw;
            var excused = wanted
                ? unit.Terms.Commitment![t] == Commitment.Outage || minutes < resource.MinDownMinutes || Had(r, t, EventKind.ExceptionalDispatchMax)
                : minutes < resource.MinUpMinutes || lastMw > Math.Min(resource.StopLimitMw(run.Minutes), resource.HighestToFallTo(resource.PminMw, run.Minutes));
            if (!excused)
                run.Error(AuditTest.Handoff, t, resource.Name, wanted ? 1 : 0, wanted ? 0 : 1, $"{binding.Market.Name()} has {resource.Name} {(wanted ? "on" : "off")}, and neither an outage, a minimum time nor its ramp explains the change.");
        }
    }

    private void Awards(int t, MarketResult binding)
    {
        var minute = run.Case.Periods[t].Start;
        foreach (var (r, resource) in Resources(resource => resource.Storage is null || run.Case.Market != Market.Ruc).Where(pair => binding.Schedules[pair.Index].AwardMw is not null))
        {
            var (terms, schedule) = (run.Case.Resources[r], run.Result.Schedules[r]);
            var noRoom = Products.Capacity.Sum(product => binding.AwardAt(r, product, minute)) > terms.Capacity(t) - terms.MinMw[t] + 1e-6;
            foreach (var product in Products.Reserves.Where(product => schedule.Award(product, t) < binding.AwardAt(r, product, minute) - Near))
            {
                var released = (run.Result.Intervals[t].Relaxed && terms.Held(product, t) >= binding.AwardAt(r, product, minute) - Near)
                    || (run.Case.ReservesReleased && product is Product.Spin or Product.NonSpin);
                if (!noRoom && !released && schedule.IsOn(t))
                    run.Error(AuditTest.Handoff, t, resource.Name, binding.AwardAt(r, product, minute), schedule.Award(product, t), $"{resource.Name} no longer holds its {product.Name()} award from {binding.Market.Name()}.");
            }
        }
    }

    private void Interties(int t, MarketResult binding)
    {
        foreach (var (r, resource) in Resources(resource => resource.IsIntertie && !(resource.QuarterHourly && run.Case.Market == Market.Fmm)))
        {
            var (scheduledMw, mw) = (binding.MwAt(r, run.Case.Periods[t].Start), run.Result.Schedules[r].Mw[t]);
            if (Math.Abs(mw - scheduledMw) > Near && !Had(r, t, EventKind.BlockIntertie) && !(Math.Abs(mw) < Math.Abs(scheduledMw) && HadOutage(r, run.Case.Periods[t].Start, run.Case.Periods[t].End)))
                run.Error(AuditTest.Handoff, t, resource.Name, scheduledMw, mw, $"{resource.Name} is not at the schedule that {binding.Market.Name()} gave it.");
        }
    }

    private void States(MarketResult previous, int minute)
    {
        var last = previous.Case.IntervalAt(minute);
        foreach (var (r, resource) in Resources(resource => resource.Type is ResourceType.Generator or ResourceType.Storage))
        {
            var (initial, schedule) = (run.Case.Resources[r].Initial, previous.Schedules[r]);
            if (HadOutage(r, int.MinValue, minute + 1) && (initial.On == false || initial.Mw < schedule.Mw[last]))
                continue;
            if (resource.NeedsCommitment && initial.On != schedule.IsOn(last))
                run.Error(AuditTest.Handoff, 0, resource.Name, null, null, $"{resource.Name} starts this run in another state than {previous.Market.Name()} left it.");
            else if (resource.NeedsCommitment && initial.MinutesInState != MinutesInState(previous, r, last))
                run.Error(AuditTest.Handoff, 0, resource.Name, MinutesInState(previous, r, last), initial.MinutesInState, $"{resource.Name}'s time on or off was not carried over.");
            else if (previous.Market == run.Case.Market && run.Case.IsRealTime && Math.Abs((initial.Mw ?? double.MaxValue) - schedule.Mw[last]) > Near && !IsWithinRampOfMeter(r, initial))
                run.Error(AuditTest.Handoff, 0, resource.Name, schedule.Mw[last], initial.Mw, $"{resource.Name} starts this run neither where the last one left it nor where its meter allows.");

            if (resource.Storage is { } store && ExpectedMwh(r, store, minute) is { } mwh && Math.Abs(mwh - initial.StoredMwh) > Near)
                run.Error(AuditTest.Handoff, 0, resource.Name, mwh, initial.StoredMwh, $"{resource.Name}'s stored energy was not carried over.");
        }
    }

    /// <summary>The latest meters that a real-time run could have read. HASP reads those of the RTUC run that shares its horizon.</summary>
    private Meters? LatestMeters() => earlier.Find<Metered>(Timeline.LastMeterBy(
        run.Case.Periods[0].Start - (run.Case.Market == Market.Rtd ? run.Rules.RtdLeadMin : run.Rules.RtucLeadMin)))?.Meters;

    /// <summary>Whether the starting output is just as far from the metered output as the ramp reaches.</summary>
    private bool IsWithinRampOfMeter(int r, UnitState initial)
    {
        if (LatestMeters() is not { } meters || initial.Mw is not { } mw)
            return false;
        var (resource, minutes, meteredMw) = (run.System.Resources[r], run.Case.Periods[0].Start - meters.Period.End, meters.Mw[r] - meters.RegulationMw[r]);
        return Math.Abs(mw - (mw > meteredMw ? resource.RiseFrom(meteredMw, minutes) : resource.FallFrom(meteredMw, minutes))) <= Near;
    }

    private double? ExpectedMwh(int r, StorageLimits store, int minute)
    {
        var market = run.Case.Market == Market.Hasp ? Market.Fmm : run.Case.Market;
        if (!run.Case.IsRealTime || LatestMeters() is not { } meters)
            return Result(market, minute) is { } previous ? previous.Schedules[r].StoredMwh![previous.Case.IntervalAt(minute)] : null;
        var since = Period.Range(meters.Period.End / 5, (minute + 1 - meters.Period.End) / 5, 5).Select(slot => Result(market, slot.Start)!.MwAt(r, slot.Start));
        return Math.Clamp(meters.StoredMwh[r] - since.Sum(mw => mw > 0 ? mw : mw * store.Efficiency) / 12, store.MinMwh, store.MaxMwh);
    }

    private static double MinutesInState(MarketResult result, int r, int last)
    {
        var (on, initial) = (result.Schedules[r].On!, result.Case.Resources[r].Initial);
        var same = on[..(last + 1)].Reverse().TakeWhile(each => each == on[last]).Count();
        return same * result.Case.Periods[0].Minutes + (same > last && (initial.On ?? on[0]) == on[0] ? initial.MinutesInState : 0);
    }

    private bool Had(int r, int t, EventKind kind) => Array.Exists(run.Scenario.Events, e =>
        e.Kind == kind && (e.Subject == r || e.Subject == run.System.Resources[r].WheelsWith) && e.Overlaps(new(run.Case.Periods[t].Hour * 60, 60)));

    private bool HadOutage(int r, int from, int to) => Array.Exists(run.Scenario.Events, e =>
        e is { SubjectType: SubjectType.Resource, Kind: EventKind.Outage or EventKind.Derate } && e.Subject == r && e.KnownAt <= run.Case.RunAt && e.Start < to && e.End > from);
}
