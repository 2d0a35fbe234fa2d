using MarketSim.Scenarios.Input;

namespace MarketSim.Scenarios.Importers;

/// <summary>Imports the RTS-GMLC test system, or another in its layout: the network, loads, reserves and time series.</summary>
internal sealed class RtsGmlcImporter
{
    /// <summary>The system is placed in the desert south-west, and its data has no daylight-saving days.</summary>
    private const string TimeZone = "America/Phoenix";

    /// <summary>What a load series can be for, and the column of bus.csv that names it.</summary>
    private static readonly (string Category, string Column)[] LoadCategories = [("Area", "Area"), ("Region", "Area"), ("Zone", "Zone"), ("Bus", "Bus ID")];

    private readonly ScenarioFiles files = new();
    private readonly RtsGmlcFolder folder;
    private readonly DateOnly[] days;
    private readonly List<(string Name, double[]? DayAhead, double[]? RealTime)> forecasts = [];

    private RtsGmlcImporter(string path, ScenarioOptions options)
    {
        folder = new(path);
        var start = options.Date ?? folder.FirstDate() ?? new(2020, 1, 1);
        folder.Problems.ThrowIfAny();
        days = [.. Enumerable.Range(0, Math.Clamp(options.Days ?? 1, 1, Limits.Days)).Select(start.AddDays)];
    }

    public static bool Recognises(string path) => !File.Exists(Path.Combine(path, ScenarioFiles.Settings)) && RtsGmlcFolder.Locate(path) is not null;

    public static ScenarioFiles Import(string path, ScenarioOptions options) => new RtsGmlcImporter(path, options).Import();

    private ScenarioFiles Import()
    {
        var buses = folder.Open("bus.csv", "Bus ID, MW Load", required: true).Rows;
        Network(buses);
        using (var units = new RtsGmlcUnits(files, folder, days, Reserves(buses), Forecast))
        {
            units.AddAll(buses);
            Loads(buses, units);
        }
        folder.Problems.ThrowIfAny();
        folder.ReportUnused();
        Forecasts();

        if (folder.MissingRealTime.Count > 0)
            folder.Problems.Warn("timeseries_pointers.csv", null, $"the day-ahead series stand in for these missing real-time files: {string.Join(", ", folder.MissingRealTime)}");
        foreach (var warning in folder.Problems.Warnings)
            files.Notes.Add(warning);
        SettingsWriter.Write(files, "rts-gmlc", days[0], ("days", days.Length), TimeZone);
        return files;
    }

    private void Network(List<Row> buses)
    {
        using var busTable = TableBuilder.With(files, "buses.csv", "bus,area,lat,lon");
        foreach (var bus in buses)
            busTable.Add(bus.Needs("Bus ID")["Bus ID"], bus["Area"], bus.Number("lat"), bus.Number("lng"));

        using var branches = TableBuilder.With(files, "branches.csv", "branch,from_bus,to_bus,x_pu,r_pu,limit_mw,emergency_limit_mw");
        var lines = folder.Open("branch.csv", "UID, From Bus, To Bus, X", usual: ["Cont Rating"]).Rows;
        if (lines.Count == 0 && buses.Count > 1)
            folder.Problems.Warn("branch.csv", null, $"assumed: no AC lines, as it is missing or empty");
        foreach (var row in lines)
        {
            var tap = row.Number("Tr Ratio") is > 0 and var ratio ? ratio : 1;
            branches.Add(row["UID"], row["From Bus"], row["To Bus"], row.Needs("X").Number("X") * tap, row.Number("R"), Rating(row, "Cont Rating"), Rating(row, "STE Rating"));
        }

        using var dcLines = TableBuilder.With(files, "dc_lines.csv", "line,from_bus,to_bus,limit_mw");
        foreach (var row in folder.Open("dc_branch.csv", "UID, From Bus, To Bus, MW Load").Rows)
            dcLines.Add(row["UID"], row["From Bus"], row["To Bus"], row.Number("MW Load", 0));
    }

    /// <summary>Zero means no limit, as in a power flow case.</summary>
    private static double? Rating(Row row, string column) => row.Number(column, 0) is > 0 and var mw ? mw : null;

    /// <summary>The load of an area, a zone or a bus, whichever the series are for, is one resource at a LAP that spreads it as bus.csv does.</summary>
    private void Loads(List<Row> buses, RtsGmlcUnits units)
    {
        using var aggregates = TableBuilder.With(files, "aggregates.csv", "aggregate,type,bus,weight");
        var (category, column) = LoadCategories.FirstOrDefault(each => folder.Subjects(each.Category).Any(), LoadCategories[0]);
        foreach (var area in buses.GroupBy(bus => bus.Optional(column) ?? folder.Subjects(category).FirstOrDefault("1"), StringComparer.OrdinalIgnoreCase))
        {
            var (loaded, name) = (area.Where(bus => bus.Number("MW Load") > 0).ToList(), $"LOAD_{area.Key}");
            if (Forecast(name, category, area.Key, "MW Load") is null)
            {
                if (loaded.Count == 0)
                    continue;
                forecasts.Add((name, [loaded.Sum(bus => bus.Number("MW Load")!.Value)], null));
                loaded[0].Warn($"assumed: the load of {category.ToLowerInvariant()} {area.Key} stays at its MW Load, as timeseries_pointers.csv has no day-ahead series for it");
            }

            foreach (var bus in loaded.Count > 0 ? loaded : [.. area])
                aggregates.Add($"LAP_{area.Key}", "lap", bus["Bus ID"], loaded.Count > 0 ? bus.Number("MW Load") : 1);
            units.AddLoad(name, $"LAP_{area.Key}");
        }

        foreach (var bus in buses.Where(bus => bus.Number("MW Load") < 0))
            bus.Warn($"left out: the negative load at bus {bus["Bus ID"]}");
    }

    private List<RtsGmlcReserve> Reserves(List<Row> buses)
    {
        using var requirements = TableBuilder.With(files, "requirements.csv", "product,region,day,hours,mw,market");
        using var regions = TableBuilder.With(files, "regions.csv", "region,bus");
        var (reserves, written) = (new List<RtsGmlcReserve>(), new HashSet<string>());
        var listed = folder.Open("reserves.csv", "Reserve Product").Rows.ToLookup(row => row["Reserve Product"], StringComparer.OrdinalIgnoreCase);
        foreach (var name in listed.Select(rows => rows.Key).Union(folder.Subjects("Reserve"), StringComparer.OrdinalIgnoreCase))
        {
            var row = listed[name].FirstOrDefault();
            var product = Products.Capacity.Select(each => (Product?)each).FirstOrDefault(each => Spelling.Term(name).StartsWith(each!.Value.Name(), StringComparison.Ordinal));
            if (product is null)
            {
                folder.Problems.Warn("reserves.csv", row?.Line, $"{name} is not one of the market's products, and is left out");
                continue;
            }

            // Where no column says so, a name such as Spin_Up_R2 gives the area.
            var areas = List(row?.Optional("Eligible Regions") ?? buses.Select(bus => bus["Area"]).FirstOrDefault(area => name.EndsWith($"_R{area}", StringComparison.OrdinalIgnoreCase)) ?? "");
            var inside = buses.FindAll(bus => areas.Count == 0 || areas.Contains(bus["Area"]));
            var region = inside.Count == buses.Count ? "system" : $"area_{string.Join('_', areas.Order(StringComparer.Ordinal))}";
            if (region != "system" && written.Add(region))
                inside.ForEach(bus => regions.Add(region, bus["Bus ID"]));
            reserves.Add(new(product.Value, row?.Number("Timeframe (sec)", 0) / 60 ?? 10, areas, List(row?["Eligible Device SubCategories"] ?? "")));

            // The data asks for flexible ramp only day-ahead.
            var market = product.Value.IsFlex() ? "da" : null;
            if (folder.Series(false, "Reserve", name, "Requirement", days) is not { } series)
            {
                requirements.Add(product.Value.Name(), region, null, null, row?.Number("Requirement (MW)", 0) ?? 0, market);
                continue;
            }
            for (var hour = 0; hour < days.Length * 24; hour++)
                requirements.Add(product.Value.Name(), region, days[hour / 24], hour % 24 + 1, RtsGmlcFolder.AtHour(series, hour, days.Length), market);
        }
        return reserves;

        static HashSet<string> List(string text) =>
            new(text.Trim('(', ')').Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries), StringComparer.OrdinalIgnoreCase);
    }

    private double[]? Forecast(string resource, string category, string subject, string parameter)
    {
        var dayAhead = folder.Series(false, category, subject, parameter, days, resource);
        if (dayAhead is not null)
            forecasts.Add((resource, dayAhead, folder.Series(true, category, subject, parameter, days, resource)));
        return dayAhead;
    }

    /// <summary>The real-time series are the actuals, so the real-time markets foresee them exactly.</summary>
    private void Forecasts()
    {
        using var table = new TableBuilder(files, "forecasts.csv", ["stage", "time", .. forecasts.Select(forecast => forecast.Name)]);
        var (minutes, midnight) = (days.Length * 24 * 60, days[0].ToDateTime(TimeOnly.MinValue));
        foreach (var (stage, columns) in new[] { ("da", forecasts.ConvertAll(each => each.DayAhead)), ("actual", forecasts.ConvertAll(each => each.RealTime)) })
        {
            for (var minute = 0; minute < minutes; minute++)
            {
                if (columns.Exists(series => Begins(series, minute)))
                    table.Add([stage, midnight.AddMinutes(minute), .. columns.Select(series => Begins(series, minute) ? series![minute / (minutes / series.Length)] : (object?)null)]);
            }
        }

        bool Begins(double[]? series, int minute) => series is not null && minute % (minutes / series.Length) == 0;
    }
}
