namespace MarketSim.Reports;

/// <summary>Gathers a run's summary as its results go by.</summary>
internal sealed class Summariser(Scenario scenario)
{
    private readonly Resource[] resources = scenario.System.Resources;
    private readonly List<(Market Market, int Minute, double Price, bool Relaxed, bool Short)> intervals = [];
    private readonly Dictionary<(string Name, Market Market), (double Hours, double Most)> constraints = [], mitigated = [];
    private readonly SortedSet<string> rucCommitments = new(StringComparer.Ordinal), realTimeCommitments = new(StringComparer.Ordinal), islanding = new(StringComparer.Ordinal);
    private readonly Dictionary<int, decimal> charges = [];
    private MarketResult? ifm, ruc;
    private SolveReport? firstAuction;
    private decimal loadPayments, congestionRent;
    private double solverSeconds, loadMwh;
    private int disruptions;

    /// <summary>The LMP that load faces: its locations' prices, weighted by its MW there. With no load, the mean energy price.</summary>
    public static double LoadPrice(Scenario scenario, MarketResult result, int t)
    {
        var loads = scenario.System.Resources.Index().Where(pair => pair.Item is { Type: ResourceType.Load, Area: null })
            .Select(pair => (Mw: Math.Max(0, -result.Schedules[pair.Index].Mw[t]), scenario.PublishedPrice(result, t, pair.Item.Location).Lmp)).ToList();
        var totalMw = loads.Sum(load => load.Mw);
        return totalMw > 0 ? loads.Sum(load => load.Mw * load.Lmp) / totalMw : result.Intervals[t].Energy.Average();
    }

    /// <summary>The metered load of the operator's own area.</summary>
    public static double LoadMw(PowerSystem system, Meters meters) => -meters.Mw.Where((_, r) => system.Resources[r] is { Type: ResourceType.Load, Area: null }).Sum();

    public void Add(MarketResult result)
    {
        solverSeconds += result.Solve.SolverSeconds;
        if (result.Market is Market.Mpm or Market.RealTimeMpm)
            return;
        disruptions += result.Disruption is null ? 0 : 1;
        islanding.UnionWith(result.IslandingContingencies);
        if (result.Market == Market.Stuc)
            return;
        if (result.Market == Market.Ifm)
            (ifm, firstAuction) = (result, firstAuction ?? result.Solve);
        if (result.Market == Market.Ruc)
            ruc = result;

        foreach (var t in result.Case.Binding)
        {
            var (period, interval) = (result.Case.Periods[t], result.Intervals[t]);
            intervals.Add((result.Market, period.Start, LoadPrice(scenario, result, t), interval.Relaxed, Math.Abs(interval.ShortageMw) > 1e-3));
            foreach (var limit in interval.Constraints.Where(limit => result.Market == Market.Rtd || (result.Market == Market.Ifm && limit.Type != ConstraintType.Transfer)))
                Tally(constraints, (limit.Name, result.Market), period.Hours, limit.ShadowPrice);
            if (result.Market is Market.Ruc or Market.Rtd)
            {
                var (earlier, added) = result.Market == Market.Ruc ? (ifm!, rucCommitments) : (ruc!, realTimeCommitments);
                added.UnionWith(resources.Where((_, r) => result.Schedules[r].IsOn(t) && !earlier.IsOnAt(r, period.Start)).Select(unit => unit.Name));
            }
        }
    }

    public void Add(Market market, MitigationOutcome outcome)
    {
        disruptions += outcome.Disruption is null ? 0 : 1;
        foreach (var own in outcome.Segments.GroupBy(segment => (segment.Resource, segment.Period)))
            Tally(mitigated, (resources[own.Key.Resource].Name, market), own.Key.Period.Hours, own.Max(segment => segment.BidPrice - segment.MitigatedPrice));
    }

    public void Add(Meters meters) => loadMwh += meters.Period.Hours * LoadMw(scenario.System, meters);

    public void Add(Statement statement)
    {
        var loads = resources.Where(resource => resource.Type == ResourceType.Load).Select(load => load.Name).ToHashSet();
        foreach (var line in statement.Lines)
        {
            charges[line.ChargeCode] = charges.GetValueOrDefault(line.ChargeCode) + line.Amount;
            loadPayments += line.ChargeCode == 6011 && loads.Contains(line.Resource) ? line.Amount : 0;
            congestionRent -= line is { ChargeCode: 6790, Period: not null } ? line.Amount : 0;
        }
    }

    public RunSummary Summary(RunEnded end) =>
        new(end.Outcome.Name(), scenario.Name, scenario.Calendar.Days[0].Date, scenario.Calendar.Days.Length, scenario.Calendar.Hours.Length)
        {
            Cause = end.Cause,
            Cost = firstAuction?.Cost,
            Bound = firstAuction is { } solve ? Math.Round(solve.Bound - (solve.Objective - solve.Cost), 6) : null,
            Gap = firstAuction?.Gap,
            Penalties = firstAuction is null ? null : Math.Round(firstAuction.Objective - firstAuction.Cost, 4),
            SolverSeconds = Math.Round(solverSeconds, 3),
            Disruptions = disruptions,
            LoadMwh = Math.Round(loadMwh, 3),
            Markets =
            [
                .. intervals.GroupBy(row => row.Market).Select(rows => new MarketSummary(
                    rows.Key, rows.Count(), Math.Round(rows.Average(row => row.Price), 4), Math.Round(rows.Min(row => row.Price), 4), Math.Round(rows.Max(row => row.Price), 4),
                    scenario.Calendar.TimeAt(rows.MaxBy(row => Math.Round(row.Price, 4)).Minute), rows.Count(row => row.Relaxed), rows.Count(row => row.Short))),
            ],
            Constraints = [.. Longest(constraints).Select(pair => new ConstraintSummary(pair.Key.Name, pair.Key.Market, Math.Round(pair.Value.Hours, 2), pair.Value.Most))],
            Mitigated = [.. Longest(mitigated).Select(pair => new MitigationSummary(pair.Key.Name, pair.Key.Market, pair.Value.Hours, Math.Round(pair.Value.Most, 6)))],
            IslandingContingencies = [.. islanding],
            RucCommitments = [.. rucCommitments],
            RealTimeCommitments = [.. realTimeCommitments],
            Money = charges.Count == 0 ? null : new(
                loadPayments, congestionRent, Total(6194, 6294, 6594, 6694), -Total(6800), -Total(6630), -Total(6620), Total(6477), Total(6774), Total(6985), charges.Values.Sum())
            {
                CrrPayments = -Total(6700, 6701, 6703),
                FlexibleRamp = Total(7076, 7077, 7087),
            },
        };

    private decimal Total(params int[] codes) => codes.Sum(code => charges.GetValueOrDefault(code));

    private static IEnumerable<KeyValuePair<(string Name, Market Market), (double Hours, double Most)>> Longest(Dictionary<(string Name, Market Market), (double Hours, double Most)> tally) =>
        tally.OrderBy(pair => pair.Key.Market).ThenByDescending(pair => Math.Round(pair.Value.Hours, 2)).ThenBy(pair => pair.Key.Name, StringComparer.Ordinal);

    private static void Tally(Dictionary<(string, Market), (double Hours, double Most)> tally, (string, Market) key, double hours, double value)
    {
        var (before, most) = tally.GetValueOrDefault(key);
        tally[key] = (before + hours, Math.Max(most, value));
    }
}
