using static System.FormattableString;

namespace MarketSim.Scenarios.Importers;

/// <summary>A seeded system of any size: a lattice of lines, with load at every bus and a plant at every second one.</summary>
internal static class SyntheticGrid
{
    private static readonly (string Fuel, double Mw, double Price)[] Plants =
        [("gas", 420, 30), ("solar", 200, 0), ("gas", 130, 55), ("hydro", 110, 22), ("gas", 300, 36), ("wind", 180, 0), ("oil", 90, 110)];

    public static ScenarioFiles Build(int buses, ScenarioOptions options)
    {
        var (files, random, side) = (new ScenarioFiles(), Noise.Seeded(options.Seed, 0, 1), (int)Math.Ceiling(Math.Sqrt(buses)));
        using (var places = TableBuilder.With(files, "buses.csv", "bus,lat,lon"))
        using (var branches = TableBuilder.With(files, "branches.csv", "branch,from_bus,to_bus,x_pu,r_pu,limit_mw,emergency_limit_mw"))
        {
            for (var bus = 0; bus < buses; bus++)
            {
                places.Add(Name(bus), 33 + 8.0 * (bus / side) / side, -123 + 8.0 * (bus % side) / side);
                foreach (var other in new[] { bus % side > 0 ? bus - 1 : -1, bus - side }.Where(other => other >= 0))
                {
                    var (reactance, limitMw) = (Math.Round(0.02 + 0.04 * random.NextDouble(), 4), random.Next(12, 40) * 10);
                    branches.Add($"{Name(other)}-{Name(bus)}", Name(other), Name(bus), reactance, reactance / 20, limitMw, 1.3 * limitMw);
                }
            }
        }

        var units = Enumerable.Range(0, (buses + 1) / 2).Select(i =>
        {
            var (fuel, mw, price) = Plants[i % Plants.Length];
            (mw, price) = (Math.Round(mw * (0.8 + 0.4 * random.NextDouble())), price * (0.8 + 0.4 * random.NextDouble()));
            return new CaseUnit(Invariant($"G{i + 1}"), Name(2 * i), fuel, [new(0, Math.Round(0.7 * mw), price), new(Math.Round(0.7 * mw), mw, 1.2 * price)], 0);
        }).ToList();
        AssumedDay.Write(files, Invariant($"synthetic-{buses}"), options, units, Enumerable.Range(0, buses).ToDictionary(Name, _ => (double)random.Next(30, 85)), []);
        return files;

        static string Name(int bus) => Invariant($"B{bus + 1}");
    }
}
