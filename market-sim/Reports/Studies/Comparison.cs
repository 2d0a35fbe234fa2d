using MarketSim.Storage;
using static System.FormattableString;

namespace MarketSim.Reports.Studies;

/// <param name="Values">By run; null where a run has none.</param>
internal sealed record ComparedRow(string Name, string Unit, double?[] Values);

/// <summary>Runs side by side. The first is the reference, whose bids give the true costs.</summary>
/// <param name="Profits">By coordinator: what it is paid, less what it pays and its true costs.</param>
/// <param name="Notes">By run: where it parts from the first, and whether its cost differs by more than the solver's gap.</param>
/// <param name="Prices">By run, what load pays in each interval of its last market.</param>
internal sealed record Comparison(string[] Runs, ComparedRow[] Measures, ComparedRow[] Profits, string[] Notes, PricePath[] Prices)
{
    public static IReadOnlyList<string> Files { get; } = ["comparison.csv", "coordinators.csv", Pages.ReportPage.FileName];

    /// <param name="runs">Each is opened when it is reached, so that a long sweep holds two at a time.</param>
    public static Comparison Of(IMessages reference, string[] names, IEnumerable<IMessages> runs)
    {
        var costs = new TrueCosts(reference);
        var all = runs.Select((run, i) => (Figures: new RunFigures(run, costs), Note: i == 0 ? "" : Parting(reference, run))).ToList();
        return new(
            names,
            [.. all.SelectMany(run => run.Figures.Measures.Select(row => (row.Name, row.Unit))).Distinct()
                .Select(row => new ComparedRow(row.Name, row.Unit, [.. all.Select(run => run.Figures.Measures.Where(own => own.Name == row.Name).Select(own => (double?)Math.Round(own.Value, 2) + 0.0).FirstOrDefault())]))],
            [.. all.SelectMany(run => run.Figures.Profits.Keys).Distinct().Order(StringComparer.Ordinal)
                .Select(name => new ComparedRow(name, "$", [.. all.Select(run => run.Figures.Profits.TryGetValue(name, out var profit) ? Math.Round(profit, 2) + 0.0 : (double?)null)]))],
            [.. all.Select(run => run.Note)],
            [.. all.Select(run => run.Figures.Prices)]);
    }

    /// <summary>
    /// Adds a report of real prices, averaged over its nodes: those for the reference run's hours, if it has any.
    /// Otherwise all are taken, and on the chart its first day lies on the run's.
    /// </summary>
    /// <exception cref="Scenarios.InputException">It is not an OASIS price report.</exception>
    public Comparison WithOasis(string path, TradingCalendar calendar)
    {
        var (market, prices) = Scenarios.Importers.Oasis.Prices(path);
        var shared = Array.FindAll(prices, price => price.Start >= calendar.TimeAt(0) && price.Start < calendar.TimeAt(calendar.Minutes));
        prices = shared.Length > 0 ? shared : prices;
        var (name, source) = (market switch { "DAM" => "IFM", "RTPD" => "FMM", _ => "RTD" }, Scenarios.Importers.Oasis.Calendar(path, Array.ConvertAll(prices, price => price.Start)));
        var figures = new Dictionary<string, double?> { [$"{name} price, mean"] = Math.Round(prices.Average(price => price.Lmp), 2), [$"{name} price, highest"] = Math.Round(prices.Max(price => price.Lmp), 2) };
        var days = shared.Length > 0 ? 0 : calendar.Days[0].Date.DayNumber - source.Days[0].Date.DayNumber;
        var period = shared.Length > 0 ? Invariant($"for {shared.Length} of the run's {calendar.Minutes / name switch { "IFM" => 60, "FMM" => 15, _ => 5 }} intervals")
            : Invariant($"for {prices.Length} intervals from {source.Days[0].Date:yyyy-MM-dd} to {source.Days[^1].Date:yyyy-MM-dd}, none of them in the run");
        return new(
            [.. Runs, Path.GetFileName(path)],
            Array.ConvertAll(Measures, row => row with { Values = [.. row.Values, figures.GetValueOrDefault(row.Name)] }),
            Array.ConvertAll(Profits, row => row with { Values = [.. row.Values, null] }),
            [.. Notes, Invariant($"OASIS {market} prices, averaged over the file's nodes, {period}.")],
            [.. Prices, new(Array.ConvertAll(prices, price => source.TimeAt((int)(price.Start - source.Hours[0].Start).TotalMinutes).DateTime.AddDays(days)), Array.ConvertAll(prices, price => Math.Round(price.Lmp, 2)))]);
    }

    public void WriteTo(string folder)
    {
        Write("comparison", "measure,unit", Measures);
        Write("coordinators", "coordinator,unit", Profits);
        Pages.ReportPage.Write(folder, "Comparison", "showComparison", this);

        void Write(string table, string header, ComparedRow[] rows)
        {
            using var file = new CsvFile(folder, table, $"{header},run,value,change");
            foreach (var (row, i) in rows.SelectMany(row => Runs.Select((_, i) => (row, i))))
                file.Text(row.Name).Text(row.Unit).Text(Runs[i]).Number(row.Values[i]).Number(row.Values[i] - row.Values[0]).End();
        }
    }

    private static string Parting(IMessages reference, IMessages run)
    {
        var calendar = run.Get<RunStarted>().Scenario.Calendar;
        var (own, original) = (run.Get<RunStarted>().Scenario, reference.Get<RunStarted>().Scenario);
        if (!original.Calendar.Hours.SequenceEqual(calendar.Hours) || !original.System.Resources.Select(each => each.Name).SequenceEqual(own.System.Resources.Select(each => each.Name)))
            return "It covers other hours or other resources than the first run, so their totals are not like for like.";

        var first = Handoffs(own).FirstOrDefault(each => !Content(reference.Find(each.Key)).AsSpan().SequenceEqual(Content(run.Find(each.Key))));
        if (first == default)
            return "Every handoff is the same.";

        var parting = Invariant($"The runs part at {first.Key}, for {calendar.TimeAt(first.Minute):yyyy-MM-dd HH:mm}.");
        return (reference.Find<DayAheadCleared>()?.Result.Solve, run.Find<DayAheadCleared>()?.Result.Solve) is ({ } one, { } other)
            && one.Objective != other.Objective && Math.Max(one.Bound, other.Bound) <= Math.Min(one.Objective, other.Objective)
            ? parting + " Their day-ahead costs differ by less than the solver's gap, so other differences may be chance; lower mip_gap to be sure."
            : parting;
    }

    /// <summary>In the order that they are made, each with the minute that it is for.</summary>
    private static IEnumerable<(MessageKey Key, int Minute)> Handoffs(Scenario scenario)
    {
        var (timeline, days) = (new Timeline(scenario), scenario.Calendar.Days);
        IEnumerable<(MessageKey Key, int Minute, double At)> all =
        [
            .. from day in days.Index()
               from key in new[] { MessageKey.Of<DayAheadBidsClosed>(day.Index), MessageKey.Of<DayAheadBidsMitigated>(day.Index), MessageKey.Of<DayAheadCleared>(day.Index), MessageKey.Of<ResidualCommitted>(day.Index) }
               select (key, day.Item.Span.Start, day.Item.Span.Start - scenario.Rules.DayAheadLeadH * 60 - 120),
            .. from hour in Enumerable.Range(0, timeline.Hours)
               from key in new[] { MessageKey.Of<RealTimeBidsClosed>(hour), MessageKey.Of<RealTimeBidsMitigated>(hour), MessageKey.Of<IntertiesScheduled>(hour) }
               select (key, hour * 60, Math.Min(hour * 60 - scenario.Rules.HaspLeadMin, timeline.RtucRunAt(Timeline.HaspFirstInterval(hour)))),
            .. Enumerable.Range(0, timeline.FmmIntervals).Select(i => (MessageKey.Of<FifteenMinuteCleared>(i), i * 15, timeline.RtucRunAt(i))),
            .. Enumerable.Range(0, timeline.RtdIntervals).SelectMany(i => new[] { (MessageKey.Of<Dispatched>(i), i * 5, timeline.RtdRunAt(i)), (MessageKey.Of<Metered>(i), i * 5, i * 5 + 5) }),
            .. days.Select((day, index) => (MessageKey.Of<StatementIssued>(index), day.Span.Start, day.Span.End + 1.0)),
        ];
        return all.OrderBy(each => each.At).Select(each => (each.Key, each.Minute));
    }

    /// <summary>What a message hands on, without how long it took to solve.</summary>
    private static byte[] Content(IMarketMessage? message) => message switch
    {
        null => [],
        IResultMessage { Result: var result } => [.. Payloads.Encode(result.Schedules), .. Payloads.Encode(result.Intervals)],
        DayAheadBidsMitigated mitigated => Payloads.Encode(mitigated.Outcome.Bids),
        RealTimeBidsMitigated mitigated => Payloads.Encode(mitigated.Outcome.Bids),
        _ => Payloads.Encode(message),
    };
}
