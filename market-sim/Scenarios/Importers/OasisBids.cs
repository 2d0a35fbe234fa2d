using MarketSim.Scenarios.Input;

namespace MarketSim.Scenarios.Importers;

/// <summary>CAISO's public energy bids, as a one-bus scenario or as a bid set. A resource is named R and its masked number.</summary>
internal sealed class OasisBids
{
    private static readonly Columns Columns = Columns.Of(
        "RESOURCE_TYPE, SCHEDULINGCOORDINATOR_SEQ, RESOURCEBID_SEQ, MARKETPRODUCTTYPE, SELFSCHEDMW, TIMEINTERVALSTART_GMT, TIMEINTERVALEND_GMT, "
        + "SCH_BID_TIMEINTERVALSTART_GMT, SCH_BID_TIMEINTERVALSTOP_GMT, SCH_BID_XAXISDATA, SCH_BID_Y1AXISDATA", open: true);

    private readonly string file;
    private readonly TradingCalendar calendar;
    private readonly List<Bidder> bidders = [];
    private readonly List<(int Count, string What)> leftOut = [];
    private readonly SortedSet<string> unknownTypes = new(StringComparer.Ordinal);
    private int overlaps;

    private OasisBids(string file, byte[] bytes)
    {
        var problems = new Problems();
        var rows = new Table(this.file = file, bytes, Columns, problems).Rows;
        var (market, seen) = (rows.Exists(row => Is(row, "MARKET_RUN_ID", "DAM")) ? "DAM" : rows.FirstOrDefault()?["MARKET_RUN_ID"] ?? "", new HashSet<string>());
        LeaveOut(rows, row => !Is(row, "MARKET_RUN_ID", market) && row.Has("MARKET_RUN_ID"), $"rows for markets other than {market}");
        LeaveOut(rows, row => !Is(row, "MARKETPRODUCTTYPE", "EN"), "rows for products other than energy");
        LeaveOut(rows, row => row.Has("SELFSCHEDMW") && !seen.Add(string.Join('\n', row.Cells())), "self-schedules that repeat an earlier row");
        var points = rows.ConvertAll(Point.Of);
        problems.ThrowIfAny();
        calendar = Oasis.Calendar(file, [.. points.SelectMany(point => new[] { point.Start, point.End.AddMinutes(-1) })]);
        var storageSchedules = 0;
        foreach (var own in points.GroupBy(point => Id(point.Row, "RESOURCEBID_SEQ")))
        {
            var (row, falls) = (own.First().Row, own.GroupBy(point => point.Start).Any(curve => curve.MinBy(point => point.Mw)!.Price > curve.MaxBy(point => point.Mw)!.Price));
            var type = row["RESOURCE_TYPE"].ToUpperInvariant() switch
            {
                "LOAD" => ResourceType.Load,
                "INTERTIE" => falls ? ResourceType.Export : ResourceType.Import,
                _ => own.Any(point => point.Mw < 0) ? ResourceType.Storage : ResourceType.Generator,
            };
            if (type is ResourceType.Generator or ResourceType.Storage && !Is(row, "RESOURCE_TYPE", "GENERATOR"))
                unknownTypes.Add(row["RESOURCE_TYPE"]);
            storageSchedules += type == ResourceType.Storage ? own.Count(point => point.Price is null) : 0;
            var byHour = own.SelectMany(point => Enumerable.Range(HourOf(point.Start), Math.Max(0, HourOf(point.End.AddMinutes(59)) - HourOf(point.Start))), (point, hour) => (point, hour));
            bidders.Add(new($"R{own.Key}", $"SC{Id(row, "SCHEDULINGCOORDINATOR_SEQ")}", type,
                [.. byHour.GroupBy(each => each.hour, each => each.point).OrderBy(hour => hour.Key).SelectMany(hour => Curve(type, hour).Select(step => (hour.Key, step)))]));
        }
        leftOut.AddRange([(storageSchedules, "self-schedules of storage"), (overlaps, "points of curves that overlap another or turn the wrong way")]);
        LeaveOut(bidders, bidder => bidder.Steps.Length == 0, "resources with no MW left to bid");
    }

    public static bool Recognises(byte[] bytes) => Text.Decode(bytes[..Math.Min(bytes.Length & ~1, 4096)], "", new()).Contains("RESOURCEBID_SEQ", StringComparison.OrdinalIgnoreCase);

    public static ScenarioFiles AsScenario(string file, byte[] bytes)
    {
        var (bids, files) = (new OasisBids(file, bytes), new ScenarioFiles());
        bids.Write(files, files, bids.bidders);
        files.Notes.Add(new(file, null, "assumed: one bus; no minimum output, ramp or commitment cost; storage holds four hours; an intertie imports unless its curve falls; real time has the same bids"));
        foreach (var type in bids.unknownTypes)
            files.Notes.Add(new(file, null, $"assumed: RESOURCE_TYPE '{type}' is a generator"));
        files.Add("buses.csv", "bus\nCAISO\n");
        using (var resources = TableBuilder.With(files, "resources.csv", "resource,type,location,coordinator,pmin_mw,pmax_mw"))
        using (var storage = TableBuilder.With(files, "storage.csv", "resource,max_mwh,efficiency"))
        {
            foreach (var (name, coordinator, type, steps) in bids.bidders)
            {
                var (leastMw, mostMw) = (steps.Min(each => each.Step.FromMw), steps.Max(each => each.Step.ToMw));
                resources.Add(name, type.Name(), "CAISO", coordinator, type == ResourceType.Storage ? leastMw : null, type == ResourceType.Load ? null : mostMw);
                if (type == ResourceType.Storage)
                    storage.Add(name, 4 * Math.Max(mostMw, -leastMw), 0.85);
            }
        }
        double[] prices = [new Rules().BidFloor, new Rules().BidCap, .. bids.bidders.SelectMany(bidder => bidder.Steps).Select(each => each.Step.Price ?? 0)];
        SettingsWriter.Write(files, Path.GetFileNameWithoutExtension(file), bids.calendar.Days[0].Date, ("days", bids.calendar.Days.Length), Oasis.TimeZone,
            new() { ["bid_floor"] = prices.Min(), ["bid_cap"] = prices.Max() });
        return files;
    }

    /// <summary>The bids of the resources that a scenario has. The file's first day is the scenario's first.</summary>
    public static byte[] AsBidSet(ScenarioFiles scenario, string file, byte[] bytes)
    {
        var (bids, set) = (new OasisBids(file, bytes), new ScenarioFiles());
        var known = new Table("resources.csv", scenario["resources.csv"], Columns.Of("resource", open: true), new()).Rows.Select(row => row["resource"]).ToHashSet(StringComparer.OrdinalIgnoreCase);
        var matched = bids.bidders.FindAll(bidder => known.Contains(bidder.Name));
        if (matched.Count == 0)
            throw new InputException(file, "none of its resources is in the scenario; there they are named R and their RESOURCEBID_SEQ");

        bids.Write(set, scenario, matched);
        if (new Readers.SettingsReader(scenario, new()).Calendar.Days[0].Date is var start && start != bids.calendar.Days[0].Date)
            scenario.Notes.Add(new(file, null, FormattableString.Invariant($"assumed: its bids for {bids.calendar.Days[0].Date:yyyy-MM-dd} are for the scenario's first day, {start:yyyy-MM-dd}")));
        if (matched.Count < bids.bidders.Count)
            scenario.Notes.Add(new(file, null, $"left out: {bids.bidders.Count - matched.Count} resources that the scenario does not have"));
        return set["bids.csv"]!;
    }

    /// <summary>A masked number, without the separators or the <c>.0</c> that a spreadsheet may have given it.</summary>
    private static string Id(Row row, string column) => string.Concat(row[column][..^(row[column] is [.., '.' or ',', '0'] ? 2 : 0)].Where(char.IsLetterOrDigit));

    private static bool Is(Row row, string column, string value) => row[column].Equals(value, StringComparison.OrdinalIgnoreCase);

    private void LeaveOut<T>(List<T> all, Predicate<T> which, string what) => leftOut.Add((all.RemoveAll(which), what));

    private int HourOf(DateTimeOffset time) => (int)(time - calendar.Hours[0].Start).TotalHours;

    private void Write(ScenarioFiles files, ScenarioFiles notes, List<Bidder> chosen)
    {
        using var table = TableBuilder.With(files, "bids.csv", "resource,day,hours,from_mw,to_mw,price");
        foreach (var (bidder, (hour, step)) in chosen.SelectMany(bidder => bidder.Steps.Select(each => (bidder, each))))
            table.Add(bidder.Name, calendar.Hours[hour].Day + 1, calendar.Hours[hour].Number, step.FromMw, step.ToMw, step.Price);
        foreach (var (count, what) in leftOut.Where(each => each.Count > 0))
            notes.Notes.Add(new(file, null, $"left out: {count} {what}"));
    }

    /// <summary>A price holds from its MW to the next point. Below the first point, a seller's first price holds, and a buyer self-schedules.</summary>
    private List<BidSegment> Curve(ResourceType type, IEnumerable<Point> all)
    {
        var (sign, ownMw) = (type is ResourceType.Load or ResourceType.Export ? -1 : 1, type == ResourceType.Storage ? 0 : all.Where(point => point.Price is null).Sum(point => Math.Abs(point.Mw)));
        var points = new List<Point>();
        foreach (var point in all.Where(point => point.Price is not null).OrderBy(point => point.Mw))
        {
            if (points is [.., var last] && (point.Mw == last.Mw || sign * (point.Price - last.Price) < 0))
                overlaps++;
            else
                points.Add(point);
        }

        var steps = points.Zip(points.Skip(1), (point, next) => new BidSegment(point.Mw, next.Mw, point.Price)).ToList();
        if (points is [{ Mw: > 0 } first, ..])
            steps.Insert(0, new(0, first.Mw, sign > 0 ? first.Price : null));
        if (steps is [.., { ToMw: < 0 } top])
            steps[^1] = top with { ToMw = 0 };
        return ownMw == 0 ? steps : [new(0, ownMw, null), .. steps.Where(step => step.ToMw > ownMw).Select(step => step with { FromMw = Math.Max(step.FromMw, ownMw) })];
    }

    private sealed record Bidder(string Name, string Coordinator, ResourceType Type, (int Hour, BidSegment Step)[] Steps);

    /// <param name="Price">Null for a self-schedule.</param>
    private sealed record Point(Row Row, DateTimeOffset Start, DateTimeOffset End, double Mw, double? Price)
    {
        public static Point Of(Row row) => row.Has("SELFSCHEDMW")
            ? new(row, Oasis.Instant(row, "TIMEINTERVALSTART_GMT") ?? default, Oasis.Instant(row, "TIMEINTERVALEND_GMT") ?? default, row.Number("SELFSCHEDMW") ?? 0, null)
            : new(row.Needs("SCH_BID_XAXISDATA", "SCH_BID_Y1AXISDATA"), Oasis.Instant(row, "SCH_BID_TIMEINTERVALSTART_GMT") ?? default,
                Oasis.Instant(row, "SCH_BID_TIMEINTERVALSTOP_GMT") ?? default, row.Number("SCH_BID_XAXISDATA") ?? 0, row.Number("SCH_BID_Y1AXISDATA"));
    }
}
