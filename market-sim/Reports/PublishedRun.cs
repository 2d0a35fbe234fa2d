using System.Globalization;
using MarketSim.Scenarios.Input;
using MarketSim.Storage;

namespace MarketSim.Reports;

/// <summary>
/// A run as its tables now say it was. The store supplies the saved inputs and the look-ahead. Wherever a table differs from
/// the store, the table wins, so that the audit tests what a reader sees.
/// </summary>
internal sealed class PublishedRun : IMessages
{
    private const double Rounding = 2e-6;

    private readonly string folder;
    private readonly StoredRun stored;
    private readonly Scenario scenario;

    /// <summary>Copies of the results that some row contradicts.</summary>
    private readonly Dictionary<MessageKey, IResultMessage> edited = [];

    /// <summary>For each binding interval, how many rows of each table have been seen.</summary>
    private readonly Dictionary<(string Table, Market Market, int Minute), int> rows = [];

    /// <exception cref="Scenarios.InputException">A table is missing or cannot be read.</exception>
    public PublishedRun(string folder, StoredRun stored)
    {
        (this.folder, this.stored, scenario) = (folder, stored, stored.Scenario);
        var (locations, resources) = (Indexes(scenario.System.Locations.Select(each => each.Name)), Indexes(scenario.System.Resources.Select(each => each.Name)));
        Read("intervals", Interval);
        Read("prices", row => Price(row, Look(row, locations, "location")));
        Read("capacity_prices", CapacityPrice);
        Read("constraints", Constraint);
        Read("schedules", row => Schedule(row, Look(row, resources, "resource")));
        CountRows();
        Statement();

        static Dictionary<string, int> Indexes(IEnumerable<string> names) => names.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        static int Look(Cell row, Dictionary<string, int> names, string column) =>
            names.TryGetValue(row.Table.Name(column), out var index) ? index : throw row.Table.Wrong($"{column} {row.Table[column]} is not in this run");
    }

    /// <summary>What is wrong with the tables themselves.</summary>
    public List<Finding> Findings { get; } = [];

    public IMarketMessage? Find(MessageKey key) => edited.GetValueOrDefault(key) ?? stored.Find(key);

    private static bool Differs(double one, double other) => Math.Abs(one - other) > Rounding;

    private void Read(string name, Action<Cell> take)
    {
        using var table = new TableReader(folder, name);
        (string Market, string Start, Cell? Cell) last = ("", "", null);
        while (table.Next())
        {
            if (table["market"] != last.Market || table["interval_start"] != last.Start)
                last = (table["market"], table["interval_start"], Locate(table));
            if (last.Cell is not { } row)
                continue;
            rows[(name, row.Result.Market, row.Period.Start)] = rows.GetValueOrDefault((name, row.Result.Market, row.Period.Start)) + 1;
            take(row);
        }
    }

    /// <summary>Null for the rows that the audit does not test: meters and the mitigation run.</summary>
    private Cell? Locate(TableReader table)
    {
        if (table["market"] is "meter" or "mpm")
            return null;
        var minute = DateTimeOffset.TryParse(table["interval_start"], CultureInfo.InvariantCulture, out var time) ? (int)(time - scenario.Calendar.Hours[0].Start).TotalMinutes : -1;
        return Values.Choice<Market>(table["market"]) is { } market && RunResults.Published.Contains(market) && stored.ResultAt(market, scenario.Calendar, minute) is { } result
            ? new(table, result, result.Case.IntervalAt(minute))
            : throw table.Wrong($"the run has no {table["market"]} result for {table["interval_start"]}");
    }

    /// <summary>The copy of a row's result that may be changed.</summary>
    private MarketResult Edit(Cell row)
    {
        var key = RunResults.KeyOf(row.Result.Market, scenario.Calendar, row.Result.Case.Periods[row.Result.Case.FirstBinding].Start);
        if (!edited.TryGetValue(key, out var copy))
        {
            // Equal arrays are decoded as one, and an edit must change only its own.
            edited[key] = copy = (IResultMessage)Payloads.Decode(key, Payloads.Encode(stored.Find(key)!));
            foreach (var (t, prices) in copy.Result.Intervals.Index())
                copy.Result.Intervals[t] = prices with { Energy = [.. prices.Energy], Congestion = [.. prices.Congestion], Loss = [.. prices.Loss] };
            foreach (var schedules in new[] { copy.Result.Schedules, copy.Result.PricingSchedules }.OfType<Schedule[]>())
            {
                foreach (var (r, own) in schedules.Index())
                    schedules[r] = own with { Mw = [.. own.Mw], AwardMw = own.AwardMw?.Select(mw => mw?.ToArray()).ToArray() };
            }
        }

        return copy.Result;
    }

    private void Interval(Cell row)
    {
        var (shortageMw, lossesMw) = (row.Table.Number("shortage_mw") - row.Interval.ShortageMw, row.Table.Number("losses_mw") - MarketTables.LossesMw(scenario.System, row.Result, row.T));
        if (Differs(shortageMw, 0) || Differs(lossesMw, 0))
        {
            var islands = Edit(row).Intervals[row.T].Islands;
            islands[0] = islands[0] with { ShortageMw = islands[0].ShortageMw + shortageMw, LossesMw = islands[0].LossesMw + lossesMw };
        }
    }

    /// <summary>An LMP that is not the sum of its parts is kept as written, and the difference goes to the energy part.</summary>
    private void Price(Cell row, int location)
    {
        var (table, cleared) = (row.Table, scenario.PublishedPrice(row.Result, row.T, location));
        var (lmp, congestion, loss) = (table.Number("lmp"), table.Number("congestion"), table.Number("loss"));
        if (Math.Abs(lmp - table.Number("energy") - congestion - loss) > 0.0101)
            Error(row, AuditTest.PriceRebuilt, table.Name("location"), table.Number("energy") + congestion + loss, lmp, "The LMP is not the sum of its parts.");
        if (!Differs(lmp, cleared.Lmp) && !Differs(congestion, cleared.Congestion) && !Differs(loss, cleared.Loss))
            return;
        var interval = Edit(row).Intervals[row.T];
        (interval.Energy[location], interval.Congestion[location], interval.Loss[location]) = (lmp - congestion - loss - (cleared.Energy - row.Interval.Energy[location]), congestion, loss);
    }

    private void CapacityPrice(Cell row)
    {
        var table = row.Table;
        var index = Array.FindIndex(row.Interval.Requirements, each => each.Product.Name() == table["product"] && scenario.System.Regions[each.Region].Name == table.Name("region"));
        if (index < 0)
            Error(row, AuditTest.ReservePriceRebuilt, table["product"], null, table.Number("price"), $"{table["product"]} has a price in {table["region"]}, where none was bought.");
        else if (row.Interval.Requirements[index] is var cleared && (Differs(cleared.Price, table.Number("price")) || Differs(cleared.ShadowPrice, table.Number("shadow_price"))))
            Edit(row).Intervals[row.T].Requirements[index] = cleared with { Price = table.Number("price"), ShadowPrice = table.Number("shadow_price") };
    }

    private void Constraint(Cell row)
    {
        var (table, index) = (row.Table, Array.FindIndex(row.Interval.Constraints, limit => limit.Name == row.Table.Name("constraint")));
        var (flowMw, limitMw, shadowPrice) = (table.Number("flow_mw"), table.Number("limit_mw"), table.Number("shadow_price"));
        if (index < 0)
            Error(row, AuditTest.PriceRebuilt, table.Name("constraint"), 0, shadowPrice, "This constraint is in none of the prices.");
        else if (row.Interval.Constraints[index] is var cleared && (Differs(cleared.FlowMw, flowMw) || Differs(cleared.LimitMw, limitMw) || Differs(cleared.ShadowPrice, shadowPrice)))
            Edit(row).Intervals[row.T].Constraints[index] = cleared with { FlowMw = flowMw, LimitMw = limitMw, ShadowPrice = shadowPrice };
    }

    private void Schedule(Cell row, int r)
    {
        var product = row.Table["product"] == MarketTables.BaseSchedule ? Product.Energy : Values.Choice<Product>(row.Table["product"]) ?? throw row.Table.Wrong($"there is no product {row.Table["product"]}");
        var (cleared, mw) = (row.Result.Schedules[r], row.Table.Number("mw"));
        var changeMw = mw - (product == Product.Energy ? cleared.Mw[row.T] : cleared.Award(product, row.T));
        var on = product == Product.Energy && cleared.On is not null && row.Table["committed"].Length > 0 ? row.Table.Number("committed") != 0 : cleared.IsOn(row.T);
        if (!Differs(changeMw, 0) && on == cleared.IsOn(row.T))
            return;
        if (product == Product.Ruc)
            Error(row, AuditTest.ReserveAward, row.Table.Name("resource"), mw - changeMw, mw, "This is not the RUC schedule above the IFM schedule and minimum load.");

        // The pricing run's dispatch is not published, so it moves with the schedule.
        foreach (var schedules in new[] { Edit(row).Schedules, Edit(row).PricingSchedules }.OfType<Schedule[]>())
        {
            var awards = schedules[r].AwardMw ?? new double[Products.Count][];
            var schedule = schedules[r] = schedules[r] with { AwardMw = awards };
            (product == Product.Energy ? schedule.Mw : awards[(int)product] ??= new double[schedule.Mw.Length])[row.T] += changeMw;
            schedule.On?[row.T] = on;
        }
    }

    private void CountRows()
    {
        var results = scenario.Calendar.Days.SelectMany(day => RunResults.Published.Skip(1).SelectMany(market => stored.ResultsOf(market, scenario.Calendar, day)));
        foreach (var (result, t) in results.SelectMany(result => result.Case.Binding.Select(t => (result, t))))
        {
            var (interval, period) = (result.Intervals[t], result.Case.Periods[t]);
            foreach (var (table, expected) in new[]
            {
                ("intervals", 1), ("prices", interval.Energy.Length), ("capacity_prices", interval.Requirements.Length), ("constraints", interval.Constraints.Length),
                ("schedules", MarketTables.ScheduleRows(scenario.System, result, t).Count()),
            })
            {
                if (rows.GetValueOrDefault((table, result.Market, period.Start)) is var found && found != expected)
                    Findings.Add(new(result.Market, period, AuditTest.Tables, $"{table}.csv", Severity.Error, expected, found, $"{table}.csv has {found} rows for this interval, not {expected}."));
            }
        }
    }

    private void Statement()
    {
        var totals = new Dictionary<string, (decimal Sum, decimal Turnover)>();
        using var table = new TableReader(folder, "statement");
        while (table.Next())
        {
            var (amount, before) = ((decimal)Math.Clamp(table.Number("amount"), -1e15, 1e15), totals.GetValueOrDefault(table["trading_day"]));
            totals[table["trading_day"]] = (before.Sum + amount, before.Turnover + Math.Abs(amount));
        }
        foreach (var (index, day) in scenario.Calendar.Days.Index())
        {
            var (sum, turnover) = totals.GetValueOrDefault(Stamps.Day(day.Date));
            var issued = stored.Find<StatementIssued>(index)?.Statement.Lines.Sum(line => Math.Abs(line.Amount)) ?? 0;
            if (sum != 0 || turnover != issued)
            {
                Findings.Add(new(Market.Ifm, new(day.Span.Start, 60), AuditTest.Tables, table.File, Severity.Error, 0, (double)(sum != 0 ? sum : turnover - issued),
                    sum != 0 ? "The day's statement does not sum to zero." : "The day's amounts are not those that were issued."));
            }
        }
    }

    private void Error(Cell row, AuditTest test, string subject, double? expected, double found, string explanation) =>
        Findings.Add(new(row.Result.Market, row.Period, test, subject, Severity.Error, expected, found, explanation));

    /// <summary>The current row of a table, with the stored result and interval that it is about.</summary>
    private sealed record Cell(TableReader Table, MarketResult Result, int T)
    {
        public IntervalResult Interval => Result.Intervals[T];

        public Period Period => Result.Case.Periods[T];
    }
}
