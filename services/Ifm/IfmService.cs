using MarketSim.Clearing;
using MarketSim.Clearing.Cases;

namespace MarketSim.Services.Ifm;

/// <summary>The integrated forward market: commitment, energy and reserves for a day, against bid-in demand and virtual bids.</summary>
internal sealed class IfmService : IMarketService
{
    public string Name => "ifm";

    public IReadOnlyList<Type> Subscriptions { get; } = [typeof(DayAheadBidsMitigated), typeof(DayAheadCleared), typeof(ResidualCommitted)];

    public IEnumerable<Step> Steps(Scenario scenario) => scenario.Calendar.Days.Select((date, day) => Step.Publishing(
        day, "ifm", date.Span.Start, [MessageKey.Of<DayAheadBidsMitigated>(day), .. DayAheadCase.Inputs(scenario, day)],
        inputs => new DayAheadCleared(day, Clear(scenario, day, inputs))));

    private static MarketResult Clear(Scenario scenario, int day, IMessages inputs)
    {
        var mitigation = inputs.Get<DayAheadBidsMitigated>(day).Outcome;
        var posed = DayAheadCase.Build(scenario, Market.Ifm, day, mitigation.Bids, inputs);
        var first = MitigatedClearing.Reuse(mitigation, posed) ?? MarketClearing.Clear(scenario.System, scenario.Rules, posed, [mitigation.Run]);
        return Designs.SecondPass(scenario, first) is { } again ? MarketClearing.Clear(scenario.System, scenario.Rules, again, [first]) : first;
    }
}
