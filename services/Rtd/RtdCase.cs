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

    /// <summary>The RTUC run that binds now, and the latest one, which gives the look-ahead.</summary>
    private readonly MarketResult current, latest;

    public RtdCase(Scenario scenario, int interval, IMessages inputs)
    {
        (this.scenario, this.interval, this.inputs) = (scenario, interval, inputs);
        var timeline = new Timeline(scenario);
        builder = new(scenario, Market.Rtd, timeline.RtdHorizon(interval), timeline.RtdRunAt(interval), ForecastStage.Rtd);
        meters = inputs.Find<Metered>(Timeline.LastMeterBy(timeline.RtdRunAt(interval)))?.Meters;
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

    public ClearingCase Build() => builder.Case(Resource, 0, 1, buysReserves: false);

    private MarketResult Rtuc(int minute) => minute < current.Case.Periods[0].End ? current : latest;

    private ResourceCase Resource(int r, Resource resource)
    {
        if (resource.Type == ResourceType.Load)
            return builder.ForecastLoad(r, Rtuc);

        var held = builder.Held((product, period) => Rtuc(period.Start).AwardAt(r, product, period.Start));
        if (!resource.IsPlant)
            return builder.Fixed(r, period => Rtuc(period.Start).MwAt(r, period.Start)) with { HeldMw = held };

        var end = builder.Periods[^1].End;
        return builder.Offered(r, new()
        {
            Initial = builder.Events.Correct(r, State(r, resource), interval * 5),
            Offers = builder.ByInterval(period => Rtuc(period.Start).OfferAt(r, period.Start)),
            Commitment = resource.NeedsCommitment ? builder.ByInterval(period => Rtuc(period.Start).IsOnAt(r, period.Start) ? Commitment.On : Commitment.Off) : null,
            StopsAt = resource.NeedsCommitment && Rtuc(end - 1).IsOnAt(r, end - 1) ? PlannedStop(r, end) : null,
            HeldMw = held,
            Target = resource.Storage is null ? null : new DayAheadPlan(scenario, interval * 5, inputs).Target(r, end),
        });
    }

    private int? PlannedStop(int r, int from) =>
        latest.Case.Periods.Where((period, t) => period.Start >= from && !latest.Schedules[r].IsOn(t)).Select(period => (int?)period.Start).FirstOrDefault()
        ?? latest.Case.Resources[r].StopsAt;

    private UnitState State(int r, Resource resource) => interval == 0 ? resource.Initial : Handoff.WithMeters(
        Handoff.StateAfter(inputs.Get<Dispatched>(interval - 1).Result, r, 0), resource, r, meters, interval * 5,
        minute => inputs.Get<Dispatched>(minute / 5).Result.MwAt(r, minute));
}
