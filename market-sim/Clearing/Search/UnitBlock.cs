using System.Runtime.InteropServices;
using MarketSim.Clearing.Formulation;
using MarketSim.Clearing.Modelling;
using MarketSim.Clearing.Solvers;

namespace MarketSim.Clearing.Search;

/// <summary>One unit's own LP: what it would do at given prices.</summary>
internal sealed class UnitBlock : IDisposable
{
    private readonly LinearModel own = new();
    private readonly Func<LinearModel, ISolver> solverFor;
    private ISolver? solver;

    /// <param name="columnOf">Scratch space, by column of the whole model.</param>
    public UnitBlock(LinearModel whole, UnitModel unit, int[] columnOf, Func<LinearModel, ISolver> solverFor)
    {
        (First, Count) = unit.Columns;
        foreach (var column in Enumerable.Range(First, Count))
            columnOf[column] = own.Variable(whole.Lower[column], whole.Upper[column]).Column;
        foreach (var row in Enumerable.Range(unit.Rows.First, unit.Rows.Count))
            own.CopyRow(whole, row, columnOf, []);
        this.solverFor = solverFor;
    }

    public int First { get; }

    public int Count { get; }

    /// <summary>Its latest answer. The objective is its cost less its earnings.</summary>
    public LpSolution Response { get; private set; } = new(0, [], []);

    public bool StaysOff => Response.Objective == 0;

    /// <param name="netCosts">By column of the whole model, its cost less what it earns.</param>
    /// <exception cref="InfeasibleException">The unit's own limits cannot be met.</exception>
    public void Respond(double[] netCosts)
    {
        netCosts.AsSpan(First, Count).CopyTo(CollectionsMarshal.AsSpan(own.Cost));
        Response = (solver ??= solverFor(own)).SolveLp() ?? throw new InfeasibleException("the LP relaxation is infeasible");

        // A solver holds a megabyte, and a unit that stays off is as quick to solve cold.
        if (StaysOff)
            Dispose();
    }

    public void Dispose()
    {
        solver?.Dispose();
        solver = null;
    }
}
