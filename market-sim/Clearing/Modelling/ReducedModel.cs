using static System.Runtime.InteropServices.CollectionsMarshal;

namespace MarketSim.Clearing.Modelling;

/// <summary>
/// A model without the columns that its bounds now fix and the rows that they imply. Unlike a solver's own presolve, it keeps
/// every priced row and follows later changes, so that re-solves stay both small and warm.
/// </summary>
internal sealed class ReducedModel
{
    private const double Tolerance = 1e-9, Infeasible = 1e-6;

    private readonly LinearModel whole;

    /// <summary>By column: its bounds at the time, and those that the rows then implied.</summary>
    private readonly double[] givenLower, givenUpper;
    private readonly List<double> lower, upper;
    private readonly List<int> columnOf = [];
    private readonly List<(int Row, double Constant)> kept = [];
    private readonly List<bool> dropped;
    private readonly int loosenings;
    private int rowsSeen;
    private bool isInfeasible;

    public ReducedModel(LinearModel whole)
    {
        (this.whole, givenLower, givenUpper, lower, upper) = (whole, [.. whole.Lower], [.. whole.Upper], [.. whole.Lower], [.. whole.Upper]);
        loosenings = whole.Loosenings;
        dropped = [.. whole.IsPriced.Select((priced, row) => priced && double.IsInfinity(whole.RowLower[row]) && double.IsInfinity(whole.RowUpper[row]))];
        for (var tightened = true; tightened && !isInfeasible;)
        {
            tightened = false;
            for (var row = 0; row < whole.Rows; row++)
                tightened |= !dropped[row] && !whole.IsPriced[row] && Propagate(row);
        }

        for (var column = 0; column < whole.Columns; column++)
            columnOf.Add(upper[column] - lower[column] <= Tolerance ? -1 : Model.Variable(0, 0).Column);
    }

    public LinearModel Model { get; } = new();

    /// <summary>Takes over the whole model's new columns, rows, bounds and costs. False if a bound is now wider than the reduction allows for.</summary>
    public bool Follow()
    {
        if (whole.Loosenings != loosenings)
            return false;
        var (offset, contradicts) = (whole.Offset, false);
        for (var column = 0; column < whole.Columns; column++)
        {
            var (least, most) = (whole.Lower[column], whole.Upper[column]);
            if (column == columnOf.Count)
                columnOf.Add(Model.Variable(0, 0).Column);
            if (column < givenLower.Length)
            {
                if (least < givenLower[column] || most > givenUpper[column])
                    return false;
                (least, most) = (Math.Max(least, lower[column]), Math.Min(most, upper[column]));
                contradicts |= least > most + Infeasible;
            }

            if (columnOf[column] is >= 0 and var own)
                (Model.Lower[own], Model.Upper[own], Model.Cost[own]) = (Math.Min(least, most), most, whole.Cost[column]);
            else
                offset += whole.Cost[column] * lower[column];
        }

        (Model.Offset, Contradicts) = (offset, contradicts);
        for (; rowsSeen < whole.Rows; rowsSeen++)
        {
            if (rowsSeen >= dropped.Count || !dropped[rowsSeen])
                kept.Add((rowsSeen, Model.CopyRow(whole, rowsSeen, AsSpan(columnOf), AsSpan(lower))));
        }

        foreach (var (own, (row, constant)) in kept.Index())
            (Model.RowLower[own], Model.RowUpper[own]) = (whole.RowLower[row] - constant, whole.RowUpper[row] - constant);
        return true;
    }

    /// <summary>Whether the bounds last followed leave some column no value.</summary>
    public bool Contradicts { get => field || isInfeasible; private set; }

    public double[] WholeValues(double[] values)
    {
        var all = new double[columnOf.Count];
        for (var column = 0; column < all.Length; column++)
            all[column] = columnOf[column] < 0 ? lower[column] : values[columnOf[column]];
        return all;
    }

    /// <summary>A row that was dropped has none.</summary>
    public double[] WholeDuals(double[] duals)
    {
        var all = new double[rowsSeen];
        for (var own = 0; own < kept.Count; own++)
            all[kept[own].Row] = duals[own];
        return all;
    }

    /// <summary>Drops a row that the bounds imply, that bounds one column, or that forces all its columns to a bound. Returns whether a bound moved.</summary>
    private bool Propagate(int row)
    {
        var columns = AsSpan(whole.EntryColumn)[whole.RowStart[row]..whole.RowEnd(row)];
        var values = AsSpan(whole.EntryValue)[whole.RowStart[row]..];
        var (least, most, settled, free, last) = (0.0, 0.0, 0.0, 0, 0);
        for (var i = 0; i < columns.Length; i++)
        {
            var (low, high) = (values[i] * lower[columns[i]], values[i] * upper[columns[i]]);
            (least, most) = (least + Math.Min(low, high), most + Math.Max(low, high));
            if (upper[columns[i]] - lower[columns[i]] > Tolerance)
                (free, last) = (free + 1, i);
            else
                settled += low;
        }

        var (from, to) = (whole.RowLower[row], whole.RowUpper[row]);
        isInfeasible |= least > to + Infeasible || most < from - Infeasible;
        if (free == 0 || (least >= from - Tolerance && most <= to + Tolerance))
        {
            dropped[row] = true;
            return false;
        }

        if (free == 1)
        {
            var (column, one, other) = (columns[last], (from - settled) / values[last], (to - settled) / values[last]);
            lower[column] = Math.Clamp(Math.Min(one, other), lower[column], upper[column]);
            upper[column] = Math.Clamp(Math.Max(one, other), lower[column], upper[column]);
            return dropped[row] = true;
        }

        if (least < to - Tolerance && most > from + Tolerance)
            return false;
        for (var i = 0; i < columns.Length; i++)
            lower[columns[i]] = upper[columns[i]] = values[i] > 0 == least >= to - Tolerance ? lower[columns[i]] : upper[columns[i]];
        return dropped[row] = true;
    }
}
