namespace MarketSim.Clearing.Cases;

/// <summary>What a real-time commitment run may do with each unit, before the machine's own limits have their say.</summary>
/// <param name="instructedAt">The minute at which this run's instructions go out.</param>
/// <param name="shortTerm">Whether this is the short-term commitment, which alone decides for medium-start units.</param>
internal sealed class RealTimeCommitment(Scenario scenario, CaseBuilder builder, DayAheadPlan plan, double instructedAt, bool shortTerm)
{
    private readonly Period[] periods = builder.Periods;
    private readonly Timeline timeline = new(scenario);

    /// <summary>Earlier commitments bind. Outside them a fast unit is free, given its notice, and a slow one is off.</summary>
    public ResourceCase Apply(int r, Resource unit, ResourceCase wanted)
    {
        var (fast, decided) = (unit.StartMinutes <= scenario.Rules.FastStartMin, shortTerm && timeline.IsMediumStart(unit));

        // The short-term commitment's first hour is already under way.
        var openFrom = decided ? periods[0].Start + 60 : periods[0].Start;
        var running = decided ? plan.IsOn(r, openFrom - 1) : wanted.Initial.On == true;
        var wishes = periods.Select((period, t) => OperatorLimits.Wish(builder.Events, r, unit, period) ?? DayAheadCase.Wish(unit, wanted.Offers[t]) switch
        {
            _ when IsBound(period) || period.Start == wanted.Initial.StartsAt => Commitment.On,
            Commitment.Free when !(fast || decided) || period.Start < openFrom => Commitment.Off,
            Commitment.Free when !running && (IsTooSoon(period) || builder.Events.Has(r, EventKind.BlockCommitment, period)) => Commitment.Off,
            var wish => wish,
        }).ToArray();

        var (end, endsOn) = (periods[^1].End, wishes[^1] == Commitment.On);
        var nextStart = endsOn ? null : plan.Next(r, on: true, end);
        var lastBound = Array.FindLastIndex(wishes, wish => wish != Commitment.Free);
        return wanted with
        {
            Commitment = wishes,
            Configuration = unit.Configurations.Length == 0 ? null : builder.ByInterval(period => plan.Ruc(period.Start) is var ruc ? ruc.Schedules[r].Configuration![ruc.Case.IntervalAt(period.Start)] : -1),
            NoStopFrom = nextStart - unit.MinDownMinutes + 1e-6 is { } from ? Math.Max(from, lastBound < 0 ? periods[0].Start : periods[lastBound].End) : null,
            StartsAt = unit.StartupRampMinutes > 0 ? nextStart : null,
            StopsAt = !fast && !decided && endsOn && plan.IsOn(r, end - 1) && !unit.MustRun && !wanted.Offers[^1].IsSelfScheduled() ? plan.Next(r, on: false, end) : null,
        };

        bool IsTooSoon(Period period) => period.Start < instructedAt + unit.StartMinutes;

        // Its own earlier plan binds the short-term commitment only where it is too late to change.
        bool IsBound(Period period) => decided && period.Start >= openFrom && (running || !IsTooSoon(period)) ? plan.Ruc(period.Start).IsOnAt(r, period.Start) : plan.IsOn(r, period.Start);
    }
}
