using MarketSim.Clearing.Solvers;

namespace MarketSim.Clearing.Modelling;

/// <summary>A mixed-integer minimisation, stored by rows. It may grow, and its bounds and costs may change, between solves.</summary>
internal sealed class LinearModel
{
    private const double Tolerance = 1e-9;

    /// <summary>By column, one more than its place in the row being added; zero when it is not there.</summary>
    private readonly List<int> placeInRow = [];

    public List<double> Lower { get; } = [];

    public List<double> Upper { get; } = [];

    public List<double> Cost { get; } = [];

    public double Offset { get; set; }

    /// <summary>The binary columns, each with the resource that it decides for.</summary>
    public List<(int Column, int Owner)> Binaries { get; } = [];

    public List<double> RowLower { get; } = [];

    public List<double> RowUpper { get; } = [];

    public List<int> RowStart { get; } = [];

    public List<int> EntryColumn { get; } = [];

    public List<double> EntryValue { get; } = [];

    /// <summary>By row, whether its shadow price is wanted.</summary>
    public List<bool> IsPriced { get; } = [];

    public int Loosenings { get; private set; }

    public int Columns => Cost.Count;

    public int Rows => RowStart.Count;

    public int RowEnd(int row) => row + 1 < Rows ? RowStart[row + 1] : EntryColumn.Count;

    public Linear Variable(double lower, double upper, double cost = 0)
    {
        Lower.Add(lower);
        Upper.Add(upper);
        Cost.Add(cost);
        placeInRow.Add(0);
        return new([new(Columns - 1, 1)], 0);
    }

    public Linear Binary(int owner)
    {
        Binaries.Add((Columns, owner));
        return Variable(0, 1);
    }

    public void Minimise(Linear cost)
    {
        Offset += cost.Constant;
        foreach (var (column, coefficient) in cost.Terms)
            Cost[column] += coefficient;
    }

    public double ObjectiveAt(double[] values) => Offset + values.Select((value, column) => value * Cost[column]).Sum();

    /// <summary>By column, the rise in the objective for one unit more, at these shadow prices.</summary>
    public double[] ReducedCosts(double[] duals)
    {
        double[] costs = [.. Cost];
        for (var row = 0; row < duals.Length; row++)
        {
            for (var entry = RowStart[row]; entry < RowEnd(row); entry++)
                costs[EntryColumn[entry]] -= duals[row] * EntryValue[entry];
        }
        return costs;
    }

    /// <summary>Adds a constraint, unless the bounds imply it. A constraint on one variable becomes its bound.</summary>
    /// <exception cref="InfeasibleException">No values can meet it.</exception>
    public void Require(Relation relation)
    {
        var row = AddRow(relation);
        IsPriced[row] = false;
        var (start, lower, upper) = (RowStart[row], RowLower[row], RowUpper[row]);
        double least = 0, most = 0;
        for (var entry = start; entry < EntryColumn.Count; entry++)
        {
            var (column, value) = (EntryColumn[entry], EntryValue[entry]);
            least += value * (value > 0 ? Lower[column] : Upper[column]);
            most += value * (value > 0 ? Upper[column] : Lower[column]);
        }
        if (least > upper + 1e-6 || most < lower - 1e-6)
            throw new InfeasibleException("the case's limits contradict each other");

        var entries = EntryColumn.Count - start;
        var implied = entries == 0 || (least >= lower - Tolerance && most <= upper + Tolerance);
        if (!implied && entries == 1)
            Tighten(EntryColumn[start], EntryValue[start], lower, upper);
        if (implied || entries == 1)
            RemoveLastRow();
    }

    /// <summary>Adds a constraint whose shadow price is wanted, and returns its row.</summary>
    public int AddRow(Relation relation)
    {
        var start = EntryColumn.Count;
        foreach (var (column, coefficient) in relation.Expression.Terms)
        {
            if (placeInRow[column] > 0)
            {
                EntryValue[placeInRow[column] - 1] += coefficient;
                continue;
            }
            EntryColumn.Add(column);
            EntryValue.Add(coefficient);
            placeInRow[column] = EntryColumn.Count;
        }

        var kept = start;
        for (var entry = start; entry < EntryColumn.Count; entry++)
        {
            placeInRow[EntryColumn[entry]] = 0;
            if (Math.Abs(EntryValue[entry]) > Tolerance)
                (EntryColumn[kept], EntryValue[kept++]) = (EntryColumn[entry], EntryValue[entry]);
        }
        Truncate(kept);

        RowStart.Add(start);
        IsPriced.Add(true);
        RowLower.Add(relation.Lower - relation.Expression.Constant);
        RowUpper.Add(relation.Upper - relation.Expression.Constant);
        return Rows - 1;
    }

    /// <summary>Adds a row of another model. A column that has no counterpart here counts at a fixed value.</summary>
    /// <param name="columnOf">By column of the other model, its column here; -1 for none.</param>
    /// <returns>What those columns add to the row, by which its sides have been moved.</returns>
    public double CopyRow(LinearModel other, int row, ReadOnlySpan<int> columnOf, ReadOnlySpan<double> fixedValues)
    {
        var constant = 0.0;
        RowStart.Add(EntryColumn.Count);
        for (var entry = other.RowStart[row]; entry < other.RowEnd(row); entry++)
        {
            var (column, value) = (other.EntryColumn[entry], other.EntryValue[entry]);
            if (columnOf[column] < 0)
            {
                constant += value * fixedValues[column];
                continue;
            }

            EntryColumn.Add(columnOf[column]);
            EntryValue.Add(value);
        }

        IsPriced.Add(other.IsPriced[row]);
        RowLower.Add(other.RowLower[row] - constant);
        RowUpper.Add(other.RowUpper[row] - constant);
        return constant;
    }

    /// <summary>Moves both sides of a row.</summary>
    public void Shift(int row, double by)
    {
        RowLower[row] += by;
        RowUpper[row] += by;
    }

    /// <summary>Widens every row that has no price by a hair, for a schedule that met one only within the solver's tolerance.</summary>
    public void Loosen()
    {
        Loosenings++;
        for (var row = 0; row < Rows; row++)
        {
            if (!IsPriced[row])
                (RowLower[row], RowUpper[row]) = (RowLower[row] - 1e-6, RowUpper[row] + 1e-6);
        }
    }

    private void Tighten(int column, double coefficient, double lower, double upper)
    {
        var (from, to) = coefficient > 0 ? (lower / coefficient, upper / coefficient) : (upper / coefficient, lower / coefficient);
        Lower[column] = Math.Min(Math.Max(Lower[column], from), Upper[column]);
        Upper[column] = Math.Max(Math.Min(Upper[column], to), Lower[column]);
    }

    private void RemoveLastRow()
    {
        Truncate(RowStart[^1]);
        RowStart.RemoveAt(Rows - 1);
        IsPriced.RemoveAt(Rows);
        RowLower.RemoveAt(Rows);
        RowUpper.RemoveAt(Rows);
    }

    private void Truncate(int entries)
    {
        EntryColumn.RemoveRange(entries, EntryColumn.Count - entries);
        EntryValue.RemoveRange(entries, EntryValue.Count - entries);
    }
}
