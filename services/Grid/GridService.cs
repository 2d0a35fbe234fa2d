namespace MarketSim.Services.Grid;

/// <summary>The simulated plant. It alone knows the actual load and weather, and suffers each outage as it happens.</summary>
internal sealed class GridService : IMarketService
{
    public string Name => "grid";

    public IReadOnlyList<Type> Subscriptions { get; } = [typeof(Dispatched), typeof(Metered)];

    public IEnumerable<Step> Steps(Scenario scenario) => Enumerable.Range(0, new Timeline(scenario).RtdIntervals).Select(interval => Step.Publishing(
        interval, "meter", interval * 5, [MessageKey.Of<Dispatched>(interval), .. MessageKey.Range<Metered>(interval - 1, interval - 1)],
        inputs => new Metered(interval, new Plant(scenario, inputs.Get<Dispatched>(interval).Result, inputs.Find<Metered>(interval - 1)?.Meters).Run())));
}
