namespace MarketSim.Clearing.Modelling;

internal readonly record struct Term(int Column, double Coefficient);

/// <summary>A linear expression. A number converts to one, so a constraint reads the same whether a decision is free or fixed.</summary>
internal readonly struct Linear(Term[]? terms, double constant)
{
    public ReadOnlySpan<Term> Terms => terms;

    public double Constant => constant;

    public bool IsConstant => Terms.IsEmpty;

    public bool IsZero => IsConstant && constant == 0;

    /// <summary>The column of an expression that is a single variable.</summary>
    public int Column => Terms[0].Column;

    public static implicit operator Linear(double value) => new(null, value);

    public static Linear operator +(Linear left, Linear right) => new(
        left.IsConstant ? right.Array : right.IsConstant ? left.Array : [.. left.Terms, .. right.Terms], left.Constant + right.Constant);

    public static Linear operator -(Linear left, Linear right) => left + -right;

    public static Linear operator -(Linear value) => -1 * value;

    public static Linear operator *(double factor, Linear value)
    {
        if (factor == 0 || value.IsZero)
            return default;
        if (factor == 1)
            return value;
        if (value.IsConstant)
            return factor * value.Constant;
        var scaled = new Term[value.Terms.Length];
        for (var i = 0; i < scaled.Length; i++)
            scaled[i] = new(value.Terms[i].Column, factor * value.Terms[i].Coefficient);
        return new(scaled, value.Constant == 0 ? 0 : factor * value.Constant);
    }

    public static Relation operator <=(Linear left, Linear right) => new(left - right, double.NegativeInfinity, 0);

    public static Relation operator >=(Linear left, Linear right) => new(left - right, 0, double.PositiveInfinity);

    public static Linear Sum(IEnumerable<Linear> parts)
    {
        var sum = new LinearSum();
        foreach (var part in parts)
            sum.Add(part);
        return sum.Total;
    }

    public Relation EqualTo(Linear other) => new(this - other, 0, 0);

    public Relation Between(double lower, double upper) => new(this, lower, upper);

    public double ValueIn(double[] values)
    {
        var value = constant;
        foreach (var (column, coefficient) in Terms)
            value += coefficient * values[column];
        return value;
    }

    private Term[]? Array => terms;
}

/// <summary>Lower ≤ expression ≤ upper.</summary>
internal readonly record struct Relation(Linear Expression, double Lower, double Upper);

/// <summary>Adds up a long expression without copying it at each step.</summary>
internal sealed class LinearSum
{
    private readonly List<Term> terms = [];
    private double constant;

    public Linear Total => new([.. terms], constant);

    public void Add(Linear part, double factor = 1)
    {
        if (factor == 0)
            return;
        constant += factor * part.Constant;
        foreach (var (column, coefficient) in part.Terms)
            terms.Add(new(column, factor * coefficient));
    }
}
