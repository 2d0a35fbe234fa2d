using MarketSim.Validation;

namespace MarketSim.Services.Audit;

/// <summary>Proves each published price from the inputs that were saved with it: day-ahead once a day, and real time once an hour.</summary>
internal sealed class AuditService : IMarketService
{
    public string Name => "audit";

    public IReadOnlyList<Type> Subscriptions { get; } =
    [
        typeof(DayAheadCleared), typeof(ResidualCommitted), typeof(IntertiesScheduled), typeof(ShortTermCommitted), typeof(FifteenMinuteCleared),
        typeof(Dispatched), typeof(Metered),
    ];

    public IEnumerable<Step> Steps(Scenario scenario) =>
    [
        .. scenario.Calendar.Days.Select((date, day) => Step.Publishing(
            day, "audit_day_ahead", date.Span.Start, Auditor.DayAheadInputs(scenario, day), inputs => new DayAheadAudited(day, Auditor.DayAhead(scenario, day, inputs)))),
        .. Enumerable.Range(0, new Timeline(scenario).Hours).Select(hour => Step.Publishing(
            hour, "audit", hour * 60, Auditor.RealTimeInputs(scenario, hour), inputs => new PricesAudited(hour, Auditor.RealTime(scenario, hour, inputs)))),
    ];
}
