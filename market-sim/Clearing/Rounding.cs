namespace MarketSim.Clearing;

internal static class Rounding
{
    /// <summary>A published MW or price: six decimals, and never a negative zero.</summary>
    public static double Figure(double value) => Math.Round(value, 6) + 0.0;
}
