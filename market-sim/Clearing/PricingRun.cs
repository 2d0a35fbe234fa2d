using MarketSim.Clearing.Formulation;
using MarketSim.Clearing.Search;
using MarketSim.Clearing.Solvers;

namespace MarketSim.Clearing;

/// <summary>The LP whose shadow prices are the market's prices: the commitment is fixed, and relaxations are held to what was scheduled.</summary>
internal static class PricingRun
{
    /// <summary>
    /// Where demand ends exactly at the end of a bid step, a range of prices clears the market. A sliver of extra load
    /// picks the cost of the next MW. It is far smaller than the pricing epsilon.
    /// </summary>
    private const double SliverMw = 2e-5;

    /// <returns>The solution, and whether it solves another problem than the scheduling run did.</returns>
    public static (LpSolution Solution, bool Differs) Solve(MarketModel market, ISolver solver, double[] schedule)
    {
        var differs = market.Relaxations.ForPricing(schedule);
        if (BlockLoading.ForPricing(market, schedule))
        {
            // This dispatch can be far from the schedule, and may reach limits that the schedule never came near.
            differs = true;
            while (solver.SolveLp() is { } freed && market.AddOverloaded(freed.Values))
            {
            }
        }

        // A flat block that is marginal fixes only the mean of its intervals' prices. A sliver of play picks the most even ones.
        foreach (var row in market.BlockRows)
            (market.Model.RowLower[row], market.Model.RowUpper[row]) = (market.Model.RowLower[row] - SliverMw / 2, market.Model.RowUpper[row] + SliverMw / 2);

        IslandBalance[] balances = [.. market.Balance.Islands.SelectMany(islands => islands).Where(balance => balance.HasDecisions)];
        if (WithLoad(balances, SliverMw) is { } solution)
            return (solution, differs);

        if (solver.SolveLp() is not { } priced)
        {
            // The schedule met some limit only within the solver's tolerance.
            market.Relaxations.Soften();
            market.Model.Loosen();
            return (solver.SolveLp() ?? throw new SolverException("the pricing run is infeasible"), differs);
        }

        // Somewhere there is no next MW to sell. There the price is what the last MW cost.
        foreach (var balance in market.Case.Binding.SelectMany(t => market.Balance.Islands[t]).Where(balance => balance.HasDecisions))
            priced = WithLoad([balance], SliverMw) ?? WithLoad([balance], -SliverMw) ?? priced;
        return (priced, differs);

        // The load stays only if it can be served.
        LpSolution? WithLoad(IslandBalance[] where, double mw)
        {
            Array.ForEach(where, balance => market.Model.Shift(balance.Row, mw));
            var served = solver.SolveLp();
            if (served is null)
                Array.ForEach(where, balance => market.Model.Shift(balance.Row, -mw));
            return served;
        }
    }

    /// <summary>Extended LMP: the pricing run again, with every unit free to be partly on, so that commitment costs reach the price.</summary>
    public static LpSolution Relax(MarketModel market, ISolver solver, Fixings commitment)
    {
        commitment.Release();
        LpSolution solution;
        do
            solution = solver.SolveLp() ?? throw new SolverException("the relaxed pricing run is infeasible");
        while (market.AddOverloaded(solution.Values));
        return solution;
    }
}
