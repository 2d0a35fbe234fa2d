using MarketSim.Reports.Metrics;
using static System.FormattableString;

namespace MarketSim.Reports.Pages;

/// <summary>Reads a run once, for its metrics and the pictures of its report.</summary>
internal sealed class ReportBuilder
{
    private const int MostSeries = 8, MostEvents = 6;

    private readonly Scenario scenario;
    private readonly RunPictures pictures;
    private readonly SortedDictionary<int, (decimal Charged, decimal Paid)> money = [];

    public ReportBuilder(IMessages run)
    {
        using var timed = Profile.Of(Work.Report);
        scenario = run.Get<RunStarted>().Scenario;
        var calendar = scenario.Calendar;
        (Metrics, pictures) = (new(calendar), new(scenario));
        var markets = new MarketMetrics(scenario, Metrics);
        foreach (var (index, day) in calendar.Days.Index())
        {
            if (run.Find<DayAheadCleared>(index)?.Result is not { } ifm)
                continue;

            var (ruc, loadMwh) = (run.Find<ResidualCommitted>(index)?.Result, new Dictionary<int, double>());
            foreach (var t in ifm.Case.Binding)
                new DayAheadMetrics(scenario, Metrics, ifm, t).Add(ruc);
            foreach (var result in RunResults.Published.Skip(1).SelectMany(market => run.ResultsOf(market, calendar, day)))
            {
                markets.Add(result, ifm);
                pictures.Add(result, ifm, ruc);
            }
            markets.Add(Market.Mpm, ifm.Case.Periods[0], run.Find<DayAheadBidsMitigated>(index)?.Outcome.Disruption);
            foreach (var hour in day.Intervals(60))
            {
                markets.Add(Market.RealTimeMpm, new(hour * 60, 60), run.Find<RealTimeBidsMitigated>(hour)?.Outcome.Disruption);
                markets.Add(Market.Stuc, new(hour * 60, 60), run.Find<ShortTermCommitted>(hour)?.Result?.Disruption);
            }

            foreach (var meters in day.Intervals(5).Select(slot => run.Find<Metered>(slot)?.Meters).OfType<Meters>())
            {
                markets.Add(meters);
                loadMwh[meters.Period.Hour] = loadMwh.GetValueOrDefault(meters.Period.Hour) + meters.Period.Hours * Summariser.LoadMw(scenario.System, meters);
            }
            if (run.Find<StatementIssued>(index)?.Statement is not { } statement)
                continue;

            StatementMetrics.Add(Metrics, scenario.System, day, statement, loadMwh);
            foreach (var line in statement.Lines)
                money[line.ChargeCode] = money.GetValueOrDefault(line.ChargeCode) is var (charged, paid) ? (charged + Math.Max(0, line.Amount), paid - Math.Min(0, line.Amount)) : default;
        }
    }

    public MetricBook Metrics { get; }

    public ReportData Build(RunSummary summary, IReadOnlyList<Delivery> deliveries) =>
        new(summary, Array.ConvertAll(scenario.Calendar.Hours, hour => hour.Start.DateTime), Array.ConvertAll(scenario.Calendar.Days, day => day.Date))
        {
            Prices = pictures.Prices,
            Dispatch = pictures.Dispatch,
            Map = pictures.Map,
            Commitments = [.. pictures.Commitments],
            Money = [.. money.Select(pair => new ChargeTotal(pair.Key, ChargeCodes.Names[pair.Key], pair.Value.Charged, pair.Value.Paid))],
            Events = [.. Events(summary).Take(MostEvents)],
            Sections = [.. Metric.All.GroupBy(metric => metric.Section).Select(section => new Section(section.Key, [.. section.Select(Chart).Where(chart => chart.Series.Length > 0)]))],
            Steps =
            [
                .. from delivery in deliveries.DistinctBy(delivery => delivery.Message).TakeWhile(delivery => delivery.Message.Type != nameof(TradingDayEnded))
                   select new StepTime(delivery.From, delivery.Step, Math.Round((delivery.Started - deliveries[0].Started).TotalSeconds, 3), Math.Round((delivery.Sent - delivery.Started).TotalSeconds, 3)),
            ],
        };

    private Chart Chart(Metric metric)
    {
        var all = Metrics.Of(metric).Where(series => series.Days.Any(value => value is not (null or 0))).ToList();
        var hourly = Metrics.IsHourly && scenario.Calendar.Hours.Length > 1 && metric != Metric.PriceByPeriod && all.TrueForAll(series => series.Hours.Length > 0);
        var shown = all.OrderByDescending(series => series.Days.Sum(value => Math.Abs(value ?? 0))).Take(MostSeries).OrderBy(series => series.Dimensions, StringComparer.Ordinal);
        return new(
            metric.Name, metric.Definition.Replace("`", "", StringComparison.Ordinal), metric.Unit, metric.Aggregation == Aggregation.Sum || metric == Metric.BidStack || metric == Metric.RucCapacity,
            hourly ? "hours" : scenario.Calendar.Days.Length == 1 ? "totals" : "days",
            [.. shown.Select(series => new ChartSeries(string.Join(", ", series.Dimensions.Split(';').Select(term => term.Split('=', 2)[^1])), hourly ? series.Hours : series.Days))],
            Math.Max(0, all.Count - MostSeries));
    }

    private IEnumerable<string> Events(RunSummary summary) =>
    [
        .. summary.Markets.TakeLast(1).Select(market => Invariant($"Load's {market.Market.Name().ToUpperInvariant()} price peaked at ${market.MaxPrice:N2} at {market.MaxAt:MMM d HH:mm}, against a mean of ${market.MeanPrice:N2}.")),
        .. scenario.Events.Where(e => e is { Kind: EventKind.Outage, SubjectType: SubjectType.Resource or SubjectType.Branch } && e.KnownAt >= e.Start).Take(2).Select(e =>
            Invariant($"{(e.SubjectType == SubjectType.Branch ? scenario.System.Branches[e.Subject].Name : scenario.System.Resources[e.Subject].Name)} tripped at {scenario.Calendar.TimeAt(e.Start):MMM d HH:mm}.")),
        .. summary.Markets.Where(market => market.Short > 0).TakeLast(1).Select(market => Invariant($"Power did not balance in {market.Short} {market.Market.Name().ToUpperInvariant()} intervals.")),
        .. summary.Constraints.OrderByDescending(limit => limit.MaxShadowPrice).Take(1).Select(limit => Invariant($"{limit.Name} bound for {limit.Hours:0.#} h in {limit.Market.Name().ToUpperInvariant()}, at up to ${limit.MaxShadowPrice:N0}.")),
        .. summary.Mitigated.Take(1).Select(unit => Invariant($"Mitigation lowered {unit.Resource}'s bids for {unit.Hours:0.#} h, by up to ${unit.LargestCut:N0}.")),
        .. summary.RucCommitments.Take(1).Select(_ => $"RUC committed {string.Join(", ", summary.RucCommitments.Take(5))}{(summary.RucCommitments.Length > 5 ? " and others" : "")}."),
    ];
}
