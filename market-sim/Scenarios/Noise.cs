namespace MarketSim.Scenarios;

/// <summary>Repeatable randomness.</summary>
internal static class Noise
{
    /// <summary>A generator for each combination of keys. Nearby keys give unrelated streams.</summary>
    public static Random Seeded(params ReadOnlySpan<int> keys)
    {
        var mixed = 0UL;
        foreach (var key in keys)
        {
            mixed = (mixed + (uint)key + 0x9E3779B97F4A7C15) * 0xBF58476D1CE4E5B9;
            mixed ^= mixed >> 29;
        }
        return new((int)(mixed >> 33));
    }

    public static double Normal(Random random) => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());

    /// <summary>Standard normal values, each correlated with the one before.</summary>
    public static double[] Correlated(Random random, int count, double correlation)
    {
        var values = new double[count];
        for (var i = 0; i < count; i++)
            values[i] = i == 0 ? Normal(random) : correlation * values[i - 1] + Math.Sqrt(1 - correlation * correlation) * Normal(random);
        return values;
    }

    /// <summary>The straight line between two neighbouring values.</summary>
    public static double At(double[] values, double position)
    {
        var i = Math.Clamp((int)position, 0, values.Length - 2);
        return double.Lerp(values[i], values[i + 1], position - i);
    }
}
