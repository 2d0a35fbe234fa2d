using MarketSim.Clearing;

namespace MarketSim.Services.Rtd;

/// <summary>Real-time dispatch: energy every five minutes, with the commitment and reserves that RTUC left.</summary>
internal sealed class RtdService : IMarketService
{
    public string Name => "rtd";

    public IReadOnlyList<Type> Subscriptions { get; } =
        [typeof(DayAheadCleared), typeof(ResidualCommitted), typeof(FifteenMinuteCleared), typeof(Dispatched), typeof(Metered)];

    public IEnumerable<Step> Steps(Scenario scenario) => Enumerable.Range(0, new Timeline(scenario).RtdIntervals).Select(interval => Step.Publishing(
        interval, "rtd", interval * 5, RtdCase.Inputs(scenario, interval),
        inputs => new Dispatched(interval, AdvisoryFallback.Clear(
            scenario, new RtdCase(scenario, interval, inputs).Build(),
            [inputs.Find<Dispatched>(interval - 1)?.Result, inputs.Get<FifteenMinuteCleared>(interval / 3).Result, inputs.Find<FifteenMinuteCleared>(interval / 3 + 1)?.Result]))));
}
