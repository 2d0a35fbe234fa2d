using MarketSim.Clearing.Formulation;
using MarketSim.Clearing.Solvers;

namespace MarketSim.Clearing.Search;

/// <summary>The LP as if all its constraints were written out: those that a solution breaks are added, and it is solved again.</summary>
internal sealed class LazyLp(MarketModel market, ISolver solver)
{
    /// <summary>How far the model's losses may be from those of its own flows: in a binding interval, and in an advisory one.</summary>
    private const double BindingLossShare = 1e-5, AdvisoryLossShare = 0.02;

    /// <summary>Null when it is infeasible.</summary>
    public LpSolution? Solve()
    {
        var solution = solver.SolveLp();
        while (solution is not null && market.AddViolated(solution.Values))
            solution = solver.SolveLp();
        return solution;
    }

    /// <summary>Rounds the binaries, up from a threshold, and solves for the rest. Null if they allow no schedule.</summary>
    public LpSolution? Dispatch(Fixings fixings, double[] values, double threshold)
    {
        // A solve may add binaries, which are then rounded in their turn.
        for (var (binaries, done) = (market.Model.Binaries, 0); ;)
        {
            for (; done < binaries.Count && binaries[done].Column is var column && column < values.Length; done++)
                fixings.Fix(column, !Fixings.IsWhole(values, column) && market.Roundings.TryGetValue(column, out var rule) ? rule(values) : values[column] > threshold);
            var solution = Solve();
            if (solution is null || done == binaries.Count)
                return solution;
            values = solution.Values;
        }
    }

    /// <summary>Takes loss factors from the LP relaxation's flows until they agree. Returns that LP's solution, if there are losses.</summary>
    public LpSolution? SettleLosses()
    {
        var relaxed = market.Losses.Apply ? Solve() : null;
        for (var round = 0; round < market.Rules.LossIterations && relaxed is not null && market.Losses.Update(relaxed.Values, Tolerance, halfway: round > 0); round++)
            relaxed = Solve();
        return relaxed;

        double Tolerance(int t) => market.Case.Binding.Contains(t) ? BindingLossShare : AdvisoryLossShare;
    }
}
