using MarketSim.Clearing.Formulation;
using MarketSim.Clearing.Modelling;
using MarketSim.Clearing.Solvers;

namespace MarketSim.Clearing;

/// <summary>Clears a market run. The same case gives the same result on one platform.</summary>
public static class MarketClearing
{
    /// <summary>Runs the scheduling run and then the pricing run. A shortage or an excess is priced, not refused.</summary>
    /// <remarks>If HiGHS fails or runs out of time, the second solver takes over, and the result records a disruption.</remarks>
    /// <exception cref="SolverException">Both solvers failed.</exception>
    public static MarketResult Clear(PowerSystem system, Rules rules, ClearingCase clearingCase)
    {
        var limit = TimeSpan.FromSeconds(rules.SolverTimeLimitS);
        try
        {
            return Clear(system, rules, clearingCase, model => clearingCase.FailingSolvers < 1 ? new HighsSolver(model, limit) : throw Injected("HiGHS"));
        }
        catch (InfeasibleException) when (clearingCase.IsHard)
        {
            return Clear(system, rules, clearingCase with { IsHard = false });
        }
        catch (SolverException first)
        {
            try
            {
                var result = Clear(system, rules, clearingCase, model => clearingCase.FailingSolvers < 2 ? new OrToolsSolver(model, limit) : throw Injected("the second solver"));
                return result with { Disruption = new(first.Message, Fallback.SecondSolver) };
            }
            catch (SolverException second)
            {
                throw new SolverException($"{first.Message}, and {second.Message}");
            }
        }

        static SolverException Injected(string solver) => new($"{solver} failed as the scenario asked");
    }

    /// <summary>Saves the scheduling run in MPS form, with every line limit written out.</summary>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public static void WriteModel(PowerSystem system, Rules rules, ClearingCase clearingCase, string path)
    {
        var market = new MarketModel(system, rules, clearingCase);
        using var solver = new HighsSolver(market.Model, TimeSpan.FromSeconds(rules.SolverTimeLimitS));
        market.Limits.AddAll();
        if (market.Losses.Apply)
            new CommitmentSearch(market, solver).SettleLosses();
        solver.Write(path);
    }

    internal static MarketResult Clear(PowerSystem system, Rules rules, ClearingCase clearingCase, Func<LinearModel, ISolver> solverFor)
    {
        var market = new MarketModel(system, rules, clearingCase);
        using var solver = solverFor(market.Model);

        var search = new CommitmentSearch(market, solver);
        var (schedule, bound) = search.Run();
        var objective = market.Model.ObjectiveAt(schedule);
        var cost = objective - market.Penalties.ValueIn(schedule);
        var (pricing, differs) = PricingRun.Solve(market, solver, schedule);

        var prices = ResultReader.Intervals(market, schedule, pricing);
        var relaxed = rules.Pricing == PricingRule.Relaxed && market.Model.Binaries.Count > 0 && clearingCase.Market is not (Market.Ruc or Market.Stuc)
            ? ResultReader.Intervals(market, schedule, PricingRun.Relax(market, solver, search))
            : null;
        var report = new SolveReport(Rounding.Figure(cost), Rounding.Figure(objective), Rounding.Figure(bound))
        {
            Rows = market.Model.Rows,
            Columns = market.Model.Columns,
            Integers = market.Model.Binaries.Count,
            SolverSeconds = solver.Elapsed.TotalSeconds,
        };
        return new(clearingCase, relaxed ?? prices, ResultReader.Schedules(market, schedule), report)
        {
            FixedCommitmentPrices = relaxed is null ? null : prices,
            PricingSchedules = differs ? ResultReader.Schedules(market, pricing.Values) : null,
            IslandingContingencies = clearingCase.IsRealTime ? []
                : [.. system.Contingencies.Where(contingency => market.Balance.Grids.Any(grid => grid.Topology.After(contingency) is null)).Select(contingency => contingency.Name)],
        };
    }
}
