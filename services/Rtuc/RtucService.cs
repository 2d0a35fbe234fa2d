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
                inputs => new IntertiesScheduled(hour, MitigatedClearing.Clear(
                    scenario, Market.Hasp, inputs.Get<RealTimeBidsMitigated>(hour).Outcome, bids => RtucCase.HourAhead(scenario, Market.Hasp, bids, inputs))))),
            .. Enumerable.Range(0, timeline.FmmIntervals).Select(interval => Step.Publishing(
                interval, "fmm", interval * 15, [MessageKey.Of<IntertiesScheduled>(interval / 4), .. RtucCase.FmmInputs(scenario, interval)],
                inputs => new FifteenMinuteCleared(interval, MarketClearing.Clear(scenario.System, scenario.Rules, RtucCase.Fmm(scenario, interval, inputs))))),
        ];
    }
}
