using MarketSim.Storage;

namespace MarketSim.Reports;

/// <summary>How many runs of one stage are done.</summary>
internal sealed record StageProgress(string Stage, int Done, int Total);

/// <summary>How far a run has got.</summary>
/// <param name="Status"><c>running</c>, or how it ended.</param>
/// <param name="Clock">The start of the latest interval to be dispatched.</param>
/// <param name="Price">What load pays in that interval, in $/MWh.</param>
internal sealed record RunProgress(string Id, string Scenario, string Status, string? Cause, StageProgress[] Stages, DateTimeOffset? Clock, double? Price)
{
    public const string Running = "running";

    /// <summary>Null when no such run has started.</summary>
    public static RunProgress? Of(string id, RunCatalog catalog, MessageLog log)
    {
        var (run, counts) = (log.Of(id), catalog.Counts(id));
        if (Count<RunStarted>() == 0)
            return null;
        var scenario = run.Get<RunStarted>().Scenario;
        var (timeline, end) = (new Timeline(scenario), Count<RunEnded>() > 0 ? run.Find<RunEnded>() : null);
        var latest = Count<Dispatched>() > 0 ? run.Find<Dispatched>(Count<Dispatched>() - 1)?.Result : null;
        StageProgress[] stages =
        [
            new("Mitigation", Count<DayAheadBidsMitigated>(), timeline.Days),
            new("IFM", Count<DayAheadCleared>(), timeline.Days),
            new("RUC", Count<ResidualCommitted>(), scenario.Through == LastMarket.Ifm ? 0 : timeline.Days),
            new("HASP", Count<IntertiesScheduled>(), timeline.Hours),
            new("FMM", Count<FifteenMinuteCleared>(), timeline.FmmIntervals),
            new("RTD", Count<Dispatched>(), timeline.RtdIntervals),
            new("Audit", Count<DayAheadAudited>() + Count<PricesAudited>(), timeline.Days + timeline.Hours),
            new("Settlement", Count<StatementIssued>(), timeline.Hours == 0 ? 0 : timeline.Days),
        ];
        return new(
            id, scenario.Name, end?.Outcome.Name() ?? Running, end?.Cause, Array.FindAll(stages, stage => stage.Total > 0),
            latest is null ? null : scenario.Calendar.TimeAt(latest.Case.Periods[0].Start),
            latest is null ? null : Math.Round(Summariser.LoadPrice(scenario, latest, 0), 2));

        int Count<T>() => counts.GetValueOrDefault(typeof(T).Name);
    }
}
