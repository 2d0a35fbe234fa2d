using MarketSim.Clearing;
using MarketSim.Clearing.Cases;

namespace MarketSim.Services.Ruc;

/// <summary>Residual unit commitment: extra commitment and capacity, so that physical supply can meet the operator's forecast.</summary>
internal sealed class RucService : IMarketService
{
    public string Name => "ruc";

    public IReadOnlyList<Type> Subscriptions { get; } = [typeof(DayAheadCleared)];

    public IEnumerable<Step> Steps(Scenario scenario) => scenario.Through == LastMarket.Ifm ? [] : scenario.Calendar.Days.Select((date, day) => Step.Publishing(
        day, "ruc", date.Span.Start, [MessageKey.Of<DayAheadCleared>(day)],
        inputs => new ResidualCommitted(day, Clear(scenario, inputs.Get<DayAheadCleared>(day).Result))));

    private static MarketResult Clear(Scenario scenario, MarketResult ifm) =>
        ifm.Case.MeetsForecast ? RucCase.FromCombined(scenario, ifm) : MarketClearing.Clear(scenario.System, scenario.Rules, RucCase.Build(scenario, ifm), [ifm]);
}
