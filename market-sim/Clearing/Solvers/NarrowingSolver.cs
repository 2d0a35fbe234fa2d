using MarketSim.Clearing.Modelling;

namespace MarketSim.Clearing.Solvers;

/// <summary>Solves a model whole, or once much of it is fixed, as the smaller LP that is left.</summary>
internal sealed class NarrowingSolver(LinearModel model, Func<LinearModel, ISolver> solverFor) : ISolver
{
    private readonly ISolver whole = solverFor(model);
    private (ReducedModel Model, ISolver Solver)? narrow;

    /// <summary>A solver of the same kind for another model.</summary>
    public Func<LinearModel, ISolver> For => solverFor;

    /// <summary>Leaves out what is now fixed. The next solve is cold, and so is any after a bound has been widened again.</summary>
    public void Narrow()
    {
        Widen();
        var reduced = new ReducedModel(model);
        narrow = (reduced, solverFor(reduced.Model));
    }

    /// <summary>Goes back to the whole model, and to the basis that it last had.</summary>
    public void Widen()
    {
        narrow?.Solver.Dispose();
        narrow = null;
    }

    public LpSolution? SolveLp()
    {
        while (narrow?.Model.Follow() == false)
            Narrow();
        return narrow is not var (reduced, solver) ? whole.SolveLp()
            : reduced.Contradicts || solver.SolveLp() is not { } solution ? null
            : new(solution.Objective, reduced.WholeValues(solution.Values), reduced.WholeDuals(solution.Duals));
    }

    public MipSolution SolveMip(MipRequest request) => whole.SolveMip(request);

    public void Dispose()
    {
        Widen();
        whole.Dispose();
    }
}
