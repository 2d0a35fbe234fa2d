namespace MarketSim.Reports.Studies;

/// <param name="Times">Local, at the start of each interval.</param>
internal sealed record PricePath(DateTime[] Times, double[] Prices);

/// <summary>The figures on which one run is compared with others.</summary>
internal sealed class RunFigures
{
    public RunFigures(IMessages run, TrueCosts trueCosts)
    {
        var scenario = run.Get<RunStarted>().Scenario;
        var (calendar, system, costs) = (scenario.Calendar, scenario.System, trueCosts.Of(run));
        foreach (var market in (Market[])[Market.Ifm, Market.Ruc, Market.Fmm, Market.Rtd])
        {
            var intervals = (
                from day in calendar.Days
                from result in run.ResultsOf(market, calendar, day)
                from t in result.Case.Binding
                select (Period: result.Case.Periods[t], Price: Summariser.LoadPrice(scenario, result, t), On: result.Schedules.Count(unit => unit.On?[t] == true),
                    ServedMw: -Math.Max(0, result.Intervals[t].ShortageMw) - result.Schedules.Where((_, r) => system.Resources[r].Type == ResourceType.Load).Sum(load => load.Mw[t]),
                    Starts: result.Schedules.Where((_, r) => TrueCosts.Starts(result, r, t)).Count())).ToList();
            if (intervals.Count == 0)
                continue;

            var name = market.Name().ToUpperInvariant();
            Measures.AddRange([($"{name} price, mean", "$/MWh", intervals.Average(each => each.Price)), ($"{name} price, highest", "$/MWh", intervals.Max(each => each.Price))]);
            if (market != Market.Fmm)
                Measures.AddRange([($"{name} commitment", "unit-hours", intervals.Sum(each => each.On * each.Period.Hours)), ($"{name} starts", "starts", intervals.Sum(each => each.Starts))]);
            if (market is Market.Ifm or Market.Rtd)
                Measures.Add(($"{name} load served", "MWh", intervals.Sum(each => each.ServedMw * each.Period.Hours)));
            if (market != Market.Ruc)
                Prices = new([.. intervals.Select(each => calendar.TimeAt(each.Period.Start).DateTime)], [.. intervals.Select(each => Math.Round(each.Price, 2))]);
        }
        Measures.Add((run.Find<Metered>() is null ? "Production cost, as scheduled" : "Production cost", "$", costs.Sum()));
        AddMoney(system, costs, [.. calendar.Days.SelectMany((_, day) => run.Find<StatementIssued>(day)?.Statement.Lines ?? [])]);

        var designs = calendar.Days.Select((_, day) => run.Find<DayAheadCleared>(day) is { } ifm ? new DesignMeasures(scenario, ifm.Result, run.Find<ResidualCommitted>(day)?.Result) : null).OfType<DesignMeasures>().ToList();
        Measures.AddRange(
        [
            ("Lost opportunity cost", "$", designs.Sum(day => day.LostOpportunityCost())), ("Price inconsistency", "$", designs.Sum(day => day.PriceInconsistency())),
            ("Undeliverable capacity", "MWh", designs.Sum(day => day.UndeliverableMwh())),
        ]);
        var outcomes = calendar.Days.Select((_, day) => run.Find<DayAheadBidsMitigated>(day)?.Outcome).OfType<MitigationOutcome>().ToList();
        Measures.Add(("Mitigated day-ahead", "unit-hours", outcomes.Sum(day => day.Segments.DistinctBy(segment => (segment.Resource, segment.Period)).Count())));
        if (outcomes.SelectMany(day => day.Deadband).ToList() is [_, ..] checks)
            Measures.Add(("Hidden by the deadband", "%", 100.0 * checks.Count(check => check.Hidden) / checks.Count));
    }

    public List<(string Name, string Unit, double Value)> Measures { get; } = [];

    public Dictionary<string, double> Profits { get; } = [];

    public PricePath Prices { get; } = new([], []);

    private void AddMoney(PowerSystem system, double[] costs, StatementLine[] lines)
    {
        if (lines.Length == 0)
            return;

        // Allocations name no resource, and fall on demand.
        var loads = system.Resources.Where(resource => resource.Type == ResourceType.Load).ToList();
        var (names, owners) = (loads.Select(load => load.Name).ToHashSet(), loads.Select(load => load.Coordinator).ToHashSet());
        Measures.AddRange(
        [
            ("Load pays", "$", Total(line => line.Resource.Length == 0 ? owners.Contains(line.Coordinator) : names.Contains(line.Resource))),
            ("Uplift", "$", -Total(line => line.ChargeCode is 6620 or 6630 or 66200)),
            ("Reliability capacity", "$", -Total(line => line.ChargeCode == 6800)),
            ("Real-time offsets", "$", Total(line => line.ChargeCode is 6477 or 6774 or 6985 or 64770 or 67740)),
            ("Congestion rent", "$", -Total(line => line is { ChargeCode: 6790, Period: not null })),
        ]);
        foreach (var (coordinator, amount) in lines.Select(line => (line.Coordinator, (double)line.Amount)).Concat(system.Resources.Zip(costs, (resource, cost) => (resource.Coordinator, cost))))
            Profits[coordinator] = Profits.GetValueOrDefault(coordinator) - amount;
        Profits.Remove(Accounts.CrrBalancing);

        double Total(Func<StatementLine, bool> counted) => (double)lines.Where(counted).Sum(line => line.Amount) + 0.0;
    }
}
