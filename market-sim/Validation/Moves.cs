using Google.OrTools.LinearSolver;

namespace MarketSim.Validation;

/// <summary>A quantity that a resource could raise or lower from its schedule.</summary>
/// <param name="Product">Null for the shortfall on a target, which is no one's award.</param>
/// <param name="Price">What the market pays for it.</param>
/// <param name="CostUp">Its bid for one MW more; infinite where there is no more.</param>
/// <param name="CostDown">Its bid for the last MW; negative infinity where it cannot be lowered.</param>
internal sealed record Quantity(int Resource, Product? Product, int Interval, double Mw, double Price, double CostUp, double CostDown)
{
    /// <summary>A direction in which the move would give up a self-schedule or an earlier award; zero if neither would.</summary>
    /// <remarks>No price calls for that, but the pricing run's epsilon can let its penalty set one.</remarks>
    public int Relaxing { get; init; }

    public double Gain(int sign) => sign > 0 ? Price - CostUp : CostDown - Price;
}

/// <summary>How much of a limit one MW more of a quantity uses, and how much one MW less frees.</summary>
internal readonly record struct Use(Quantity? Quantity, double Up, double Down)
{
    public Use(Quantity? quantity, double rate) : this(quantity, rate, rate)
    {
    }
}

/// <summary>A limit that the schedule is at, so that no move may use more of it.</summary>
/// <param name="Name">Such as "ramp".</param>
internal sealed record Limit(string Name, int Interval, Use[] Uses);

/// <summary>MW up or down in several quantities at once, and what that earns in $ an hour.</summary>
internal sealed record Move((Quantity Quantity, double Mw)[] Changes)
{
    public double Gain => Changes.Sum(change => Math.Abs(change.Mw) * change.Quantity.Gain(Math.Sign(change.Mw)));
}

/// <summary>
/// Searches the small moves that a resource could make within the limits that bind it. A schedule agrees with its prices exactly
/// when no such move pays, and the resource is marginal when some move is a matter of indifference. That one test covers ramps
/// across intervals, stored energy and opportunity costs alike.
/// </summary>
internal sealed class Moves(List<Quantity> quantities, List<Limit> limits)
{
    /// <summary>How far a chain of moves may outgrow the MW that sets it off, as when a loss of efficiency has to be made up.</summary>
    private const double Leverage = 200;

    /// <summary>A move that gains more than the tolerance for each MW moved; null if there is none.</summary>
    public Move? Improvement(bool energyOnly = false)
    {
        if (!quantities.Exists(quantity => Math.Max(quantity.Gain(1), quantity.Gain(-1)) > AuditedRun.PriceTolerance))
            return null;
        var open = Open((quantity, sign) => sign != quantity.Relaxing && (!energyOnly || quantity.Product is null or Product.Energy));
        return open.Exists(step => step.Quantity.Gain(step.Sign) > AuditedRun.PriceTolerance) ? Best(open, -AuditedRun.PriceTolerance, null) : null;
    }

    /// <summary>A move of one MW in a quantity, with whatever else that takes, that costs nothing; null if there is none.</summary>
    public Move? Indifference(Quantity quantity)
    {
        foreach (var (sign, relaxing) in (ReadOnlySpan<(int, bool)>)[(1, false), (-1, false), (1, true), (-1, true)])
        {
            if (relaxing && !quantities.Exists(other => other.Relaxing != 0))
                break;
            var open = Open((other, way) => !IsSame((other, way), (quantity, -sign)) && (relaxing || way != other.Relaxing));
            if (open.Exists(step => IsSame(step, (quantity, sign))) && Best(open, -AuditedRun.PriceTolerance / 10, (quantity, sign)) is { } move
                && Math.Abs(move.Gain) <= AuditedRun.PriceTolerance * move.Changes.Sum(change => Math.Abs(change.Mw)))
                return move;
        }
        return null;
    }

    /// <summary>
    /// Whether more holds a quantity than it takes to fix it: two limits at once, a limit at the end of a bid step, or a chain of them
    /// across intervals. The shadow price can then be shared among them in many ways, none of which makes the resource marginal.
    /// </summary>
    public bool IsCornered(Quantity quantity) => limits.Where(limit => Array.Exists(limit.Uses, use => ReferenceEquals(use.Quantity, quantity))).ToList() switch
    {
        [] => false,
        [var only] => only.Uses.All(use => use.Quantity is not { } held || held.CostUp != held.CostDown) || only.Uses.Any(use => use.Quantity is { } other && other.Interval != quantity.Interval),
        _ => true,
    };

    /// <summary>The names of the limits that tie a move's changes together.</summary>
    public IEnumerable<string> Ties(Move move) => limits
        .Where(limit => limit.Uses.Count(use => Array.Exists(move.Changes, change => ReferenceEquals(change.Quantity, use.Quantity))) > 1).Select(limit => limit.Name).Distinct();

    private static bool IsSame((Quantity Quantity, int Sign) one, (Quantity Quantity, int Sign)? other) =>
        ReferenceEquals(one.Quantity, other?.Quantity) && one.Sign == other?.Sign;

    /// <summary>The steps that bids allow, less those that some limit blocks with nothing left that could make room.</summary>
    private List<(Quantity Quantity, int Sign)> Open(Func<Quantity, int, bool> allowed)
    {
        var (up, down) = (Steps(1), Steps(-1));
        for (var closed = true; closed;)
        {
            closed = false;
            foreach (var limit in limits)
            {
                if (Array.Exists(limit.Uses, use => use.Quantity is { } quantity && ((use.Up < 0 && up.Contains(quantity)) || (use.Down > 0 && down.Contains(quantity)))))
                    continue;
                foreach (var use in limit.Uses)
                    closed |= use.Quantity is { } quantity && (use.Up > 0 && up.Remove(quantity)) | (use.Down < 0 && down.Remove(quantity));
            }
        }
        return [.. quantities.Where(up.Contains).Select(quantity => (quantity, 1)), .. quantities.Where(down.Contains).Select(quantity => (quantity, -1))];

        HashSet<Quantity> Steps(int sign) => new(
            quantities.Where(quantity => allowed(quantity, sign) && double.IsFinite(quantity.Gain(sign))), ReferenceEqualityComparer.Instance);
    }

    /// <param name="perMw">Added to the gain of each MW moved.</param>
    /// <param name="required">A step that must be taken, by one MW.</param>
    private Move? Best(List<(Quantity Quantity, int Sign)> steps, double perMw, (Quantity, int)? required)
    {
        using var solver = Solver.CreateSolver("GLOP");
        var objective = solver.Objective();
        objective.SetMaximization();
        var columns = new Dictionary<Quantity, List<(Variable Mw, int Sign)>>(ReferenceEqualityComparer.Instance);
        foreach (var step in steps)
        {
            var mw = IsSame(step, required) ? solver.MakeNumVar(1, 1, "") : solver.MakeNumVar(0, required is null || step.Sign == step.Quantity.Relaxing ? 1 : Leverage, "");
            objective.SetCoefficient(mw, step.Quantity.Gain(step.Sign) + (step.Quantity.Product is null ? 0 : perMw));
            columns.TryAdd(step.Quantity, []);
            columns[step.Quantity].Add((mw, step.Sign));
        }
        foreach (var limit in limits)
        {
            var row = solver.MakeConstraint(double.NegativeInfinity, 0);
            foreach (var use in limit.Uses.Where(use => use.Quantity is not null && columns.ContainsKey(use.Quantity)))
                columns[use.Quantity!].ForEach(column => row.SetCoefficient(column.Mw, column.Sign > 0 ? use.Up : -use.Down));
        }

        if (solver.Solve() != Solver.ResultStatus.OPTIMAL || (required is null && objective.Value() < 1e-6))
            return null;
        return new([.. from pair in columns from column in pair.Value where column.Mw.SolutionValue() > 1e-7 select (pair.Key, column.Sign * column.Mw.SolutionValue())]);
    }
}
