using MarketSim.Scenarios.Input;

namespace MarketSim.Scenarios.Importers;

/// <summary>Who may provide a reserve product. An empty set allows all.</summary>
internal sealed record RtsGmlcReserve(Product Product, double Minutes, HashSet<string> Areas, HashSet<string> Categories);

/// <summary>Adds a resource's forecast from a series, and returns its day-ahead values; null if the folder has none.</summary>
internal delegate double[]? ForecastSource(string resource, string category, string subject, string parameter);

/// <summary>Turns gen.csv into resources that bid their costs.</summary>
internal sealed class RtsGmlcUnits(ScenarioFiles files, RtsGmlcFolder folder, DateOnly[] days, List<RtsGmlcReserve> reserves, ForecastSource forecast) : IDisposable
{
    /// <summary>A default energy bid is cost plus this share.</summary>
    private const double DefaultBidAdder = 0.1;

    /// <summary>What storage holds when storage.csv does not say.</summary>
    private const double StorageHours = 4;

    private static readonly string[] UsualColumns = ["PMin MW", "Fuel Price $/MMBTU", "HR_avg_0", "Ramp Rate MW/Min", "Min Up Time Hr", "Min Down Time Hr"];

    private readonly TableBuilder resources = TableBuilder.With(files, "resources.csv",
        "resource,type,location,coordinator,fuel,pmin_mw,pmax_mw,ramp_mw_per_min,min_up_h,min_down_h,start_min,startup_cost,min_load_cost,default_energy_bid,initial_mw,initial_h,must_run");

    private readonly TableBuilder bids = TableBuilder.With(files, "bids.csv", "resource,product,from_mw,to_mw,price,priority,day,hours");
    private readonly TableBuilder events = TableBuilder.With(files, "events.csv", "start,end,kind,subject,value,known");
    private readonly TableBuilder startups = TableBuilder.With(files, "startup_costs.csv", "resource,after_h,cost");
    private readonly TableBuilder storage = TableBuilder.With(files, "storage.csv", "resource,max_mwh,initial_mwh,efficiency");
    private readonly Dictionary<string, Row> reservoirs = folder.Open("storage.csv", "GEN UID, Max Volume GWh").Rows
        .Where(row => !row["position"].Equals("tail", StringComparison.OrdinalIgnoreCase)).DistinctBy(row => row["GEN UID"]).ToDictionary(row => row["GEN UID"]);

    public void AddAll(List<Row> buses)
    {
        var areas = buses.DistinctBy(bus => bus["Bus ID"]).ToDictionary(bus => bus["Bus ID"], bus => bus["Area"]);
        var (leftOut, units) = (new List<string>(), folder.Open("gen.csv", "GEN UID, Bus ID, PMax MW", required: true, usual: UsualColumns));
        var names = units.Rows.Select(row => row["GEN UID"]).ToHashSet(StringComparer.OrdinalIgnoreCase);
        var initial = folder.Open("initial_status.csv", "", optional: [.. names]);
        foreach (var row in units.Rows)
        {
            var name = row.Needs("GEN UID", "Bus ID")["GEN UID"];
            if (!areas.TryGetValue(row["Bus ID"], out var area))
                row.Error($"Bus ID {row["Bus ID"]} is not in bus.csv");
            if (Add(row, name, initial) is not { } rangeMw)
            {
                leftOut.Add(name);
                continue;
            }

            var eligible = reserves.Where(reserve => (reserve.Areas.Count == 0 || reserve.Areas.Contains(area ?? ""))
                && (reserve.Categories.Count == 0 || !units.Has("Category") || reserve.Categories.Contains(row["Category"])));
            foreach (var reserve in eligible.DistinctBy(reserve => reserve.Product))
                bids.Add(name, reserve.Product.Name(), 0, Math.Min(rangeMw, reserve.Minutes * Ramp(row) ?? rangeMw), 0);
        }

        folder.Problems.Warn("gen.csv", null, $"assumed: units bid their heat-rate costs, and reserves at $0; start times are 10 minutes for turbines, 2 h for combined cycles and 6 h for the rest; nuclear must run; solar thermal follows its inflow");
        if (reservoirs.Count > 0)
            folder.Problems.Warn("storage.csv", null, $"left out: the stores of {reservoirs.Count} units that are not storage, such as {reservoirs.Keys.First()}");
        foreach (var name in initial.Header.Where(name => name.Length > 0 && !names.Contains(name)))
            folder.Problems.Error(initial.File, initial.HeaderLine, $"{name} is not a GEN UID in gen.csv{Spelling.Hint(name, names)}");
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
        events.Dispose();
    }

    private static bool IsBlank(Row row, string column) => row[column].ToUpperInvariant() is "NA" or "NAN";

    private static double? Number(Row row, string column) => IsBlank(row, column) ? null : row.Number(column);

    /// <summary>A point of the heat-rate curve, as a share of the unit's maximum.</summary>
    private static double? Output(Row row, int point) => $"Output_pct_{point}" is var column && IsBlank(row, column) ? null : row.Share(column, 0, 1.5);

    private static double? Ramp(Row row) => Number(row, "Ramp Rate MW/Min") is > 0 and var ramp ? ramp : null;

    private static int StartMinutes(string type) => type switch
    {
        "CT" or "GT" or "OCGT" or "IC" or "ICE" or "DIESEL" => 10,
        "CC" or "CCGT" or "NGCC" => 120,
        "HYDRO" or "ROR" or "WIND" or "PV" or "RTPV" or "SOLAR" => 0,
        _ => 360,
    };

    /// <summary>The units at a bus have one owner.</summary>
    private static string Owner(Row row) => $"GENCO_{row["Bus ID"]}";

    /// <returns>The range in which it can hold reserve; null for a unit with no MW.</returns>
    private double? Add(Row row, string name, Table initial)
    {
        var (type, ratedMw) = (Spelling.Term(row["Unit Type"]), Number(row, "PMax MW"));
        if (ratedMw <= 0)
            return null;
        var (reservoir, burnsFuel) = (reservoirs.GetValueOrDefault(name), Number(row, "Fuel Price $/MMBTU") > 0 && (Number(row, "HR_avg_0") ?? Number(row, "HR_incr_1")) > 0);
        var isStorage = type is "storage" or "battery" or "bess" or "ba" or "ps" or "phs" or "pumped_storage" or "pumped_hydro";
        var inflow = burnsFuel || isStorage || reservoir is null ? null : forecast(name, "Generator", reservoir["Storage"], "Natural_Inflow");
        var available = inflow ?? (burnsFuel || isStorage ? null : forecast(name, "Generator", name, "PMax MW"));
        var pmaxMw = ratedMw ?? available?.Max() ?? row.Needs("PMax MW").Number("PMax MW") ?? 0;
        if (inflow is not null || isStorage)
            reservoirs.Remove(name);
        if (available is not null)
            return AddVariable(row, name, pmaxMw, available);
        if (isStorage)
            return AddStorage(row, name, pmaxMw, reservoir);
        if (!burnsFuel && !(Number(row, "VOM") > 0))
            row.Warn($"assumed: {name} has no fuel cost and no PMax MW series, so all its {pmaxMw} MW are always offered at $0");
        AddDerates(name, pmaxMw);
        return AddThermal(row, name, pmaxMw, initial);
    }

    /// <summary>As far as a series of its minimum reaches, it is must-take.</summary>
    private double AddVariable(Row row, string name, double pmaxMw, double[] available)
    {
        resources.Add(name, "variable", row["Bus ID"], Owner(row), row["Fuel"], null, pmaxMw);
        var least = folder.Series(false, "Generator", name, "PMin MW", days);
        if (least is null || least.SequenceEqual(available))
        {
            bids.Add(name, null, 0, pmaxMw, least is null ? 0 : null, least is null ? null : "must_take");
            return pmaxMw;
        }

        for (var hour = 0; hour < days.Length * 24; hour++)
        {
            var leastMw = Math.Clamp(RtsGmlcFolder.AtHour(least, hour, days.Length), 0, pmaxMw);
            bids.Add(name, null, 0, leastMw, null, "must_take", days[hour / 24], hour % 24 + 1);
            bids.Add(name, null, leastMw, pmaxMw, 0, null, days[hour / 24], hour % 24 + 1);
        }

        return pmaxMw;
    }

    /// <summary>A thermal unit's series of its maximum is a derate that every market knows of.</summary>
    private void AddDerates(string name, double pmaxMw)
    {
        if (folder.Series(false, "Generator", name, "PMax MW", days) is not { } series)
            return;
        var (midnight, minutes) = (days[0].ToDateTime(TimeOnly.MinValue), days.Length * 24 * 60 / series.Length);
        foreach (var (i, mw) in series.Index().Where(period => period.Item < pmaxMw))
            events.Add(midnight.AddMinutes(i * minutes), midnight.AddMinutes((i + 1) * minutes), "unit_derate", name, Math.Max(0, mw), midnight.AddDays(-2));
    }

    private double AddStorage(Row row, string name, double pmaxMw, Row? reservoir)
    {
        var chargeMw = Number(row, "Pump Load MW") is > 0 and var pump ? pump : pmaxMw;
        if (reservoir is null)
            row.Warn($"assumed: {name} holds {StorageHours} hours and starts half full, as storage.csv does not give its volume");
        resources.Add(name, "storage", row["Bus ID"], Owner(row), row["Fuel"], -chargeMw, pmaxMw, Ramp(row));
        bids.Add(name, null, -chargeMw, pmaxMw, 0);
        storage.Add(name, reservoir is null ? StorageHours * pmaxMw : 1000 * Number(reservoir, "Max Volume GWh"), reservoir is null ? null : 1000 * Number(reservoir, "Initial Volume GWh"),
            Number(row, "Storage Roundtrip Efficiency") is > 0 and var efficiency ? efficiency / (efficiency > 1 ? 100 : 1) : null);
        return pmaxMw;
    }

    /// <returns>Its range above minimum load.</returns>
    private double AddThermal(Row row, string name, double pmaxMw, Table initial)
    {
        var (pminMw, fuelPrice, variableCost) = (Number(row, "PMin MW") ?? 0, Number(row, "Fuel Price $/MMBTU") ?? 0, Number(row, "VOM") ?? 0);
        double Cost(double? heatRate) => Math.Round((heatRate ?? 0) / 1000 * fuelPrice + variableCost, 4);

        // The average heat rate holds at the curve's first point, which need not be the minimum load.
        var firstMw = Output(row, 0) * pmaxMw is { } mw && Math.Abs(mw - pminMw) > 0.01 * pmaxMw ? mw : pminMw;
        var (fromMw, price, minLoadCost) = (Math.Min(firstMw, pminMw), double.NegativeInfinity, firstMw * Cost(Number(row, "HR_avg_0")));
        for (var point = 1; Output(row, point) is > 0 and var share; point++)
        {
            var heatRate = Number(row, $"HR_incr_{point}");
            if (heatRate is null && fuelPrice > 0)
                row.Warn($"assumed: {name} has no HR_incr_{point}, so that step is bid at its HR_avg_0");
            var (toMw, cost) = (Output(row, point + 1) > 0 ? Math.Clamp(Math.Round(share * pmaxMw, 3), fromMw, pmaxMw) : pmaxMw, Cost(heatRate ?? Number(row, "HR_avg_0")));
            if (cost < 0.99 * price)
                row.Warn($"assumed: {name}'s heat rate falls at HR_incr_{point}, and a bid cannot, so that step keeps the price before it");
            var step = new BidSegment(fromMw, toMw, price = Math.Max(price, cost));
            minLoadCost += price * (step.MwBetween(firstMw, pminMw) - step.MwBetween(pminMw, firstMw));
            if (toMw >= pminMw)
                bids.Add(name, null, Math.Max(fromMw, pminMw), toMw, price);
            fromMw = toMw;
        }

        if (double.IsInfinity(price))
        {
            bids.Add(name, null, pminMw, pmaxMw, price = Cost(Number(row, "HR_avg_0")));
            minLoadCost = pminMw * price;
        }

        var type = row["Unit Type"].ToUpperInvariant();
        var hoursOn = initial.Has(name) && initial.Rows.Count > 0 ? initial.Rows[0].Number(name) : null;
        var initialMw = hoursOn is null ? null : hoursOn <= 0 ? 0 : initial.Rows.Count > 1 ? (double?)Math.Clamp(initial.Rows[1].Number(name) ?? 0, pminMw, pmaxMw) : null;
        resources.Add(
            name, "generator", row["Bus ID"], Owner(row), row["Fuel"], pminMw, pmaxMw, Ramp(row), Number(row, "Min Up Time Hr"), Number(row, "Min Down Time Hr"),
            StartMinutes(type), AddStartupCosts(row, name, fuelPrice), Math.Round(minLoadCost, 4),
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
