using MarketSim.Clearing.Formulation;
using MarketSim.Clearing.Solvers;

namespace MarketSim.Clearing;

/// <summary>Clears a market run. The same case gives the same result on one platform.</summary>
public static class MarketClearing
{
    /// <summary>Runs the scheduling run and then the pricing run. A shortage or an excess is priced, not refused.</summary>
    /// <exception cref="SolverException">The solver failed or ran out of time.</exception>
    public static MarketResult Clear(PowerSystem system, Rules rules, ClearingCase clearingCase)
    {
        var market = new MarketModel(system, rules, clearingCase);
        using var solver = new HighsSolver(market.Model, TimeSpan.FromSeconds(rules.SolverTimeLimitS));

        var (schedule, bound) = new CommitmentSearch(market, solver).Run();
        var objective = market.Model.ObjectiveAt(schedule);
        var cost = objective - market.Penalties.ValueIn(schedule);
        var (pricing, differs) = PricingRun.Solve(market, solver, schedule);

        var report = new SolveReport(Rounding.Figure(cost), Rounding.Figure(objective), Rounding.Figure(bound))
        {
            Rows = market.Model.Rows,
            Columns = market.Model.Columns,
            Integers = market.Model.Binaries.Count,
            SolverSeconds = solver.Elapsed.TotalSeconds,
        };
        return new(clearingCase, ResultReader.Intervals(market, schedule, pricing.Duals), ResultReader.Schedules(market, schedule), report)
        {
            PricingSchedules = differs ? ResultReader.Schedules(market, pricing.Values) : null,
        };
    }
}
