namespace MarketSim.Services.Settlement;

/// <summary>Issues each trading day's statement, from the published results and the meters.</summary>
internal sealed class SettlementService : IMarketService
{
    public string Name => "settlement";

    public IReadOnlyList<Type> Subscriptions { get; } =
    [
        typeof(DayAheadCleared), typeof(ResidualCommitted), typeof(IntertiesScheduled), typeof(FifteenMinuteCleared), typeof(Dispatched),
        typeof(Metered), typeof(StatementIssued),
    ];

    public IEnumerable<Step> Steps(Scenario scenario) => scenario.Through != LastMarket.Rtd ? [] : scenario.Calendar.Days.Select((date, day) => Step.Publishing(
        day, "settle", date.Span.Start, SettledDay.Inputs(scenario, day),
        inputs => new StatementIssued(day, DailyStatement.Issue(new(scenario, day, inputs)))));
}
