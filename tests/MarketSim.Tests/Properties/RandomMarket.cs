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
        Forecasts(calm);
        for (var i = calm ? 0 : Next(0, 3); i > 0; i--)
            Event();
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
        for (var bus = 0; bus < buses; bus++)
        {
            Add("buses", new { bus = $"B{bus}" });
            Add("aggregates", new { aggregate = "Lap", type = "lap", bus = $"B{bus}", weight = Next(1, 5) });
            if (buses > 1 && (bus > 0 || buses > 2))
                Add("branches", new { branch = $"L{bus}", from_bus = $"B{bus}", to_bus = $"B{(bus + buses - 1) % buses}", x_pu = Next(5, 30) / 100.0, limit_mw = Next(25, 140) });
        }
        if (buses == 1)
            return;
        Add("regions", new { region = "pocket", bus = "B1" });
        if (Chance(0.2))
            Add("dc_lines", new { line = "DC", from_bus = "B0", to_bus = "B1", limit_mw = Next(5, 40) });
    }

    private void Generator(string resource)
    {
        var (min, price) = (Chance(0.25) ? 0 : Next(5, 50), Next(5, 90));
        var max = min + 4 * Next(8, 35);
        var committed = min == 0 ? null : new { min_load_cost = Next(0, 2500), startup_cost = Next(0, 900), min_up_h = Pick(0, 0.5, 1, 3), min_down_h = Pick(0, 0.4, 1, 2), start_min = Pick(0, 5, 30, 55, 100, 400) };
        var initial = Chance(0.6) ? new { initial_mw = Pick(0, min, max, (min + max) / 2), initial_h = Pick(0.5, 2, 24) } : null;
        Add("resources", new { resource, type = "generator", location = Bus(), coordinator = Owner(), pmin_mw = min, pmax_mw = max, default_energy_bid = price, ramp_mw_per_min = Pick<double?>(null, 0.4, 1.5, 6) }, committed, initial);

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
        foreach (var product in ((string[])["reg_up", "reg_down", "spin", "non_spin"]).Where(_ => Chance(0.5)))
            Add("bids", new { resource, product, from_mw = 0, to_mw = Next(1, mostMw), price = Next(0, 12) });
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
            Add("storage", new { resource = "Battery", max_mwh = 50, initial_mwh = Pick(0, 20, 50), efficiency = Pick(0.8, 1) });
            Add("bids", new { resource = "Battery", from_mw = -30, to_mw = 0, price = Next(0, 20) });
            Add("bids", new { resource = "Battery", from_mw = 0, to_mw = 30, price = Next(20, 60) });
            Reserves("Battery", 25);
        }
        foreach (var type in ((string[])["import", "export", "virtual_supply", "virtual_demand"]).Where(_ => Chance(0.5)))
        {
            Add("resources", new { resource = type, type, location = Bus(), coordinator = Owner(), pmax_mw = 60 });
            Add("bids", new { resource = type, from_mw = 0, to_mw = Next(5, 60), price = type.Length == 6 && Chance(0.2) ? null : (int?)Next(10, 110) });
        }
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
