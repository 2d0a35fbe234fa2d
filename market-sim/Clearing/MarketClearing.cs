using MarketSim.Clearing.Formulation;
using MarketSim.Clearing.Modelling;
using MarketSim.Clearing.Search;
using MarketSim.Clearing.Solvers;

namespace MarketSim.Clearing;

/// <summary>Clears a market run. The same case gives the same result on one platform.</summary>
public static class MarketClearing
{
    /// <summary>Runs the scheduling run and then the pricing run. A shortage or an excess is priced, not refused.</summary>
    /// <remarks>If HiGHS fails or runs out of time, the second solver takes over, and the result records a disruption.</remarks>
    /// <exception cref="SolverException">Both solvers failed.</exception>
    public static MarketResult Clear(PowerSystem system, Rules rules, ClearingCase clearingCase) => Clear(system, rules, clearingCase, []);

    /// <param name="earlier">Runs that looked at the same intervals, from which this one starts. The first that covers an interval is taken.</param>
    internal static MarketResult Clear(PowerSystem system, Rules rules, ClearingCase clearingCase, MarketResult?[] earlier)
    {
        try
        {
            return Clear(system, rules, clearingCase, earlier, (model, clock) => clearingCase.FailingSolvers < 1 ? new HighsSolver(model, clock, defaults: rules.Strategy == Strategy.Plain) : throw Injected("HiGHS"));
        }
        catch (InfeasibleException) when (clearingCase.IsHard)
        {
            return Clear(system, rules, clearingCase with { IsHard = false }, earlier);
        }
        catch (SolverException first)
        {
            try
            {
                var result = Clear(system, rules, clearingCase, earlier, (model, clock) => clearingCase.FailingSolvers < 2 ? new OrToolsSolver(model, clock) : throw Injected("the second solver"));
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
        using var solver = new HighsSolver(market.Model, new(TimeSpan.FromSeconds(rules.SolverTimeLimitS)));
        market.Limits.AddAll();
        if (market.Losses.Apply)
            new LazyLp(market, solver).SettleLosses();
        solver.Write(path);
    }

    private static MarketResult Clear(PowerSystem system, Rules rules, ClearingCase clearingCase, MarketResult?[] earlier, Func<LinearModel, SolverClock, ISolver> solverFor)
    {
        using var timed = Profile.Of(Work.ModelBuilding);
        var market = new MarketModel(system, rules, clearingCase);
        var clock = new SolverClock(TimeSpan.FromSeconds(rules.SolverTimeLimitS));
        using var solver = new NarrowingSolver(market.Model, model => solverFor(model, clock));

        var search = new CommitmentSearch(market, solver);
        var (schedule, bound) = search.Run(new(market, [.. earlier.OfType<MarketResult>()]));
        using var priced = Profile.Of(Work.Pricing);
        var objective = market.Model.ObjectiveAt(schedule);
        var cost = objective - market.Penalties.ValueIn(schedule);
        var (pricing, differs) = PricingRun.Solve(market, solver, schedule);

        var prices = ResultReader.Intervals(market, schedule, pricing);
        var relaxed = rules.Pricing == PricingRule.Relaxed && market.Model.Binaries.Count > 0 && clearingCase.Market is not (Market.Ruc or Market.Stuc)
            ? ResultReader.Intervals(market, schedule, PricingRun.Relax(market, solver, search.Fixings))
            : null;
        var report = new SolveReport(Rounding.Figure(cost), Rounding.Figure(objective), Rounding.Figure(bound))
        {
            Rows = market.Model.Rows,
            Columns = market.Model.Columns,
            Integers = market.Model.Binaries.Count,
            SolverSeconds = clock.Elapsed.TotalSeconds,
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
