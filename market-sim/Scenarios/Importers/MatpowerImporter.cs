using MarketSim.Scenarios.Input;
using static System.FormattableString;

namespace MarketSim.Scenarios.Importers;

/// <summary>Imports a MATPOWER case as trading days, or as its own hour of DC optimal power flow: every unit in service on, and no losses.</summary>
internal sealed class MatpowerImporter
{
    /// <summary>A quadratic cost becomes steps about this far apart, in $/MWh, so that prices are right to a cent.</summary>
    private const double PriceStep = 0.01;

    /// <summary>A large case gets coarser steps, to keep to about this many in all.</summary>
    private const int MostSteps = 100_000;

    /// <summary>A whole day needs no more than a real bid has.</summary>
    private const int DaySteps = 3;

    private readonly string file;
    private readonly MatpowerFile matrices;
    private readonly Problems problems = new();
    private readonly ScenarioFiles files = new();

    /// <summary>By bus number, its load in MW. Isolated buses are left out.</summary>
    private readonly Dictionary<double, double> loads = [];

    private readonly HashSet<double> isolated = [];
    private (double Lowest, double Highest) prices = (new Rules().BidFloor, new Rules().BidCap);

    private MatpowerImporter(string file, string text)
    {
        (this.file, matrices) = (file, new(file, text, problems));
        foreach (var (name, columns) in new[] { ("bus", 5), ("gen", 10), ("branch", 11), ("gencost", 5), ("dcline", 11) })
        {
            if (matrices[name].Count == 0 && name is "bus" or "gen" or "gencost")
                problems.Error(file, null, $"has no mpc.{name}");
            foreach (var row in matrices[name].Where(row => row.Values.Length < columns))
                problems.Error(file, row.Line, $"a row of mpc.{name} needs {columns} numbers, and this has {row.Values.Length}");
        }
        if (matrices["gencost"].Count is > 0 and var costs && costs < matrices["gen"].Count)
            problems.Error(file, matrices["gencost"][^1].Line, $"mpc.gencost has {costs} rows for {matrices["gen"].Count} generators");
        problems.ThrowIfAny();
    }

    public static ScenarioFiles Import(string file, string text, ScenarioOptions options, (string Name, byte[] Bytes)? generators = null) =>
        options.AsPublished ? new MatpowerImporter(file, text).Import(options.Date ?? new(2020, 1, 1)) : new MatpowerImporter(file, text).ImportDay(options, generators);

    private static string Name(double bus) => Invariant($"{bus}");

    private ScenarioFiles Import(DateOnly start)
    {
        Network([]);
        using (var resources = TableBuilder.With(files, "resources.csv", "resource,type,location,pmin_mw,pmax_mw,min_load_cost,default_energy_bid,must_run"))
        {
            using var bids = TableBuilder.With(files, "bids.csv", "resource,from_mw,to_mw,price");
            foreach (var (name, bus, _, steps, minLoadCost) in Generators(null, []))
            {
                resources.Add(name, "generator", bus, steps[0].FromMw, steps[^1].ToMw, minLoadCost, Math.Round(steps[^1].Price!.Value + 0.1 * Math.Abs(steps[^1].Price!.Value), 4), true);
                steps.ForEach(step => bids.Add(name, step.FromMw, step.ToMw, step.Price));
            }
            var loaded = loads.Where(load => load.Value != 0).ToList();
            loaded.ForEach(load => resources.Add($"L{Name(load.Key)}", "load", Name(load.Key)));
            using var forecasts = new TableBuilder(files, "forecasts.csv", ["stage", "time", .. loaded.Select(load => $"L{Name(load.Key)}")]);
            forecasts.Add(["da", start.ToDateTime(TimeOnly.MinValue), .. loaded.Select(load => (object)load.Value)]);
        }
        problems.ThrowIfAny();

        files.Notes.Add(new(file, null, "assumed: one hour, every unit in service on, no losses, and shunt conductance as load; voltages, reactive power and angle limits are left out"));
        SettingsWriter.Write(files, Path.GetFileNameWithoutExtension(file), start, ("hours", 1), "UTC", new()
        {
            ["hard_constraints"] = true,
            ["losses"] = false,
            ["bid_floor"] = Math.Floor(prices.Lowest),
            ["bid_cap"] = Math.Ceiling(prices.Highest),
        });
        return files;
    }

    /// <param name="generators">A row for each row of mpc.gen, with its FuelType, Lat and Lon.</param>
    private ScenarioFiles ImportDay(ScenarioOptions options, (string Name, byte[] Bytes)? generators)
    {
        var details = generators is { } table ? new Table(table.Name, table.Bytes, Columns.Of("bus, FuelType", open: true), problems).Rows : [];
        details = details.Count == matrices["gen"].Count ? details : [];
        Network(details);
        var units = Generators(DaySteps, details);
        if (!loads.Values.Any(mw => mw > 0))
            problems.Error(file, null, $"has no load");
        problems.ThrowIfAny();
        files.Notes.Add(new(file, null, $"assumed: {AssumedDay.Assumptions}. Voltages, reactive power and angle limits are left out"));
        AssumedDay.Write(files, Path.GetFileNameWithoutExtension(file), options, units, loads.ToDictionary(load => Name(load.Key), load => load.Value),
            new() { ["bid_floor"] = Math.Floor(prices.Lowest), ["bid_cap"] = Math.Ceiling(prices.Highest) });
        return files;
    }

    private void Network(List<Row> generators)
    {
        using var buses = TableBuilder.With(files, "buses.csv", "bus,area,lat,lon");
        var places = generators.ToLookup(row => row["bus"]);
        foreach (var row in matrices["bus"])
        {
            if (loads.ContainsKey(row[1]) || isolated.Contains(row[1]))
                problems.Error(file, row.Line, $"bus {row[1]} appears twice");
            else if (row[2] == 4)
                isolated.Add(row[1]);
            else if (loads.TryAdd(row[1], Finite(row, row[3] + row[5], "load")))
                buses.Add(Name(row[1]), Name(row[7]), places[Name(row[1])].FirstOrDefault()?["Lat"], places[Name(row[1])].FirstOrDefault()?["Lon"]);
        }

        var scale = 100 / (matrices["baseMVA"] is [var given] && given[1] > 0 ? given[1] : 100);
        var circuits = new Dictionary<string, int>();
        using var branches = TableBuilder.With(files, "branches.csv", "branch,from_bus,to_bus,x_pu,r_pu,limit_mw,emergency_limit_mw,phase_shift_deg");
        foreach (var row in matrices["branch"].Where(row => row[11] > 0 && IsLive(row, row[1]) & IsLive(row, row[2])))
        {
            var name = $"{Name(row[1])}-{Name(row[2])}";
            var circuit = circuits[name] = circuits.GetValueOrDefault(name) + 1;
            if (row[4] == 0)
                problems.Error(file, row.Line, $"the branch {name} has zero reactance");
            branches.Add(circuit > 1 ? Invariant($"{name}_{circuit}") : name, Name(row[1]), Name(row[2]), Finite(row, row[4] * (row[9] == 0 ? 1 : row[9]) * scale, "reactance"),
                Math.Max(0, row[3]) * scale, row[6] > 0 ? row[6] : null, row[8] > 0 ? row[8] : null, row[10] == 0 ? null : row[10]);
        }

        using var dcLines = TableBuilder.With(files, "dc_lines.csv", "line,from_bus,to_bus,limit_mw,min_mw");
        foreach (var (i, row) in matrices["dcline"].Index().Where(line => line.Item[3] > 0 && IsLive(line.Item, line.Item[1]) & IsLive(line.Item, line.Item[2])))
            dcLines.Add(Invariant($"DC{i + 1}"), Name(row[1]), Name(row[2]), Math.Min(1e6, row[11]), Math.Max(-1e6, row[10]));
    }

    private List<CaseUnit> Generators(int? mostSteps, List<Row> details)
    {
        var made = new List<CaseUnit>();
        var units = matrices["gen"].Zip(matrices["gencost"]).Index().Where(unit => unit.Item.First[8] > 0 && IsLive(unit.Item.First, unit.Item.First[1])).ToList();
        foreach (var (i, (row, cost)) in units)
        {
            var (minMw, maxMw) = (Finite(row, row[10], "Pmin"), Finite(row, row[9], "Pmax"));
            if (minMw > maxMw)
                problems.Error(file, row.Line, $"Pmin is {minMw}, above the Pmax of {maxMw}");
            else if (Points(cost, minMw, maxMw, mostSteps ?? Math.Max(4, MostSteps / units.Count)) is { } points)
                Add(Invariant($"G{i + 1}"), row[1], details.ElementAtOrDefault(i)?["FuelType"] ?? "", CostCurves.Steps(points, minMw, maxMw), CostCurves.At(points, minMw), cost.Line);
        }
        return made;

        void Add(string name, double bus, string fuel, List<BidSegment> steps, double minLoadCost, int line)
        {
            if (steps.Zip(steps.Skip(1)).Any(pair => pair.Second.Price < pair.First.Price - PriceStep))
                problems.Error(file, line, $"this cost curve is not convex");

            // A unit that can consume is a fixed load, and a generator that can cancel it.
            var consumedMw = Math.Max(0, -steps[0].FromMw);
            loads[bus] += consumedMw;
            prices = (Math.Min(prices.Lowest, steps[0].Price!.Value), Math.Max(prices.Highest, steps[^1].Price!.Value));
            made.Add(new(name, Name(bus), fuel, steps.ConvertAll(step => step with { FromMw = step.FromMw + consumedMw, ToMw = step.ToMw + consumedMw }), minLoadCost));
        }
    }

    /// <summary>Points on a cost curve: its own for model 1, and evenly spaced ones on the polynomial of model 2.</summary>
    private (double Mw, double Cost)[]? Points(MatpowerRow cost, double minMw, double maxMw, int mostSteps)
    {
        var needed = cost[4] * (cost[1] == 1 ? 2 : 1);
        if (cost[1] is not (1 or 2) || cost[4] < 1 || cost[4] % 1 != 0 || cost.Values.Length < 4 + needed || !cost.Values.All(double.IsFinite))
        {
            problems.Error(file, cost.Line, $"a cost needs model 1 or 2, a count, and that many finite points or coefficients");
            return null;
        }
        var numbers = cost.Values[4..(4 + (int)needed)];
        if (cost[1] == 1)
            return [.. numbers.Chunk(2).Select(point => (point[0], point[1])).Order()];

        double Polynomial(double mw) => numbers.Aggregate((sum, coefficient) => sum * mw + coefficient);
        var rise = Polynomial(maxMw + 0.5) - Polynomial(maxMw - 0.5) - Polynomial(minMw + 0.5) + Polynomial(minMw - 0.5);
        var steps = double.IsFinite(rise) ? (int)Math.Clamp(Math.Ceiling(Math.Abs(rise) / PriceStep - 1e-3), 1, mostSteps) : 1;
        return [.. Enumerable.Range(0, steps + 1).Select(i => double.Lerp(minMw, maxMw, (double)i / steps)).Select(mw => (mw, Polynomial(mw)))];
    }

    private bool IsLive(MatpowerRow row, double bus)
    {
        if (!loads.ContainsKey(bus) && !isolated.Contains(bus))
            problems.Error(file, row.Line, $"bus {bus} is not in mpc.bus");
        return loads.ContainsKey(bus);
    }

    private double Finite(MatpowerRow row, double value, string what)
    {
        if (!double.IsFinite(value))
            problems.Error(file, row.Line, $"the {what} must be finite");
        return double.IsFinite(value) ? value : 0;
    }
}
