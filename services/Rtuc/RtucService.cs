using MarketSim.Clearing;
using MarketSim.Clearing.Cases;

namespace MarketSim.Services.Rtuc;

/// <summary>Real-time unit commitment: each hour HASP schedules the interties and the short-term commitment starts slower units, and every 15 minutes one interval binds as the FMM.</summary>
internal sealed class RtucService : IMarketService
{
    public string Name => "rtuc";

    public IReadOnlyList<Type> Subscriptions { get; } =
    [
        typeof(DayAheadCleared), typeof(ResidualCommitted), typeof(RealTimeBidsMitigated), typeof(IntertiesScheduled),
        typeof(ShortTermCommitted), typeof(FifteenMinuteCleared), typeof(Metered),
    ];

    public IEnumerable<Step> Steps(Scenario scenario)
    {
        var timeline = new Timeline(scenario);
        return
        [
            .. Enumerable.Range(0, timeline.Hours).Select(hour => Step.Publishing(
                hour, "hasp", hour * 60, [MessageKey.Of<RealTimeBidsMitigated>(hour), .. RtucCase.HourAheadInputs(scenario, hour)],
                inputs => new IntertiesScheduled(hour, Hasp(scenario, hour, inputs)))),
            .. Enumerable.Range(0, timeline.FmmIntervals).Select(interval => Step.Publishing(
                interval, "fmm", interval * 15, [MessageKey.Of<IntertiesScheduled>(interval / 4), .. RtucCase.FmmInputs(scenario, interval)],
                inputs => new FifteenMinuteCleared(interval, Fmm(scenario, interval, inputs)))),
            .. Enumerable.Range(0, timeline.StucHours).Select(hour => Step.Publishing(
                hour, "stuc", hour * 60, [MessageKey.Of<IntertiesScheduled>(hour), .. RtucCase.FmmInputs(scenario, hour * 4)],
                inputs => new ShortTermCommitted(hour, ShortTerm(scenario, hour, inputs)))),
        ];
    }

    /// <summary>If HASP fails, the interties keep their day-ahead schedules.</summary>
    private static MarketResult Hasp(Scenario scenario, int hour, IMessages inputs)
    {
        var mitigation = inputs.Get<RealTimeBidsMitigated>(hour).Outcome;
        var posed = RtucCase.HourAhead(scenario, Market.Hasp, mitigation.Bids, inputs);
        return MitigatedClearing.Reuse(mitigation, posed) ?? AdvisoryFallback.Clear(
            scenario, posed, [inputs.Find<FifteenMinuteCleared>(Timeline.HaspFirstInterval(hour) - 1)?.Result, inputs.ResultAt(Market.Ifm, scenario.Calendar, hour * 60)], mitigation.Run);
    }

    /// <summary>If it fails, the last plan stands, and beyond that the day-ahead one.</summary>
    private static MarketResult? ShortTerm(Scenario scenario, int hour, IMessages inputs) => RtucCase.ShortTerm(scenario, hour, inputs) is not { } posed ? null
        : AdvisoryFallback.Clear(scenario, posed, [inputs.Find<ShortTermCommitted>(hour - 1)?.Result, .. posed.Periods.Select(period => inputs.ResultAt(Market.Ruc, scenario.Calendar, period.Start))]);

    private static MarketResult Fmm(Scenario scenario, int interval, IMessages inputs)
    {
        var posed = RtucCase.Fmm(scenario, interval, inputs);
        return AdvisoryFallback.Clear(scenario, posed, [inputs.Find<FifteenMinuteCleared>(interval - 1)?.Result, inputs.Get<IntertiesScheduled>(posed.Periods[^1].Hour).Result]);
    }
}
