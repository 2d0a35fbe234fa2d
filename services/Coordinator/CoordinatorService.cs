namespace MarketSim.Services.Coordinator;

/// <summary>The market clock: closes bids when they are due, and ends each day and the run.</summary>
internal sealed class CoordinatorService : IMarketService
{
    private static readonly MessageKey Bids = MessageKey.Of<BidsSubmitted>();

    public string Name => "coordinator";

    public IReadOnlyList<Type> Subscriptions { get; } =
    [
        typeof(BidsSubmitted), typeof(DayAheadCleared), typeof(ResidualCommitted), typeof(Metered), typeof(StatementIssued),
        typeof(DayAheadAudited), typeof(PricesAudited), typeof(TradingDayEnded),
    ];

    public IEnumerable<Step> Steps(Scenario scenario)
    {
        var timeline = new Timeline(scenario);
        return
        [
            .. Enumerable.Range(0, timeline.Days).Select(day => CloseDayAhead(scenario, timeline, day)),
            .. Enumerable.Range(0, timeline.Hours).Select(hour => CloseRealTime(timeline, hour)),
            .. Enumerable.Range(0, timeline.Days).Select(day => EndDay(scenario, day)),
            Step.Publishing(0, "end_run", scenario.Calendar.Minutes, [MessageKey.Of<TradingDayEnded>(timeline.Days - 1)], _ => new RunEnded(0, RunOutcome.Completed)),
        ];
    }

    /// <summary>A day's auction needs only the schedules of the day before, so it clears while that day's real time runs.</summary>
    private static Step CloseDayAhead(Scenario scenario, Timeline timeline, int day) => Step.Publishing(
        day, "close_day_ahead", scenario.Calendar.Days[day].Span.Start,
        [Bids, .. day > 0 ? [LastDayAheadResult(scenario, day - 1)] : Array.Empty<MessageKey>(), .. MessageKey.Range<TradingDayEnded>(day - 2, day - 2)],
        inputs => new DayAheadBidsClosed(day, inputs.Get<BidsSubmitted>().Bids.DayAhead.For(timeline.DayAheadHorizon(day)))) with
    { StartsTrace = true };

    /// <summary>An hour's bids close once the plant has run up to the closing time.</summary>
    private static Step CloseRealTime(Timeline timeline, int hour)
    {
        var meter = Timeline.LastMeterBy(timeline.HaspRunAt(hour));
        return Step.Publishing(
            hour, "close_real_time", hour * 60, [Bids, .. MessageKey.Range<Metered>(meter, meter)],
            inputs => new RealTimeBidsClosed(hour, inputs.Get<BidsSubmitted>().Bids.RealTime.For(Period.Range(hour * 4, 4, 15)))) with
        { StartsTrace = true };
    }

    private static Step EndDay(Scenario scenario, int day) => Step.Publishing(
        day, "end_day", scenario.Calendar.Days[day].Span.Start,
        [
            MessageKey.Of<DayAheadAudited>(day),
            .. scenario.Through != LastMarket.Rtd ? [] : scenario.Calendar.Days[day].Intervals(60).Select(MessageKey.Of<PricesAudited>).Append(MessageKey.Of<StatementIssued>(day)),
            .. MessageKey.Range<TradingDayEnded>(day - 1, day - 1),
        ],
        _ => new TradingDayEnded(day));

    private static MessageKey LastDayAheadResult(Scenario scenario, int day) =>
        scenario.Through == LastMarket.Ifm ? MessageKey.Of<DayAheadCleared>(day) : MessageKey.Of<ResidualCommitted>(day);
}
