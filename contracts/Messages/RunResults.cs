namespace MarketSim.Contracts;

/// <summary>Finds a run's market results among its messages.</summary>
public static class RunResults
{
    /// <summary>The markets whose binding intervals appear in the result tables, in the order that they run.</summary>
    public static IReadOnlyList<Market> Published { get; } = [Market.Mpm, Market.Ifm, Market.Ruc, Market.Hasp, Market.Fmm, Market.Rtd];

    /// <summary>The message that carries a market's binding result for a minute.</summary>
    public static MessageKey KeyOf(Market market, TradingCalendar calendar, int minute) => market switch
    {
        Market.Mpm => MessageKey.Of<DayAheadBidsMitigated>(calendar.DayAt(minute)),
        Market.Ifm => MessageKey.Of<DayAheadCleared>(calendar.DayAt(minute)),
        Market.Ruc => MessageKey.Of<ResidualCommitted>(calendar.DayAt(minute)),
        Market.RealTimeMpm => MessageKey.Of<RealTimeBidsMitigated>(minute / 60),
        Market.Hasp => MessageKey.Of<IntertiesScheduled>(minute / 60),
        Market.Stuc => MessageKey.Of<ShortTermCommitted>(Timeline.StucBefore(minute / 15)),
        Market.Fmm => MessageKey.Of<FifteenMinuteCleared>(minute / 15),
        _ => MessageKey.Of<Dispatched>(minute / 5),
    };

    /// <summary>The market run in a message; null if it has none.</summary>
    public static MarketResult? ResultOf(IMarketMessage? message) => message switch
    {
        IResultMessage published => published.Result,
        ShortTermCommitted committed => committed.Result,
        DayAheadBidsMitigated mitigated => mitigated.Outcome.Run,
        RealTimeBidsMitigated mitigated => mitigated.Outcome.Run,
        _ => null,
    };

    /// <summary>The run of a market that binds at a minute; null if there was none.</summary>
    public static MarketResult? ResultAt(this IMessages run, Market market, TradingCalendar calendar, int minute) =>
        minute < 0 || minute >= calendar.Minutes ? null
        : ResultOf(run.Find(KeyOf(market, calendar, minute)))
            // A single auction over several days is filed under the first.
            ?? (market == Market.Ifm && run.Find<DayAheadCleared>()?.Result is { } whole && minute < whole.Case.Periods[^1].End ? whole : null);

    /// <summary>A market's runs for a day, in order. Each is read only when it is reached.</summary>
    public static IEnumerable<MarketResult> ResultsOf(this IMessages run, Market market, TradingCalendar calendar, TradingDay day) =>
        day.Intervals(5).Select(interval => KeyOf(market, calendar, interval * 5)).Distinct().Select(key => ResultOf(run.Find(key))).OfType<MarketResult>();
}
