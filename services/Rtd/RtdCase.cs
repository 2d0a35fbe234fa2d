using MarketSim.Clearing.Cases;

namespace MarketSim.Services.Rtd;

/// <summary>The five-minute dispatch problem. It starts from the last dispatch, corrected by the meters.</summary>
internal sealed class RtdCase
{
    private readonly Scenario scenario;
    private readonly int interval;
    private readonly IMessages inputs;
    private readonly CaseBuilder builder;
    private readonly Meters? meters;
    private readonly DayAheadPlan plan;

    /// <summary>The RTUC run that binds now, and the latest one, which gives the look-ahead.</summary>
    private readonly MarketResult current, latest;

    public RtdCase(Scenario scenario, int interval, IMessages inputs)
    {
        (this.scenario, this.interval, this.inputs) = (scenario, interval, inputs);
        var timeline = new Timeline(scenario);
        builder = new(scenario, Market.Rtd, timeline.RtdHorizon(interval), timeline.RtdRunAt(interval), ForecastStage.Rtd);
        meters = inputs.Find<Metered>(Timeline.LastMeterBy(timeline.RtdRunAt(interval)))?.Meters;
        plan = new(scenario, interval * 5, inputs);
        current = inputs.Get<FifteenMinuteCleared>(interval / 3).Result;
        latest = inputs.Find<FifteenMinuteCleared>(interval / 3 + 1)?.Result ?? current;
    }

    public static IEnumerable<MessageKey> Inputs(Scenario scenario, int interval)
    {
        var timeline = new Timeline(scenario);
        var meter = Timeline.LastMeterBy(timeline.RtdRunAt(interval));
        return
        [
            .. MessageKey.Range<FifteenMinuteCleared>(interval / 3, Math.Min(interval / 3 + 1, timeline.FmmIntervals - 1)),
            .. DayAheadPlan.Inputs(scenario, interval * 5),
            .. MessageKey.Range<Metered>(meter, meter),
            .. MessageKey.Range<Dispatched>(Math.Min(meter + 1, interval - 1), interval - 1),
        ];
    }

    public ClearingCase Build() => Sufficiency.Inherit(builder.Case(Resource, 0, 1), [current, latest]) with { ReservesReleased = IsReleased(builder.Periods[0]) };

    private MarketResult Rtuc(int minute) => minute < current.Case.Periods[0].End ? current : latest;

    private bool IsReleased(Period period) => builder.Events.ReleasesReserves(period, scenario.Rules);

    private ResourceCase Resource(int r, Resource resource)
    {
        if (resource.Type == ResourceType.Load)
            return builder.ForecastLoad(r, Rtuc);

        var held = (current.Schedules[r].AwardMw ?? latest.Schedules[r].AwardMw) is null ? null : builder.Held((product, period) =>
            Rtuc(period.Start).AwardAt(r, product, period.Start) is > 0 and var mw && !(product is Product.Spin or Product.NonSpin && IsReleased(period)) ? mw : 0);
        if (!resource.IsPlant)
            return builder.Fixed(r, period => Rtuc(period.Start).MwAt(r, period.Start)) with { HeldMw = held };

        var (end, state) = (builder.Periods[^1].End, builder.Events.Correct(r, State(r, resource), interval * 5));
        var endsOn = Rtuc(end - 1).IsOnAt(r, end - 1);
        return builder.Offered(r, OperatorLimits.Apply(builder, r, new()
        {
            Initial = state,
            Offers = builder.ByInterval(period => Rtuc(period.Start).OfferAt(r, period.Start)),
            Commitment = resource.NeedsCommitment ? builder.ByInterval(period => Rtuc(period.Start).IsOnAt(r, period.Start) ? Commitment.On : Commitment.Off) : null,
            Configuration = resource.Configurations.Length == 0 ? null
                : builder.ByInterval(period => Rtuc(period.Start).Schedules[r].Configuration![Rtuc(period.Start).Case.IntervalAt(period.Start)]),
            StopsAt = resource.NeedsCommitment && endsOn ? Planned(r, on: false, end) ?? latest.Case.Resources[r].StopsAt : null,
            StartsAt = resource.StartupRampMinutes > 0 && !endsOn ? Planned(r, on: true, end) ?? latest.Case.Resources[r].StartsAt : null,
            HeldMw = held,
            Target = resource.Storage is null ? null : plan.Target(r, end),
        }, state.Mw), plan);
    }

    /// <summary>The first minute, from one on, at which the latest RTUC run has a unit on, or off.</summary>
    private int? Planned(int r, bool on, int from) =>
        latest.Case.Periods.Where((period, t) => period.Start >= from && latest.Schedules[r].IsOn(t) == on).Select(period => (int?)period.Start).FirstOrDefault();

    private UnitState State(int r, Resource resource) => interval == 0 ? resource.Initial : Handoff.WithMeters(
        Handoff.StateAfter(inputs.Get<Dispatched>(interval - 1).Result, r, 0), resource, r, meters, builder.Today,
        minute => inputs.Get<Dispatched>(minute / 5).Result.MwAt(r, minute));
}
