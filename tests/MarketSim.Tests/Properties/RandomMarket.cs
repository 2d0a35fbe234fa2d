namespace MarketSim.Tests.Properties;

/// <summary>A seeded, small and often badly stressed market, which draws on every feature of a scenario.</summary>
internal sealed class RandomMarket
{
    private readonly Random random;
    private readonly int hours, buses;
    private readonly List<string> rules = [];
    private readonly Dictionary<string, List<Dictionary<string, object?>>> tables = [];
    private readonly List<(string Name, int PeakMw)> forecast = [];

    /// <param name="calm">With no events, no change of network and perfect, steady forecasts.</param>
    public RandomMarket(int seed, bool calm = false)
    {
        random = new(seed);
        (hours, buses) = (Next(2, 4), Next(1, 4));
        Network();
        for (var i = Next(2, 5); i > 0; i--)
            Generator($"G{i}");
        Others();
        foreach (var product in ((string[])["reg_up", "reg_down", "spin", "non_spin"]).Where(_ => Chance(0.5)))
            Add("requirements", new { product, mw = Next(3, 25), region = buses > 1 && Chance(0.3) ? "pocket" : null });
        foreach (var product in ((string[])["flex_up", "flex_down", "online_capacity"]).Where(_ => Chance(0.25)))
            Add("requirements", new { product, mw = product.StartsWith('f') ? Next(2, 20) : Next(50, 250) });
        if (Chance(0.15))
            rules.Add("reference: generation");
        Rights();
        Forecasts(calm);
        for (var i = calm ? 0 : Next(0, 3); i > 0; i--)
            Event();
        for (var i = calm ? 0 : Next(-1, 2); i > 0; i--)
            OperatorAction();
    }

    public Sketch Sketch()
    {
        var sketch = new Sketch(hours, string.Join(", ", rules));
        foreach (var (name, rows) in tables)
        {
            var columns = rows.SelectMany(row => row.Keys).Distinct().ToList();
            sketch[name] = string.Join('\n', rows.Select(row => string.Join(',', columns.Select(column => row.GetValueOrDefault(column)))).Prepend(string.Join(',', columns)));
        }
        return sketch;
    }

    private int Next(int least, int most) => random.Next(least, most + 1);

    private bool Chance(double probability) => random.NextDouble() < probability;

    private T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];

    private string Bus() => $"B{random.Next(buses)}";

    private string Owner() => $"SC{Next(1, 4)}";

    private void Add(string table, params object?[] parts)
    {
        tables.TryAdd(table, []);
        tables[table].Add(parts.OfType<object>().SelectMany(part => part.GetType().GetProperties().Select(cell => (cell.Name, cell.GetValue(part)))).ToDictionary());
    }

    private void Network()
    {
        var lossy = Chance(0.4);
        for (var bus = 0; bus < buses; bus++)
        {
            Add("buses", new { bus = $"B{bus}" });
            Add("aggregates", new { aggregate = "Lap", type = "lap", bus = $"B{bus}", weight = Next(1, 5) });
            if (buses > 1 && (bus > 0 || buses > 2))
                Add("branches", new { branch = $"L{bus}", from_bus = $"B{bus}", to_bus = $"B{(bus + buses - 1) % buses}", x_pu = Next(5, 30) / 100.0, r_pu = lossy ? Next(0, 3) / 100.0 : 0, limit_mw = Next(25, 140), emergency_limit_mw = Next(100, 160) });
        }
        if (buses == 1)
            return;
        Add("regions", new { region = "pocket", bus = "B1" });
        if (Chance(0.2))
            Add("dc_lines", new { line = "DC", from_bus = "B0", to_bus = "B1", limit_mw = Next(5, 40) });
        if (Chance(0.3))
            rules.Add("contingencies: all");
        if (Chance(0.3))
        {
            Add("flowgates", new { flowgate = "Gate", limit_mw = Next(20, 90), reverse_limit_mw = Next(20, 90), branch = "L1", coefficient = 0.8 });
            Add("flowgates", new { flowgate = "Gate", bus = Bus(), coefficient = -0.3 });
        }
        if (Chance(0.25))
            Neighbour();
    }

    private void Neighbour()
    {
        Add("buses", new { bus = "X", area = "Next" });
        Add("branches", new { branch = "Tie", from_bus = "B0", to_bus = "X", x_pu = 0.1 });
        Add("areas", new { area = "Next", import_limit_mw = Next(0, 40), export_limit_mw = Next(0, 40) });
        Add("resources", new { resource = "Theirs", type = "generator", location = "X", pmax_mw = Next(45, 120), ramp_mw_per_min = Pick(0.1, 3) });
        Add("resources", new { resource = "Abroad", type = "load", location = "X" });
        Add("bids", new { resource = "Theirs", from_mw = 0, to_mw = 45, price = Next(10, 90) });
        forecast.Add(("Abroad", 50));
    }

    /// <summary>Gives a generator one of the finer points of a real machine, and returns its columns for that.</summary>
    private object? Machine(string resource, int min, int max)
    {
        var (low, high) = (min + (max - min) / 4, min + (max - min) / 2);
        switch (Next(0, 11))
        {
            case 0:
                Add("ramp_curves", new { resource, from_mw = low, to_mw = max, ramp_mw_per_min = Pick(0.3, 1, 5) });
                return null;
            case 1:
                Add("forbidden_regions", new { resource, from_mw = low, to_mw = high, crossing_min = Pick(2, 12, 40) });
                return null;
            case 2 when min > 0:
                Add("configurations", new { resource, configuration = "one", pmin_mw = min, pmax_mw = high });
                Add("configurations", new { resource, configuration = "two", pmin_mw = Pick(low, high), pmax_mw = max, min_load_cost = 2600, min_up_h = Pick(0, 1.5) });
                Add("transitions", new { resource, from = "one", to = "two", cost = Next(0, 400) });
                return null;
            case 3:
                return new { startup_ramp_min = Pick(10, 45, 90), shutdown_ramp_min = Pick(0, 25) };
            case 4:
                return new { reg_min_mw = low, reg_max_mw = max - 3, reg_ramp_mw_per_min = Pick(0.5, 4) };
            case 5:
                return new { max_daily_mwh = Next(max / 2, 2 * max), min_daily_mwh = Pick(0, 10) };
            case 6:
                return new { max_daily_starts = Next(0, 1), ra_mw = high };
            default:
                return null;
        }
    }

    private void Generator(string resource)
    {
        var (min, price) = (Chance(0.25) ? 0 : Next(5, 50), Next(5, 90));
        var max = min + 4 * Next(8, 35);
        var committed = min == 0 ? null : new { min_load_cost = Next(0, 2500), startup_cost = Next(0, 900), min_up_h = Pick(0, 0.5, 1, 3), min_down_h = Pick(0, 0.4, 1, 2), start_min = Pick(0, 5, 30, 55, 100, 400) };
        var initial = Chance(0.6) ? new { initial_mw = Pick(0, min, max, (min + max) / 2), initial_h = Pick(0.5, 2, 24) } : null;
        Add("resources", new { resource, type = "generator", location = Bus(), coordinator = Owner(), pmin_mw = min, pmax_mw = max, default_energy_bid = price, ramp_mw_per_min = Pick<double?>(null, 0.4, 1.5, 6) }, committed, initial, Machine(resource, min, max));

        foreach (var market in Chance(0.7) ? [null] : (string?[])["da", "rt"])
        {
            var (middle, markup) = (Next(min + 1, max - 5), Next(0, 40));
            var when = market is not null && Chance(0.3) ? $"{Next(1, 2)}-{hours}" : null;
            Add("bids", new { resource, market, hours = when, from_mw = min, to_mw = middle, price = Chance(0.15) ? null : (int?)price + markup });
            Add("bids", new { resource, market, hours = when, from_mw = middle, to_mw = max - Pick(0, 0, 4), price = price + markup + Next(0, 200) });
        }
        Reserves(resource, max - min);
        if (Chance(0.4))
            Add("bids", new { resource, product = "ruc", from_mw = 0, to_mw = max - min, price = Next(0, 9) });
    }

    private void Reserves(string resource, int mostMw)
    {
        foreach (var product in ((string[])["reg_up", "reg_down", "spin", "non_spin", "flex_up", "flex_down"]).Where(_ => Chance(0.5)))
            Add("bids", new { resource, product, from_mw = 0, to_mw = Next(1, mostMw), price = product == "spin" && Chance(0.15) ? null : (int?)Next(0, 12) });
    }

    private void Others()
    {
        Add("resources", new { resource = "Town", type = "load", location = "Lap", coordinator = Owner() });
        Add("resources", new { resource = "Mill", type = "load", location = Bus(), coordinator = Owner() });
        forecast.AddRange([("Town", Next(60, 200)), ("Mill", Next(10, 60))]);
        if (Chance(0.4))
        {
            Add("bids", new { resource = "Mill", market = "da", from_mw = 0, to_mw = 8 });
            Add("bids", new { resource = "Mill", market = "da", from_mw = 8, to_mw = 40, price = Next(20, 120) });
        }
        if (Chance(0.6))
        {
            Add("resources", new { resource = "Wind", type = "variable", location = Bus(), coordinator = Owner(), pmax_mw = 150 });
            forecast.Add(("Wind", Next(10, 150)));
            if (Chance(0.6))
                Add("bids", new { resource = "Wind", from_mw = 0, to_mw = 150, price = Next(-40, 5) });
            Reserves("Wind", 20);
        }
        if (Chance(0.6))
        {
            Add("resources", new { resource = "Battery", type = "storage", location = Bus(), coordinator = Owner(), pmax_mw = 30, ramp_mw_per_min = Pick<double?>(null, 2) });
            Add("storage", new { resource = "Battery", max_mwh = 50, initial_mwh = Pick(0, 20, 50), efficiency = Pick(0.8, 1) }, Chance(0.25) ? new { min_charge_mw = Pick(12, 30), min_discharge_mw = Pick(0, 8) } : null);
            Add("bids", new { resource = "Battery", from_mw = -30, to_mw = 0, price = Next(0, 20) });
            Add("bids", new { resource = "Battery", from_mw = 0, to_mw = 30, price = Next(20, 60) });
            Reserves("Battery", 25);
        }
        if (Chance(0.2))
        {
            Add("resources", new { resource = "Jet", type = "generator", location = Bus(), pmin_mw = 20, pmax_mw = 20, min_load_cost = Next(600, 3000), start_min = 5 });
            Add("bids", new { resource = "Jet", from_mw = 20, to_mw = 20, price = 0 });
        }
        var (quarterHourly, wheeled) = (Chance(0.3), Chance(0.2));
        foreach (var type in ((string[])["import", "export", "virtual_supply", "virtual_demand"]).Where(type => Chance(0.5) || (wheeled && type.Length == 6)))
        {
            Add("resources", new { resource = type, type, location = Bus(), coordinator = Owner(), pmax_mw = 60 },
                type.Length == 6 ? new { schedule_min = quarterHourly ? 15 : 60, wheel = wheeled && type == "import" ? "export" : null } : null);
            Add("bids", new { resource = type, from_mw = 0, to_mw = Next(5, 60), price = type.Length == 6 && Chance(0.2) ? null : (int?)Next(10, 110), block = Chance(0.15) });
        }
    }

    private void Rights()
    {
        for (var i = Next(0, 2); i > 0; i--)
            Add("crrs", new { holder = Owner(), source = Bus(), sink = "Lap", mw = Next(5, 120), price = Pick<int?>(null, 2) });
        if (Chance(0.3))
            Add("rights", new { right = "Old", source = "G1", sink = "Mill", mw = Next(5, 30) });
    }

    private void OperatorAction()
    {
        var start = 5 * Next(0, hours * 12 - 2);
        Add("events", new { start = Time(start), end = Time(start + Pick(15, 60, 130)) }, Pick<object>(
            new { kind = Pick("exceptional_dispatch", "exceptional_dispatch_max", "exceptional_dispatch_fixed"), subject = "G1", value = Next(0, 90), reason = Pick("voltage", "test") },
            new { kind = Pick("block_intertie", "block_commitment", "block_dispatch"), subject = "all" },
            new { kind = "load_bias", subject = Pick("ruc", "hasp", "fmm", "rtd"), value = Next(-20, 30) },
            new { kind = "price_correction", subject = Bus(), value = Next(0, 200), market = Pick("ifm", "fmm", "rtd") },
            buses > 1 ? new { kind = "limit_adjustment", subject = "L1", value = Next(50, 120), market = Pick("da", "rt") } : new { kind = "reserve_release", subject = "rtd" }));
    }

    private void Forecasts(bool calm)
    {
        tables["forecasts"] = [];
        foreach (var (stage, minutes) in calm ? [("da", 60)] : new[] { ("da", 60), ("fmm", 30), ("rtd", 20), ("actual", 15) })
        {
            for (var minute = 0; minute < hours * 60; minute += minutes)
            {
                Add("forecasts", new { stage, time = Time(minute) });
                forecast.ForEach(each => tables["forecasts"][^1][each.Name] = Math.Round(each.PeakMw * (0.7 + 0.3 * random.NextDouble()), 1));
            }
        }
    }

    private void Event()
    {
        var start = 5 * Next(0, hours * 12 - 2);
        var subject = buses > 1 && Chance(0.35) ? "L1" : (string)Pick([.. tables["resources"].Where(row => row["type"] is "generator" or "storage" or "variable" or "import")])["resource"]!;
        var kind = Pick("outage", "derate", "planned_outage", "planned_derate");
        Add("events", new { start = Time(start), end = Time(start + Pick(5, 20, 70, 300)), kind, subject, value = kind.EndsWith("derate", StringComparison.Ordinal) ? (int?)Next(5, 70) : null });
    }

    private static string Time(int minute) => $"{minute / 60}:{minute % 60:00}";
}
