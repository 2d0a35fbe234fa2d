using MarketSim.Scenarios.Bundled;

namespace MarketSim.Scenarios.Importers;

/// <summary>A generator as a power flow case knows it.</summary>
/// <param name="Fuel">Empty when unknown.</param>
/// <param name="Steps">From its least output up.</param>
internal sealed record CaseUnit(string Name, string Bus, string Fuel, List<BidSegment> Steps, double MinLoadCost);

/// <summary>Makes trading days of a network that has one hour's load and no commitment data. What it assumes is seeded.</summary>
internal static class AssumedDay
{
    public const string Assumptions = "the case's load is the summer peak of a Californian shape, as one LAP; wind and sun follow synthetic weather; thermal units of 100 MW or more "
        + "get a minimum load of at least 35%, seeded start costs and minimum times by size; spin and non-spin are 2% of the peak each; owners are dealt in turn to 12 coordinators";

    private const double CommittedFromMw = 100;

    private static readonly (string Word, string Fuel)[] Fuels =
    [
        ("solar", "solar"), ("wind", "wind"), ("hydro", "hydro"), ("batter", "hydro"), ("import", "import"), ("nuclear", "nuclear"), ("geothermal", "geothermal"),
        ("biomass", "biomass"), ("landfill", "biomass"), ("coal", "coal"), ("petroleum", "oil"), ("gas", "gas"),
    ];

    public static void Write(ScenarioFiles files, string name, ScenarioOptions options, List<CaseUnit> units, Dictionary<string, double> loads, Dictionary<string, object> rules)
    {
        var seed = options.Seed;
        var calendar = Input.Times.Calendar(NodaTime.DateTimeZoneProviders.Tzdb[Oasis.TimeZone], options.Date ?? new(2026, 7, 15), Math.Clamp(options.Days ?? 1, 1, Limits.Days), null);
        var peakMw = loads.Values.Where(mw => mw > 0).Sum();
        List<(string Name, string Kind, double Mw)> profiles = [("Load", "load", peakMw), .. loads.Where(load => load.Value < 0).Select(load => ($"L{load.Key}", "flat", load.Value))];
        using (var aggregates = TableBuilder.With(files, "aggregates.csv", "aggregate,type,bus,weight"))
        using (var requirements = TableBuilder.With(files, "requirements.csv", "product,mw"))
        using (var bids = TableBuilder.With(files, "bids.csv", "resource,from_mw,to_mw,price,product"))
        using (var resources = TableBuilder.With(files, "resources.csv", "resource,type,location,coordinator,fuel,pmin_mw,pmax_mw,default_energy_bid,min_load_cost,startup_cost,min_up_h,min_down_h,start_min,ramp_mw_per_min"))
        {
            foreach (var (bus, mw) in loads.Where(load => load.Value > 0))
                aggregates.Add("LAP", "lap", bus, mw);
            profiles.ForEach(load => resources.Add(load.Name, "load", load.Kind == "load" ? "LAP" : load.Name[1..]));
            Array.ForEach(["spin", "non_spin"], product => requirements.Add(product, Math.Round(0.02 * peakMw, 1)));
            foreach (var (i, unit) in units.Index().Where(pair => pair.Item.Steps[^1].ToMw > 0))
            {
                var fuel = Array.Find(Fuels, each => unit.Fuel.Contains(each.Word, StringComparison.OrdinalIgnoreCase)).Fuel ?? "";
                if (fuel is "solar" or "wind")
                    profiles.Add((unit.Name, fuel, unit.Steps[^1].ToMw));
                Add(resources, bids, unit with { Fuel = fuel }, FormattableString.Invariant($"SC{i % 12 + 1}"), Noise.Seeded(seed, i, 0));
            }
        }
        Forecasts(files, calendar, new(seed), profiles);
        SettingsWriter.Write(files, name, calendar.Days[0].Date, ("days", calendar.Days.Length), Oasis.TimeZone, rules);
    }

    private static void Add(TableBuilder resources, TableBuilder bids, CaseUnit unit, string owner, Random random)
    {
        var (steps, maxMw, topPrice) = (unit.Steps, unit.Steps[^1].ToMw, unit.Steps[^1].Price!.Value);
        if (unit.Fuel is "solar" or "wind")
        {
            resources.Add(unit.Name, "variable", unit.Bus, owner, unit.Fuel, null, maxMw);
            bids.Add(unit.Name, 0, maxMw, Math.Round(-5 - 10 * random.NextDouble(), 2));
            return;
        }

        var (committed, slow) = (steps[0].FromMw > 0 || (maxMw >= CommittedFromMw && unit.Fuel is not ("hydro" or "import" or "geothermal")), maxMw >= 2 * CommittedFromMw);
        var (minMw, defaultBid) = (committed ? Math.Max(steps[0].FromMw, Math.Round(0.35 * maxMw, 1)) : 0, Math.Round(topPrice + 0.1 * Math.Abs(topPrice), 2));
        object?[] commitment = !committed ? [] :
        [
            Math.Round(unit.MinLoadCost + steps.Sum(step => step.Price!.Value * step.MwBetween(0, minMw)), 2), Math.Round(maxMw * (15 + 20 * random.NextDouble())),
            slow ? 4 : 1, slow ? 4 : 1, slow ? 300 : 20, Math.Round(maxMw / (slow ? 40 : 15), 2),
        ];
        resources.Add([unit.Name, "generator", unit.Bus, owner, unit.Fuel, minMw, maxMw, defaultBid, .. commitment]);
        foreach (var step in steps.Where(step => step.ToMw > minMw || step == steps[^1]))
            bids.Add(unit.Name, Math.Max(step.FromMw, minMw), step.ToMw, Math.Round(step.Price!.Value, 2));
        if (maxMw >= CommittedFromMw / 2 && unit.Fuel is not ("nuclear" or "import"))
            Array.ForEach(["spin", "non_spin"], product => bids.Add(unit.Name, 0, Math.Round(0.2 * maxMw, 1), Math.Round((product == "spin" ? 4 : 2) * (0.5 + random.NextDouble()), 2), product));
    }

    private static void Forecasts(ScenarioFiles files, TradingCalendar calendar, Weather weather, List<(string Name, string Kind, double Mw)> profiles)
    {
        using var table = new TableBuilder(files, "forecasts.csv", ["stage", "time", .. profiles.Select(profile => profile.Name)]);
        foreach (var (stage, minutes, surprise) in new[] { ("da", 60, 0), ("actual", 15, 1) })
        {
            foreach (var period in Period.Range(0, calendar.Minutes / minutes, minutes))
            {
                var time = calendar.TimeAt(period.Start).AddMinutes(minutes / 2.0);
                var shares = new Dictionary<string, double>
                {
                    ["load"] = Weather.Load(time) * (1 + 0.008 * surprise * weather.Drift(0, time, 240)),
                    ["solar"] = Weather.Sun(time) * (0.93 + 0.02 * surprise * weather.Drift(1, time, 120)),
                    ["wind"] = Weather.Wind(time) + 0.03 * surprise * weather.Drift(2, time, 240),
                    ["flat"] = 1,
                };
                table.Add([stage, calendar.TimeAt(period.Start), .. profiles.Select(profile => (object)Math.Round(profile.Mw * shares[profile.Kind], 2))]);
            }
        }
    }
}
