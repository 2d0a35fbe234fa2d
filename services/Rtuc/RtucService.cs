using MarketSim.Clearing;
using MarketSim.Clearing.Cases;

namespace MarketSim.Services.Rtuc;

/// <summary>Real-time unit commitment: HASP schedules the interties each hour, and every 15 minutes one interval binds as the FMM.</summary>
internal sealed class RtucService : IMarketService
{
    public string Name => "rtuc";

    public IReadOnlyList<Type> Subscriptions { get; } =
    [
        typeof(DayAheadCleared), typeof(ResidualCommitted), typeof(RealTimeBidsMitigated), typeof(IntertiesScheduled),
        typeof(FifteenMinuteCleared), typeof(Metered),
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
        ];
    }

    /// <summary>If HASP fails, the interties keep their day-ahead schedules.</summary>
    private static MarketResult Hasp(Scenario scenario, int hour, IMessages inputs)
    {
        var mitigation = inputs.Get<RealTimeBidsMitigated>(hour).Outcome;
        var posed = RtucCase.HourAhead(scenario, Market.Hasp, mitigation.Bids, inputs);
        return MitigatedClearing.Reuse(mitigation, posed) ?? AdvisoryFallback.Clear(
            scenario, posed, [inputs.Find<FifteenMinuteCleared>(Timeline.HaspFirstInterval(hour) - 1)?.Result, inputs.ResultAt(Market.Ifm, scenario.Calendar, hour * 60)]);
    }

    private static MarketResult Fmm(Scenario scenario, int interval, IMessages inputs)
    {
        var posed = RtucCase.Fmm(scenario, interval, inputs);
        return AdvisoryFallback.Clear(scenario, posed, [inputs.Find<FifteenMinuteCleared>(interval - 1)?.Result, inputs.Get<IntertiesScheduled>(posed.Periods[^1].Hour).Result]);
    }
}
