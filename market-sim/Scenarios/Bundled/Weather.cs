namespace MarketSim.Scenarios.Bundled;

/// <summary>Synthetic Californian load, sun and wind, as shares of a peak. A date and a seed always give the same day.</summary>
internal sealed class Weather(int seed)
{
    private const double Latitude = 35.5;

    /// <summary>Load at each hour of the clock, from midnight to midnight.</summary>
    private static readonly double[] SummerLoad =
        [.69, .65, .62, .60, .60, .62, .65, .68, .71, .73, .75, .78, .81, .85, .89, .93, .97, .99, 1.0, .99, .96, .92, .85, .76, .69];

    private static readonly double[] WinterLoad =
        [.56, .53, .52, .51, .52, .56, .62, .67, .67, .65, .63, .62, .61, .61, .61, .63, .67, .73, .76, .75, .73, .70, .65, .60, .56];

    private readonly Dictionary<(int Stream, int Day), double[]> knots = [];

    public static double Load(DateTimeOffset time)
    {
        var summer = Math.Pow(0.5 + 0.5 * Math.Cos(Math.Tau * (time.DayOfYear - 205) / 365.25), 1.5);
        var hour = time.TimeOfDay.TotalHours;
        var weekend = time.DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday ? 0.06 * Math.Pow(Math.Sin(Math.PI * hour / 24), 2) : 0;
        return double.Lerp(Noise.At(WinterLoad, hour), Noise.At(SummerLoad, hour), summer) * (1 - weekend);
    }

    /// <summary>The clear-sky output of tracking panels, from the sun's height.</summary>
    public static double Sun(DateTimeOffset time)
    {
        var solarHour = time.ToOffset(TimeSpan.FromHours(-8)).TimeOfDay.TotalHours;
        var declination = double.DegreesToRadians(23.44 * Math.Sin(Math.Tau * (time.DayOfYear - 81) / 365.25));
        var latitude = double.DegreesToRadians(Latitude);
        var height = Math.Sin(latitude) * Math.Sin(declination) + Math.Cos(latitude) * Math.Cos(declination) * Math.Cos(Math.Tau * (solarHour - 12) / 24);
        return Math.Max(0, 0.95 * Math.Tanh(2.2 * height));
    }

    /// <summary>Wind through the passes peaks late in the evening.</summary>
    public static double Wind(DateTimeOffset time) => 0.36 + 0.17 * Math.Cos(Math.Tau * (time.TimeOfDay.TotalHours - 23) / 24);

    /// <summary>Standard normal noise that drifts from one random value to the next over so many minutes.</summary>
    public double Drift(int stream, DateTimeOffset time, int minutes)
    {
        var position = (time - DateTimeOffset.MinValue).TotalMinutes / minutes;
        return double.Lerp(Knot((int)position), Knot((int)position + 1), position % 1);

        double Knot(int index)
        {
            const int Block = 256;
            if (!knots.TryGetValue((stream, index / Block), out var values))
                knots[(stream, index / Block)] = values = Noise.Correlated(Noise.Seeded(seed, stream, index / Block), Block, 0);
            return Math.Clamp(values[index % Block], -2, 2);
        }
    }
}
