using MarketSim.Clearing.Formulation;
using MarketSim.Clearing.Modelling;
using MarketSim.Clearing.Solvers;

namespace MarketSim.Clearing.Search;

/// <summary>The scheduling run: finds a commitment, and proves that it is within the gap of the best.</summary>
internal sealed class CommitmentSearch(MarketModel market, NarrowingSolver solver)
{
    /// <summary>How far the model's losses may be from those of the schedule's flows.</summary>
    private const double StaleLossShare = 0.25;

    /// <summary>Up to this many, as in most real-time runs, branching on the whole LP is quick.</summary>
    private const int FewBinaries = 400;

    private readonly LinearModel model = market.Model;
    private readonly LazyLp lp = new(market, solver);
    private Incumbent incumbent = new(market.Rules.MipGap);

    public Fixings Fixings { get; } = new(market.Model);

    /// <summary>Dispatch commits nothing. Its few choices need no proof, so long as they break no unit's limits.</summary>
    private bool Finished => incumbent.IsProven || (market.Case.Market == Market.Rtd && incumbent.Best is { } best
        && market.Units.All(unit => unit.Strains.TrueForAll(strain => strain.Mw.ValueIn(best.Values) <= Relaxations.ToleranceMw)));

    /// <summary>Leaves the model with the binaries fixed as in the schedule that it returns.</summary>
    public (double[] Schedule, double Bound) Run(WarmStart start)
    {
        start.Apply();
        if (market.Rules.Strategy == Strategy.Plain)
        {
            market.Limits.AddAll();
            market.ForecastLimits?.AddAll();
        }

        // The search holds the loss factors still. If its commitment moves the flows far from them, it is run once more.
        var schedule = Search(lp.SettleLosses(), start.Commitment());
        if (model.Binaries.Count > 0 && market.Losses.Update(schedule.Values, _ => StaleLossShare, halfway: true))
        {
            Fixings.Release();
            solver.Widen();
            incumbent = new(market.Rules.MipGap);
            schedule = Search(null, schedule.Values);
        }

        var values = market.TieBreaks.Apply(schedule, () => Again(schedule).Values);
        return (values, Math.Min(incumbent.Bound, model.ObjectiveAt(values)));
    }

    /// <param name="earlier">A commitment to try first.</param>
    private LpSolution Search(LpSolution? relaxed, double[]? earlier = null)
    {
        if (market.Rules.Strategy == Strategy.Tuned && relaxed is null && Decomposed() is { } mix)
            new LocalSearch(market, solver, Fixings, incumbent).Run(mix, isWarm: false);
        else if (market.Rules.Strategy == Strategy.Tuned || model.Binaries.Count == 0)
            SearchFromLp(relaxed ?? lp.Solve() ?? throw new InfeasibleException("the LP relaxation is infeasible"), earlier);
        if (!Finished)
            SearchAll();
        var found = incumbent.Best ?? throw new InfeasibleException("no commitment was found within mip_node_limit");
        if (found.Values.Length < model.Columns)
            return Again(found);
        Fixings.Release();
        Fixings.FixAll(found.Values, 0.5);
        return found;
    }

    private LpSolution Again(LpSolution schedule)
    {
        if (Dispatch(schedule.Values, 0.5) is { } dispatched)
            return dispatched;
        model.Loosen();
        return Dispatch(schedule.Values, 0.5) ?? throw new SolverException("the best commitment could not be dispatched");
    }

    private void SearchFromLp(LpSolution relaxed, double[]? earlier)
    {
        incumbent.Prove(relaxed.Objective);
        if (Fixings.AreExact(relaxed.Values))
        {
            incumbent.Consider(relaxed);
            return;
        }

        if (earlier is not null)
            TryCommitment(earlier);
        var isSmall = model.Binaries.Count <= FewBinaries;
        foreach (var threshold in (double[])[0.5, Fixings.Whole])
        {
            if (isSmall && !incumbent.IsProven)
                incumbent.Consider(Dispatch(relaxed.Values, threshold));
        }

        if (incumbent.IsProven)
            return;
        Fixings.Release();
        if (isSmall)
            new BranchAndBound(market, lp, Fixings, incumbent, new(Solves: 200, Batch: 4), isWhole: true).Run(relaxed);
        else
            new LocalSearch(market, solver, Fixings, incumbent).Run(relaxed.Values, isWarm: true);
    }

    /// <summary>Fixes the binaries that have a value, and dives on any others.</summary>
    private void TryCommitment(double[] values)
    {
        Fixings.Hold(values, binary => !double.IsNaN(values[binary.Column]));
        if (lp.Solve() is { } start)
            new BranchAndBound(market, lp, Fixings, incumbent, new(Solves: 40, Batch: 64), isWhole: false).Run(start);
    }

    /// <summary>The LP relaxation's values by decomposition, whose bound is then proven. Null where that does not pay, or fails.</summary>
    private double[]? Decomposed()
    {
        if (!Decomposition.Suits(market))
            return null;
        try
        {
            using var decomposition = new Decomposition(market, solver.For);
            if (decomposition.Solve(Math.Max(1e-5, market.Rules.MipGap / 4)) is not var (bound, values))
                return null;
            incumbent.Prove(bound);
            return values;
        }
        catch (SolverException failure) when (failure is not InfeasibleException)
        {
            return null;
        }
    }

    /// <summary>Branch and bound on the whole model, again each time that its answer breaks a constraint that was left out.</summary>
    private void SearchAll()
    {
        var (rows, strict) = (0, false);
        do
        {
            var start = incumbent.Best is { } best && best.Values.Length < model.Columns ? Dispatch(best.Values, 0.5) : incumbent.Best;
            Fixings.Release();
            rows = model.Rows;
            var found = solver.SolveMip(new(market.Rules.MipGap, market.Rules.MipNodeLimit)
            {
                Start = market.Rules.Strategy == Strategy.Plain ? null : start?.Values,
                Target = double.IsFinite(incumbent.Bound) ? incumbent.GoodEnough : null,
                Strict = strict,
            });
            incumbent.Prove(found.Bound);
            if (found.Values is not null)
                incumbent.Consider(Dispatch(found.Values, 0.5));

            // A commitment that only the solver's tolerance allowed cannot be dispatched.
            strict = !strict && incumbent.Best is null;
        }
        while (strict || (!incumbent.IsProven && model.Rows > rows));
    }

    private LpSolution? Dispatch(double[] values, double threshold)
    {
        Fixings.Release();
        return lp.Dispatch(Fixings, values, threshold);
    }
}
