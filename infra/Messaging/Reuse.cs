using MarketSim.Storage;

namespace MarketSim.Messaging;

/// <summary>Finds the results of an earlier run that a run with other bids or rules would only compute again.</summary>
internal sealed class Reuse(IReadOnlyList<IMarketService> services, IMessages earlier, Scenario scenario, BidBook bids) : IMessages
{
    private static readonly MessageKey Bids = MessageKey.Of<BidsSubmitted>();

    private readonly Dictionary<MessageKey, (string Service, Step Step)> steps = services
        .SelectMany(service => service.Steps(scenario).Select(step => (service.Name, step))).ToDictionary(each => each.step.Output);

    private readonly Dictionary<MessageKey, bool> same = [];

    public IMarketMessage? Find(MessageKey key) => key == Bids ? new BidsSubmitted(0, bids) : earlier.Find(key);

    /// <summary>In the order of the timeline. A step is a pure function of the scenario and its inputs, so it is enough that those are unchanged.</summary>
    public IEnumerable<(string Service, Step Step, IMarketMessage Result)> Steps()
    {
        var before = earlier.Get<RunStarted>().Scenario;
        var realTime = Alike(before with { Rules = before.Rules.WithSettlementOf(scenario.Rules) }, scenario);
        var dayAhead = Alike(before with { Rules = before.Rules.WithSettlementOf(scenario.Rules).WithRealTimeOf(scenario.Rules) }, scenario);
        var settlement = Alike(before, scenario);
        return steps.Values.OrderBy(each => each.Step.Minute).Where(each => IsSame(each.Step.Output)).Select(each => (each.Service, each.Step, earlier.Find(each.Step.Output)!));

        bool IsSame(MessageKey key)
        {
            if (key == Bids)
                return true;
            if (same.TryGetValue(key, out var known))
                return known;

            var step = steps[key].Step;
            known = key.Type switch
            {
                nameof(RunEnded) or nameof(TradingDayEnded) or nameof(StatementIssued) => settlement && key.Type != nameof(RunEnded),
                nameof(DayAheadBidsClosed) or nameof(DayAheadBidsMitigated) or nameof(DayAheadCleared) or nameof(ResidualCommitted) or nameof(DayAheadAudited) => dayAhead,
                _ => realTime,
            };

            // Closing bids only waits for its other inputs, and is quick enough to do again.
            return same[key] = known && earlier.Find(key) is { } result
                && (step.Inputs.Contains(Bids) ? Alike(result, step.Run(this)) && (key.Type == nameof(DayAheadBidsClosed) || step.Inputs.All(IsSame)) : step.Inputs.All(IsSame));
        }
    }

    private static bool Alike(object one, object other) => Payloads.Encode(one).AsSpan().SequenceEqual(Payloads.Encode(other));
}
