using MarketSim.Clearing;
using MarketSim.Clearing.Cases;
using MarketSim.Clearing.Solvers;

namespace MarketSim.Services.Mitigation;

/// <summary>Clears the submitted bids once before the IFM and once before each HASP, and lowers those that have local market power.</summary>
internal sealed class MitigationService : IMarketService
{
    public string Name => "mitigation";

    public IReadOnlyList<Type> Subscriptions { get; } =
    [
        typeof(DayAheadBidsClosed), typeof(DayAheadCleared), typeof(ResidualCommitted), typeof(RealTimeBidsClosed),
        typeof(RealTimeBidsMitigated), typeof(IntertiesScheduled), typeof(ShortTermCommitted), typeof(FifteenMinuteCleared), typeof(Metered),
    ];

    public IEnumerable<Step> Steps(Scenario scenario) =>
    [
        .. scenario.Calendar.Days.Select((date, day) => Step.Publishing(
            day, "mpm", date.Span.Start, [MessageKey.Of<DayAheadBidsClosed>(day), .. DayAheadCase.Inputs(scenario, day)],
            inputs => new DayAheadBidsMitigated(day, Mitigate(
                scenario, inputs.Get<DayAheadBidsClosed>(day).Bids, bids => DayAheadCase.Build(scenario, Market.Mpm, day, bids, inputs))))),
        .. Enumerable.Range(0, new Timeline(scenario).Hours).Select(hour => Step.Publishing(
            hour, "real_time_mpm", hour * 60, [MessageKey.Of<RealTimeBidsClosed>(hour), .. RtucCase.HourAheadInputs(scenario, hour)],
            inputs => new RealTimeBidsMitigated(hour, Mitigate(
                scenario, inputs.Get<RealTimeBidsClosed>(hour).Bids, bids => RtucCase.HourAhead(scenario, Market.RealTimeMpm, bids, inputs),
                inputs.Find<FifteenMinuteCleared>(Timeline.HaspFirstInterval(hour) - 1)?.Result)))),
    ];

    private static MitigationOutcome Mitigate(Scenario scenario, BidSet bids, Func<BidSet, ClearingCase> pose, MarketResult? earlier = null)
    {
        if (scenario.Rules.Mitigation == MitigationMethod.Off)
            return new(bids, null, [], []);
        try
        {
            var run = MarketClearing.Clear(scenario.System, scenario.Rules, pose(bids), [earlier]);
            return BidMitigation.Apply(scenario, bids, run) with { Disruption = run.Disruption };
        }
        catch (SolverException failure)
        {
            return new(bids, null, [], []) { Disruption = new(failure.Message, Fallback.UnmitigatedBids) };
        }
    }
}
