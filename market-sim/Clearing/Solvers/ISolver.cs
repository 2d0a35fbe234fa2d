namespace MarketSim.Clearing.Solvers;

/// <param name="Duals">By row, the rise in the objective for each unit by which the row's sides rise.</param>
internal sealed record LpSolution(double Objective, double[] Values, double[] Duals);

/// <param name="Values">Null when no commitment was found.</param>
/// <param name="Bound">A proven lower bound for the problem as it was posed.</param>
internal sealed record MipSolution(double[]? Values, double Bound);

/// <summary>When a search may stop, and where it starts.</summary>
internal sealed record MipRequest(double Gap, int NodeLimit)
{
    /// <summary>An objective that is good enough, whatever the search has proved.</summary>
    public double? Target { get; init; }

    public double[]? Start { get; init; }

    /// <summary>Tightens the tolerance within which a binary is whole and a constraint is met.</summary>
    public bool Strict { get; init; }
}

/// <summary>Solves one model as it stands at each call. This is the boundary with native code.</summary>
internal interface ISolver : IDisposable
{
    /// <summary>Solves with the binaries relaxed to their bounds. Null when that is infeasible.</summary>
    /// <exception cref="SolverException">The solver failed or ran out of time.</exception>
    LpSolution? SolveLp();

    /// <exception cref="SolverException">The solver failed or ran out of time.</exception>
    MipSolution SolveMip(MipRequest request);
}

/// <summary>A solver gave no usable answer.</summary>
public class SolverException(string message) : Exception(message);

/// <summary>No schedule meets every constraint. Only a case that allows no relaxation should come to this.</summary>
internal sealed class InfeasibleException(string message) : SolverException(message);
