namespace MarketSim.Reports;

/// <summary>Writes a run's tables from its messages, in a fixed order, reading each message once.</summary>
internal static class ResultTables
{
    /// <summary>Writes whatever the run has published, even if it failed. The caller adds the summary, last.</summary>
    /// <param name="folder">Null to write nothing.</param>
    public static RunSummary Write(string? folder, IMessages run)
    {
        using var timed = Profile.Of(Work.Tables);
        var scenario = run.Get<RunStarted>().Scenario;
        var summariser = new Summariser(scenario);
        using var markets = new MarketTables(folder, scenario);
        using var operations = new OperationTables(folder, scenario);
        using var statements = new StatementTables(folder, scenario);
        using var audit = new AuditTable(folder, scenario.Calendar);

        foreach (var (index, day) in scenario.Calendar.Days.Index())
        {
            foreach (var result in RunResults.Published.SelectMany(market => run.ResultsOf(market, scenario.Calendar, day)))
            {
                markets.Add(result);
                operations.Add(result);
                summariser.Add(result);
            }
            foreach (var metered in day.Intervals(5).Select(run.Find<Metered>).OfType<Metered>())
            {
                markets.Add(metered.Meters);
                summariser.Add(metered.Meters);
            }

            foreach (var shortTerm in day.Intervals(60).Select(hour => run.Find<ShortTermCommitted>(hour)?.Result).OfType<MarketResult>())
            {
                markets.Add(Market.Stuc, shortTerm.Case.Periods[0], shortTerm.Disruption);
                summariser.Add(shortTerm);
            }

            AddMitigation(Market.Ifm, run.Find<DayAheadBidsMitigated>(index)?.Outcome);
            foreach (var outcome in day.Intervals(60).Select(hour => run.Find<RealTimeBidsMitigated>(hour)?.Outcome))
            {
                AddMitigation(Market.Fmm, outcome);
                if (outcome?.Run is { } mitigationRun)
                    summariser.Add(mitigationRun);
            }

            foreach (var report in day.Intervals(60).Select(hour => run.Find<PricesAudited>(hour)?.Report).Prepend(run.Find<DayAheadAudited>(index)?.Report).OfType<AuditReport>())
                audit.Add(report);

            if (run.Find<StatementIssued>(index) is { } issued)
            {
                statements.Add(day, issued.Statement);
                summariser.Add(issued.Statement);
            }
        }
        return summariser.Summary(run.Get<RunEnded>()) with { Audit = audit.Summary };

        void AddMitigation(Market market, MitigationOutcome? outcome)
        {
            if (outcome is null)
                return;
            markets.Add(market, outcome);
            summariser.Add(market, outcome);
        }
    }

    public static RunSummary Summarise(IMessages run) => Write(null, run);

    public static void WriteHandoffs(string folder, IEnumerable<Delivery> deliveries)
    {
        using var table = new CsvFile(folder, "handoffs", "step,message,from,to,caused_by,trace_id,sent,received,finished,started");
        foreach (var delivery in deliveries.Where(delivery => delivery.To is not null))
        {
            table.Text(delivery.Step).Text(delivery.Message.ToString()).Text(delivery.From).Text(delivery.To).Text(delivery.CausedBy).Text(delivery.TraceId)
                .Cells(Stamps.Instant(delivery.Sent)).Cells(Stamps.Instant(delivery.Received)).Cells(Stamps.Instant(delivery.Finished)).Cells(Stamps.Instant(delivery.Started)).End();
        }
    }
}
