using MarketSim.Clearing.Modelling;

namespace MarketSim.Clearing.Search;

/// <summary>The binaries that a search has fixed, in the order that it did.</summary>
internal sealed class Fixings(LinearModel model)
{
    public const double Whole = 1e-6;

    private readonly Stack<(int Column, double Lower, double Upper)> before = [];

    public int Count => before.Count;

    public static bool IsWhole(double[] values, int column) => column < values.Length && Math.Abs(values[column] - Math.Round(values[column])) <= Whole;

    /// <summary>Whether every binary is so nearly whole that fixing it changes nothing. Within the solver's tolerance is not enough, once multiplied by a unit's MW.</summary>
    public bool AreExact(double[] values) => model.Binaries.TrueForAll(binary => Math.Abs(values[binary.Column] - Math.Round(values[binary.Column])) < 1e-11);

    /// <summary>Fixes every binary at one if its value is above a threshold, and else at zero.</summary>
    public void FixAll(double[] values, double threshold) => model.Binaries.ForEach(binary => Fix(binary.Column, values[binary.Column] > threshold));

    /// <summary>Fixes some binaries at their rounded values, and frees all the others.</summary>
    public void Hold(double[] values, Func<(int Column, int Owner), bool> isHeld)
    {
        Release();
        foreach (var (column, _) in model.Binaries.Where(binary => binary.Column < values.Length && isHeld(binary)))
            Fix(column, values[column] > 0.5);
    }

    /// <summary>Its own bounds have the last word.</summary>
    public void Fix(int column, bool one)
    {
        var (lower, upper) = (model.Lower[column], model.Upper[column]);
        before.Push((column, lower, upper));
        model.Lower[column] = model.Upper[column] = lower > Whole || (one && upper >= 1 - Whole) ? 1 : 0;
    }

    /// <summary>Frees all but the first so many.</summary>
    public void Release(int kept = 0)
    {
        while (before.Count > kept && before.Pop() is var (column, lower, upper))
            (model.Lower[column], model.Upper[column]) = (lower, upper);
    }
}
