using MarketSim.Validation.Checks;

namespace MarketSim.Validation;

/// <summary>Tests published results against their saved inputs.</summary>
internal static class Auditor
{
    /// <summary>What the audit of a day's IFM and RUC reads.</summary>
    public static IEnumerable<MessageKey> DayAheadInputs(Scenario scenario, int day) =>
        [.. MessageKey.Range<DayAheadCleared>(day - 1, day).Reverse(), .. scenario.Through == LastMarket.Ifm ? [] : MessageKey.Range<ResidualCommitted>(day - 1, day)];

    /// <summary>What the audit of an hour's HASP, FMM and RTD runs reads. Their starting states reach back two hours at most.</summary>
    public static IEnumerable<MessageKey> RealTimeInputs(Scenario scenario, int hour)
    {
        var (timeline, day) = (new Timeline(scenario), scenario.Calendar.Hours[hour].Day);
        var firstMeter = Timeline.LastMeterBy(timeline.RtucRunAt(Timeline.HaspFirstInterval(hour)));
        return
        [
            MessageKey.Of<IntertiesScheduled>(hour),
            MessageKey.Of<DayAheadCleared>(day),
            MessageKey.Of<ResidualCommitted>(day),
            .. MessageKey.Range<FifteenMinuteCleared>(firstMeter / 3, hour * 4 + 3),
            .. timeline.StucHours > 0 ? MessageKey.Range<ShortTermCommitted>(hour - 1, hour) : [],
            .. MessageKey.Range<Dispatched>(hour * 12 - 4, hour * 12 + 11),
            .. MessageKey.Range<Metered>(firstMeter, hour * 12 + 10),
        ];
    }

    public static AuditReport DayAhead(Scenario scenario, int day, IMessages run) =>
        Audit(scenario, run, [MessageKey.Of<DayAheadCleared>(day), MessageKey.Of<ResidualCommitted>(day)]);

    public static AuditReport RealTime(Scenario scenario, int hour, IMessages run) => Audit(scenario, run,
        [MessageKey.Of<IntertiesScheduled>(hour), .. MessageKey.Range<FifteenMinuteCleared>(hour * 4, hour * 4 + 3), .. MessageKey.Range<Dispatched>(hour * 12, hour * 12 + 11)]);

    /// <summary>Every day and hour of a run.</summary>
    public static IEnumerable<AuditReport> All(Scenario scenario, IMessages run) => scenario.Calendar.Days.SelectMany((date, day) =>
        date.Intervals(60).Select(hour => RealTime(scenario, hour, run)).Prepend(DayAhead(scenario, day, run)));

    private static AuditReport Audit(Scenario scenario, IMessages run, MessageKey[] keys)
    {
        using var timed = Profile.Of(Work.Audit);
        var results = keys.Select(key => RunResults.ResultOf(run.Find(key))).OfType<MarketResult>().ToList();
        return new(results.Count, [.. results.SelectMany(result => Findings(new(scenario, result), run))]);
    }

    private static List<Finding> Findings(AuditedRun run, IMessages earlier)
    {
        PriceRebuild.Test(run);
        if (run.Result.Disruption?.Fallback == Fallback.AdvisoryInterval)
        {
            run.Note(AuditTest.Handoff, run.Case.FirstBinding, "system", null, null, $"No solver cleared this run. Its schedules were tested as advisory intervals of the run that they came from.");
            return run.Findings;
        }
        if (run.Case.Market == Market.Ruc && run.Rules.DayAheadDesign == DayAheadDesign.Combined)
        {
            // Its awards were tested in the IFM, which chose them.
            NetworkCheck.Test(run);
            return run.Findings;
        }

        // Relaxed prices do not support the dispatch. It is tested against those with the commitment fixed.
        var dispatch = run.Result.FixedCommitmentPrices is { } prices ? new(run.Scenario, run.Result with { Intervals = prices }) : run;
        ScheduleCheck.Test(dispatch);
        MarginalCount.Test(dispatch);
        ReservePrices.Test(dispatch, margins: true);
        if (dispatch != run)
        {
            PriceRebuild.Test(dispatch);
            ReservePrices.Test(run, margins: false);
            run.Findings.AddRange(dispatch.Findings);
        }
        CommitmentCheck.Test(run);
        NetworkCheck.Test(run);
        new HandoffCheck(run, earlier).Test();
        return run.Findings;
    }
}
