using MarketSim.Scenarios.Input;

namespace MarketSim.Scenarios.Readers;

/// <summary>Buses, lines, aggregates and regions.</summary>
internal static class NetworkReader
{
    public static PowerSystem Read(ScenarioTables tables)
    {
        var buses = Buses(tables);
        return SecurityReader.Read(tables, new()
        {
            Buses = buses,
            Branches = [.. Branches(tables)],
            DcLines = [.. DcLines(tables)],
            Locations = [.. buses.Select((bus, i) => new Location(bus.Name, LocationType.Bus, [new(i, 1)])), .. Aggregates(tables)],
            Regions = Regions(tables, buses.Length),
        });
    }

    public static bool? Competitive(Row row) => row["competitive"].Equals("assess", StringComparison.OrdinalIgnoreCase) ? null : row.Flag("competitive");

    private static Bus[] Buses(ScenarioTables tables)
    {
        var table = tables.Open("buses.csv", Columns.Of("bus", "area, lat, lon"), required: true);
        tables.Buses.Unreliable = tables.Locations.Unreliable = table.Rows.Count == 0;
        var buses = new List<Bus>();
        foreach (var row in table.Rows)
        {
            var bus = new Bus(row.Needs("bus")["bus"], row.Optional("area"), row.Number("lat", -90, 90), row.Number("lon", -360, 360));
            if (tables.Buses.Add(row, bus.Name))
                buses.Add(bus);
            if (!tables.Locations.Knows(bus.Name))
                tables.Locations.Add(row, bus.Name);
        }
        return [.. buses];
    }

    private static IEnumerable<Branch> Branches(ScenarioTables tables)
    {
        var table = tables.Open("branches.csv", Columns.Of("branch, from_bus, to_bus, x_pu", "r_pu, limit_mw, emergency_limit_mw, phase_shift_deg, competitive, penalty"));
        tables.Branches.Unreliable = table.IsBroken;
        foreach (var row in table.Rows)
        {
            var (from, to) = Ends(tables, row.Needs("branch", "from_bus", "to_bus", "x_pu"));
            var limitMw = row.Number("limit_mw", 0) ?? double.PositiveInfinity;
            var branch = new Branch(row["branch"], from, to, row.Share("x_pu") ?? 1)
            {
                ResistancePu = row.Share("r_pu", 0) ?? 0,
                LimitMw = limitMw,
                EmergencyLimitMw = row.Number("emergency_limit_mw", 0) ?? limitMw,
                PhaseShiftDegrees = row.Number("phase_shift_deg", -180, 180) ?? 0,
                Competitive = Competitive(row),
                Penalty = row.Number("penalty", 1),
            };
            if (Math.Abs(branch.ReactancePu) < 1e-9)
                row.Error($"{branch.Name} has zero reactance; merge its buses, or give it a small x_pu such as 0.0001");
            if (tables.Branches.Add(row, branch.Name))
                yield return branch;
        }
    }

    private static IEnumerable<DcLine> DcLines(ScenarioTables tables)
    {
        foreach (var row in tables.Open("dc_lines.csv", Columns.Of("line, from_bus, to_bus, limit_mw", "min_mw")).Rows)
        {
            var (from, to) = Ends(tables, row.Needs("line", "from_bus", "to_bus", "limit_mw"));
            var limitMw = row.Number("limit_mw") ?? 0;
            var line = new DcLine(row["line"], from, to, row.Number("min_mw") ?? -limitMw, limitMw);
            if (line.MinMw > line.MaxMw)
                row.Error($"{line.Name} must carry at least {line.MinMw} MW, but its limit_mw is {limitMw}");
            if (tables.Branches.Knows(line.Name))
                row.Error($"{line.Name} is already the name of a branch");
            if (tables.DcLines.Add(row, line.Name))
                yield return line;
        }
    }

    private static (int From, int To) Ends(ScenarioTables tables, Row row)
    {
        var (from, to) = (tables.Buses.Find(row, "from_bus"), tables.Buses.Find(row, "to_bus"));
        if (from is not null && from == to)
            row.Error($"from_bus and to_bus are both {row["to_bus"]}");
        return (from ?? 0, to ?? 0);
    }

    private static IEnumerable<Location> Aggregates(ScenarioTables tables)
    {
        var table = tables.Open("aggregates.csv", Columns.Of("aggregate, type, bus, weight"));
        tables.Locations.Unreliable |= table.IsBroken;
        foreach (var rows in table.Rows.GroupBy(row => row.Needs("aggregate", "type", "bus", "weight")["aggregate"], StringComparer.OrdinalIgnoreCase))
        {
            var (first, type) = (rows.First(), Values.Choice<LocationType>(rows.First()["type"]));
            var weights = new Dictionary<int, double>();
            foreach (var row in rows)
            {
                if (row.Has("type") && Values.Choice<LocationType>(row["type"]) is not (LocationType.Lap or LocationType.Hub))
                    row.Error($"type is '{row["type"]}'; use lap or hub");
                else if (type is not null && row.Choice<LocationType>("type") != type)
                    row.Error($"{rows.Key} has another type on line {first.Line}");
                if ((tables.Buses.Find(row, "bus"), row.Share("weight", 0)) is ({ } bus, { } weight) && !weights.TryAdd(bus, weight))
                    row.Error($"bus {row["bus"]} is already in {rows.Key}");
            }
            var total = weights.Values.Sum();
            if (total == 0 && !rows.Any(row => row.IsBad) && !tables.Buses.Unreliable)
                first.Error($"the weights of {rows.Key} are all zero");
            if (tables.Locations.Add(first, rows.Key))
                yield return new(rows.Key, type!.Value, [.. weights.Where(pair => pair.Value > 0).Select(pair => new BusShare(pair.Key, pair.Value / total))]);
        }
    }

    private static Region[] Regions(ScenarioTables tables, int buses)
    {
        List<Region> regions = [new("system", [.. Enumerable.Range(0, buses)])];
        tables.Regions.Add("system");
        var table = tables.Open("regions.csv", Columns.Of("region, bus"));
        tables.Regions.Unreliable = table.IsBroken;
        foreach (var rows in table.Rows.GroupBy(row => row.Needs("region", "bus")["region"], StringComparer.OrdinalIgnoreCase))
        {
            var region = new Region(rows.Key, [.. rows.Select(row => tables.Buses.Find(row, "bus")).OfType<int>().Distinct().Order()]);
            if (tables.Regions.Find(rows.Key) == 0 && region.Size == buses)
                continue;
            if (regions.Find(other => region.Buses.Any(other.Contains) && !other.Contains(region) && !region.Contains(other)) is { } crossed)
                rows.First().Error($"{region.Name} and {crossed.Name} share some buses, but regions must nest: one inside the other, or apart");
            if (tables.Regions.Add(rows.First(), rows.Key))
                regions.Add(region);
        }
        return [.. regions];
    }
}
