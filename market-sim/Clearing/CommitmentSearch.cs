using MarketSim.Clearing.Formulation;
using MarketSim.Clearing.Modelling;
using MarketSim.Clearing.Solvers;

namespace MarketSim.Clearing;

/// <summary>The scheduling run: finds a commitment, and proves that it is within the gap of the best.</summary>
internal sealed class CommitmentSearch(MarketModel market, ISolver solver)
{
    private const double Whole = 1e-6;

    /// <summary>How far the model's losses may be from those of its own flows: when settling them, and after the search.</summary>
    private const double SettledLossShare = 1e-5, StaleLossShare = 0.25;

    private readonly LinearModel model = market.Model;
    private readonly double gap = market.Rules.MipGap;

    /// <summary>The bounds of each binary before the search fixed it.</summary>
    private readonly Dictionary<int, (double Lower, double Upper)> unfixed = [];

    private LpSolution? best;
    private double bound = double.NegativeInfinity;

    private bool Proven => best is not null && best.Objective <= GoodEnough;

    /// <summary>Dispatch commits nothing. Its few choices need no proof, so long as they break no unit's limits.</summary>
    private bool Finished => Proven
        || (market.Case.Market == Market.Rtd && best is not null && market.Units.All(unit => unit.Strains.TrueForAll(strain => strain.Mw.ValueIn(best.Values) <= Relaxations.ToleranceMw)));

    /// <summary>The highest objective that the bound proves to be within the gap.</summary>
    private double GoodEnough => (bound >= 0 ? bound / Math.Max(1e-9, 1 - gap) : bound / (1 + gap)) + 1e-6 + 1e-10 * Math.Abs(bound);

    /// <summary>Leaves the model with the binaries fixed as in the schedule that it returns.</summary>
    public (double[] Schedule, double Bound) Run()
    {
        if (market.Rules.Strategy == Strategy.Plain)
        {
            market.Limits.AddAll();
            market.ForecastLimits?.AddAll();
        }

        // The search holds the loss factors still. If its commitment moves the flows far from them, it is run once more.
        var schedule = Search(SettleLosses());
        if (model.Binaries.Count > 0 && market.Losses.Update(schedule.Values, StaleLossShare, halfway: true))
        {
            Release();
            (best, bound) = (null, double.NegativeInfinity);
            schedule = Search(null, schedule.Values);
        }

        var values = market.TieBreaks.Apply(schedule, () => Again(schedule).Values);
        return (values, Math.Min(bound, model.ObjectiveAt(values)));
    }

    /// <summary>Takes loss factors from the LP relaxation's flows until they agree. Returns that LP's solution, if there are losses.</summary>
    public LpSolution? SettleLosses()
    {
        var relaxed = market.Losses.Apply ? SolveLp() : null;
        for (var round = 0; round < market.Rules.LossIterations && relaxed is not null && market.Losses.Update(relaxed.Values, SettledLossShare, halfway: round > 0); round++)
            relaxed = SolveLp();
        return relaxed;
    }

    /// <param name="earlier">A commitment to try first.</param>
    private LpSolution Search(LpSolution? relaxed, double[]? earlier = null)
    {
        if (market.Rules.Strategy == Strategy.Tuned || model.Binaries.Count == 0)
            SearchFromLp(relaxed ?? SolveLp() ?? throw new InfeasibleException("the LP relaxation is infeasible"), earlier);
        if (!Finished)
            SearchAll();
        var found = best ?? throw new InfeasibleException("no commitment was found within mip_node_limit");
        return found.Values.Length < model.Columns || !IsFixedAt(found.Values) ? Again(found) : found;
    }

    private LpSolution Again(LpSolution schedule) => Dispatch(schedule.Values, 0.5) ?? throw new SolverException("the best commitment could not be dispatched");

    /// <summary>
    /// The LP relaxation gives the bound and leaves few units fractional. Rounding those, or else a small MIP over them alone,
    /// usually comes within the gap.
    /// </summary>
    private void SearchFromLp(LpSolution relaxed, double[]? earlier)
    {
        bound = relaxed.Objective;
        if (model.Binaries.Count == 0)
        {
            best = relaxed;
            return;
        }

        if (earlier is not null)
            Consider(Dispatch(earlier, 0.5));
        foreach (var threshold in (double[])[0.5, Whole])
        {
            if (!Proven)
                Consider(Dispatch(relaxed.Values, threshold));
        }

        if (!Proven && market.Case.Market == Market.Rtd && Dive(relaxed) is { } dived)
            Consider(Dispatch(dived.Values, 0.5));
        if (Finished)
            return;

        Release();
        market.Limits.AddClose(relaxed.Values);
        var undecided = model.Binaries.Where(binary => !IsWhole(relaxed.Values, binary.Column)).Select(binary => binary.Owner).ToHashSet();
        foreach (var (column, _) in model.Binaries.Where(binary => !undecided.Contains(binary.Owner)))
            Fix(column, relaxed.Values[column] > 0.5);
        if (solver.SolveMip(new(gap / 2, market.Rules.MipNodeLimit) { Target = GoodEnough }).Values is { } found)
            Consider(Dispatch(found, 0.5));
    }

    /// <summary>Fixes one fractional binary at a time, whichever way the LP then finds cheaper. Null at a dead end.</summary>
    private LpSolution? Dive(LpSolution relaxed)
    {
        Release();
        var solution = relaxed;
        while (model.Binaries.Select(binary => binary.Column).Where(column => column < solution.Values.Length && !IsWhole(solution.Values, column)).ToList() is [_, ..] open)
        {
            var column = open[0];
            var up = Try(column, true);
            var down = up?.Objective <= solution.Objective + 1e-6 ? null : Try(column, false);
            var one = down is null || up?.Objective <= down.Objective;
            if ((one ? up : down) is not { } next)
                return null;
            Fix(column, one);
            solution = next;
        }
        return solution;

        LpSolution? Try(int column, bool one)
        {
            Fix(column, one);
            return SolveLp();
        }
    }

    /// <summary>Branch and bound on the whole model, again each time that its answer breaks a constraint that was left out.</summary>
    private void SearchAll()
    {
        var (rows, strict) = (0, false);
        do
        {
            var start = best is not null && best.Values.Length < model.Columns ? Dispatch(best.Values, 0.5) : best;
            Release();
            rows = model.Rows;
            var plain = market.Rules.Strategy == Strategy.Plain;
            var found = solver.SolveMip(new(gap, market.Rules.MipNodeLimit)
            {
                Start = plain ? null : start?.Values,
                Target = double.IsFinite(bound) ? GoodEnough : null,
                Defaults = plain,
                Strict = strict,
            });
            if (double.IsFinite(found.Bound))
                bound = Math.Max(bound, found.Bound);
            if (found.Values is not null)
                Consider(Dispatch(found.Values, 0.5));

            // A commitment that only the solver's tolerance allowed cannot be dispatched.
            strict = !strict && best is null;
        }
        while (strict || (!Proven && model.Rows > rows));
    }

    /// <summary>Rounds the binaries, up from a threshold, and solves for the rest. Null if they allow no schedule.</summary>
    private LpSolution? Dispatch(double[] values, double threshold)
    {
        Release();
        while (true)
        {
            foreach (var (column, _) in model.Binaries)
            {
                if (column < values.Length && !unfixed.ContainsKey(column))
                    Fix(column, !IsWhole(values, column) && market.Roundings.TryGetValue(column, out var rule) ? rule(values) : values[column] > threshold);
            }
            var solution = SolveLp();
            if (solution is null || unfixed.Count == model.Binaries.Count)
                return solution;
            values = solution.Values;
        }
    }

    private LpSolution? SolveLp()
    {
        var solution = solver.SolveLp();
        while (solution is not null && market.AddViolated(solution.Values))
            solution = solver.SolveLp();
        return solution;
    }

    private void Consider(LpSolution? schedule)
    {
        if (schedule is not null && (best is null || schedule.Objective < best.Objective - 1e-7))
            best = schedule;
    }

    private static bool IsWhole(double[] values, int column) => column < values.Length && Math.Abs(values[column] - Math.Round(values[column])) <= Whole;

    private bool IsFixedAt(double[] values) => model.Binaries.TrueForAll(binary =>
        model.Lower[binary.Column] == model.Upper[binary.Column] && Math.Abs(values[binary.Column] - model.Lower[binary.Column]) < 0.5);

    private void Fix(int column, bool one)
    {
        unfixed.TryAdd(column, (model.Lower[column], model.Upper[column]));
        var (lower, upper) = unfixed[column];
        model.Lower[column] = model.Upper[column] = lower > Whole || (one && upper >= 1 - Whole) ? 1 : 0;
    }

    public void Release()
    {
        foreach (var (column, (lower, upper)) in unfixed)
            (model.Lower[column], model.Upper[column]) = (lower, upper);
        unfixed.Clear();
    }
}
