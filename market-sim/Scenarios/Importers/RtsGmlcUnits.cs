using MarketSim.Scenarios.Input;

namespace MarketSim.Scenarios.Importers;

/// <summary>Who may provide a reserve product. An empty set allows all.</summary>
internal sealed record RtsGmlcReserve(Product Product, double Minutes, HashSet<string> Areas, HashSet<string> Categories);

/// <summary>Adds a resource's forecast from a series, and returns whether the folder has that series.</summary>
internal delegate bool ForecastSource(string resource, string category, string subject, string parameter);

/// <summary>Turns gen.csv into resources that bid their costs.</summary>
internal sealed class RtsGmlcUnits(ScenarioFiles files, RtsGmlcFolder folder, List<RtsGmlcReserve> reserves, ForecastSource forecast) : IDisposable
{
    /// <summary>A default energy bid is cost plus this share.</summary>
    private const double DefaultBidAdder = 0.1;

    private readonly TableBuilder resources = TableBuilder.With(files, "resources.csv",
        "resource,type,location,coordinator,fuel,pmin_mw,pmax_mw,ramp_mw_per_min,min_up_h,min_down_h,start_min,startup_cost,min_load_cost,default_energy_bid,initial_mw,initial_h,must_run");

    private readonly TableBuilder bids = TableBuilder.With(files, "bids.csv", "resource,product,from_mw,to_mw,price,priority");
    private readonly TableBuilder startups = TableBuilder.With(files, "startup_costs.csv", "resource,after_h,cost");
    private readonly TableBuilder storage = TableBuilder.With(files, "storage.csv", "resource,max_mwh,initial_mwh,efficiency");
    private readonly List<Row> reservoirs = folder.Open("storage.csv", "GEN UID, Max Volume GWh").Rows;
    private readonly Table initial = folder.Open("initial_status.csv", "");

    public void AddAll(List<Row> buses)
    {
        var areas = buses.DistinctBy(bus => bus["Bus ID"]).ToDictionary(bus => bus["Bus ID"], bus => bus["Area"]);
        var leftOut = new List<string>();
        foreach (var row in folder.Open("gen.csv", "GEN UID, Bus ID, PMax MW", required: true).Rows)
        {
            var (name, pmaxMw) = (row.Needs("GEN UID", "Bus ID", "PMax MW")["GEN UID"], Number(row, "PMax MW") ?? 0);
            if (!areas.TryGetValue(row["Bus ID"], out var area))
                row.Error($"Bus ID {row["Bus ID"]} is not in bus.csv");
            if (pmaxMw <= 0)
            {
                leftOut.Add(name);
                continue;
            }

            var reservoir = reservoirs.Find(head => head["GEN UID"] == name && !head["position"].Equals("tail", StringComparison.OrdinalIgnoreCase));
            var rangeMw = pmaxMw;
            if (forecast(name, "Generator", name, "PMax MW") || (reservoir is not null && forecast(name, "Generator", reservoir["Storage"], "Natural_Inflow")))
                AddVariable(row, name, pmaxMw);
            else if (row["Unit Type"].Equals("STORAGE", StringComparison.OrdinalIgnoreCase))
                AddStorage(row, name, pmaxMw, reservoir);
            else
                rangeMw = AddThermal(row, name, pmaxMw);

            var eligible = reserves.Where(reserve => (reserve.Areas.Count == 0 || reserve.Areas.Contains(area ?? "")) && (reserve.Categories.Count == 0 || reserve.Categories.Contains(row["Category"])));
            foreach (var reserve in eligible.DistinctBy(reserve => reserve.Product))
                bids.Add(name, reserve.Product.Name(), 0, Math.Min(rangeMw, reserve.Minutes * Ramp(row) ?? rangeMw), 0);
        }

        folder.Problems.Warn("gen.csv", null, $"assumed: units bid their heat-rate costs, and reserves at $0; start times are 10 minutes for turbines, 2 h for combined cycles and 6 h for the rest; nuclear must run; solar thermal follows its inflow");
        if (leftOut.Count > 0)
            folder.Problems.Warn("gen.csv", null, $"left out, having no MW: {string.Join(", ", leftOut)}");
    }

    public void AddLoad(string name, string location) => resources.Add(name, "load", location);

    public void Dispose()
    {
        resources.Dispose();
        bids.Dispose();
        startups.Dispose();
        storage.Dispose();
    }

    private static double? Number(Row row, string column) => row[column].ToUpperInvariant() is "NA" or "NAN" ? null : row.Number(column);

    private static double? Ramp(Row row) => Number(row, "Ramp Rate MW/Min") is > 0 and var ramp ? ramp : null;

    /// <summary>The units at a bus have one owner.</summary>
    private static string Owner(Row row) => $"GENCO_{row["Bus ID"]}";

    /// <summary>One whose minimum has a series too is must-take.</summary>
    private void AddVariable(Row row, string name, double pmaxMw)
    {
        var mustTake = folder.HasSeries("Generator", name, "PMin MW");
        resources.Add(name, "variable", row["Bus ID"], Owner(row), row["Fuel"], null, pmaxMw);
        bids.Add(name, null, 0, pmaxMw, mustTake ? null : 0, mustTake ? "must_take" : null);
    }

    private void AddStorage(Row row, string name, double pmaxMw, Row? reservoir)
    {
        var chargeMw = Number(row, "Pump Load MW") is > 0 and var pump ? pump : pmaxMw;
        if (reservoir is null)
        {
            row.Error($"{name} is storage, but storage.csv does not give its volume");
            return;
        }
        resources.Add(name, "storage", row["Bus ID"], Owner(row), row["Fuel"], -chargeMw, pmaxMw, Ramp(row));
        bids.Add(name, null, -chargeMw, pmaxMw, 0);
        storage.Add(name, 1000 * Number(reservoir, "Max Volume GWh"), 1000 * Number(reservoir, "Initial Volume GWh"),
            Number(row, "Storage Roundtrip Efficiency") is > 0 and var percent ? percent / 100 : null);
    }

    /// <returns>Its range above minimum load.</returns>
    private double AddThermal(Row row, string name, double pmaxMw)
    {
        var (pminMw, fuelPrice, variableCost) = (Number(row, "PMin MW") ?? 0, Number(row, "Fuel Price $/MMBTU") ?? 0, Number(row, "VOM") ?? 0);
        double Cost(double? heatRate) => Math.Round((heatRate ?? 0) / 1000 * fuelPrice + variableCost, 4);

        // Rounding leaves some heat rates falling by a hair, so no step is priced below the one before.
        var (fromMw, price) = (pminMw, double.NegativeInfinity);
        for (var point = 1; Number(row, $"Output_pct_{point}") is > 0 and var share; point++)
        {
            var toMw = Number(row, $"Output_pct_{point + 1}") > 0 ? Math.Clamp(Math.Round(share * pmaxMw, 3), fromMw, pmaxMw) : pmaxMw;
            price = Math.Max(price, Cost(Number(row, $"HR_incr_{point}")));
            bids.Add(name, null, fromMw, toMw, price);
            fromMw = toMw;
        }
        if (double.IsInfinity(price))
            bids.Add(name, null, pminMw, pmaxMw, price = Cost(Number(row, "HR_avg_0")));

        var type = row["Unit Type"].ToUpperInvariant();
        var hoursOn = initial.Has(name) && initial.Rows.Count > 0 ? initial.Rows[0].Number(name) : null;
        var initialMw = hoursOn is null ? null : hoursOn <= 0 ? 0 : initial.Rows.Count > 1 ? (double?)Math.Clamp(initial.Rows[1].Number(name) ?? 0, pminMw, pmaxMw) : null;
        resources.Add(
            name, "generator", row["Bus ID"], Owner(row), row["Fuel"], pminMw, pmaxMw, Ramp(row), Number(row, "Min Up Time Hr"), Number(row, "Min Down Time Hr"),
            type switch { "CT" => 10, "CC" => 120, "HYDRO" or "ROR" => 0, _ => 360 }, AddStartupCosts(row, name, fuelPrice), Math.Round(pminMw * Cost(Number(row, "HR_avg_0")), 4),
            Math.Round(price * (1 + DefaultBidAdder), 4), initialMw, hoursOn is { } hours ? Math.Abs(hours) : null, type == "NUCLEAR" ? true : null);
        return pmaxMw - pminMw;
    }

    /// <returns>The cost of a hot start.</returns>
    private double AddStartupCosts(Row row, string name, double fuelPrice)
    {
        var tiers = ((string[])["Hot", "Warm", "Cold"])
            .Select(state => (Hours: Number(row, $"Start Time {state} Hr") ?? 0, Heat: Number(row, $"Start Heat {state} MBTU") ?? Number(row, $"Start Heat {state} MMBTU")))
            .Where(tier => tier.Heat is not null).GroupBy(tier => tier.Hours, tier => tier.Heat!.Value).OrderBy(tier => tier.Key)
            .Select(tier => (Hours: tier.Key, Cost: Math.Round(tier.Max() * fuelPrice + (Number(row, "Non Fuel Start Cost $") ?? 0), 2))).ToList();
        var cost = tiers.FirstOrDefault().Cost;
        foreach (var tier in tiers.Where(tier => tier.Cost > cost))
            startups.Add(name, tier.Hours, cost = tier.Cost);
        return tiers.FirstOrDefault().Cost;
    }
}
