using MarketSim.Clearing.Formulation;
using MarketSim.Clearing.Modelling;
using MarketSim.Clearing.Solvers;

namespace MarketSim.Clearing.Search;

/// <summary>Looks for a schedule that the bound already proves, by fixing most of the commitment and searching the small LP that is left.</summary>
internal sealed class LocalSearch(MarketModel market, NarrowingSolver solver, Fixings fixings, Incumbent incumbent)
{
    /// <summary>Below this, the MIP solver closes a gap sooner than a second search would.</summary>
    private const int SmallModelRows = 12_000;

    /// <summary>In a smaller commitment each unit counts for too much of the gap to be rounded along with others.</summary>
    private const int ManyBinaries = 5000;
    private const int WindowIntervals = 12;

    private readonly LinearModel model = market.Model;
    private readonly LazyLp lp = new(market, solver);

    /// <param name="relaxed">The values of the LP relaxation.</param>
    /// <param name="isWarm">Whether the solver holds that LP's basis.</param>
    public void Run(double[] relaxed, bool isWarm)
    {
        if (CostOfRoundingUp(relaxed) <= 3 * (incumbent.GoodEnough - incumbent.Bound))
            RoundUp(relaxed, isWarm);
        if (incumbent.IsProven)
            return;
        market.Limits.AddClose(relaxed);
        Dive(relaxed, Neighbourhood.Of(market, relaxed, switching: 16, idle: 10), new(Solves: 200, Batch: model.Binaries.Count >= ManyBinaries ? 64 : 1));
        if (model.Rows < SmallModelRows)
            return;

        var wider = Neighbourhood.Of(market, relaxed, switching: 64, idle: 20);
        Improve(relaxed, wider);
        if (incumbent.IsProven)
            return;
        var before = incumbent.Best;
        Dive(relaxed, wider, new(Solves: 300, Batch: 1));
        if (incumbent.Best != before)
            Improve(relaxed, wider);
    }

    /// <summary>The minimum-load and start-up costs that it adds. The energy that it saves is left out, so this is several times too much.</summary>
    private double CostOfRoundingUp(double[] relaxed) => model.Binaries.Where(binary => !Fixings.IsWhole(relaxed, binary.Column)).GroupBy(binary => binary.Owner, binary => binary.Column).Sum(unit =>
        market.Units[unit.Key].Resource.StartupCostAfter(double.PositiveInfinity) + unit.Sum(column => (1 - relaxed.ElementAtOrDefault(column)) * Math.Max(0, model.Cost[column])));

    private void RoundUp(double[] relaxed, bool isWarm)
    {
        if (!isWarm)
        {
            fixings.FixAll(relaxed, Fixings.Whole);
            solver.Narrow();
        }

        incumbent.Consider(lp.Dispatch(fixings, relaxed, Fixings.Whole));
    }

    /// <summary>Frees some units throughout, and holds the others as the LP has them.</summary>
    private void Dive(double[] relaxed, HashSet<int> units, Effort effort) => SearchPart(relaxed, binary => units.Contains(binary.Owner), effort);

    /// <summary>Frees some units in one window of time after another, where the best schedule is furthest from the LP first, and holds the rest of that schedule.</summary>
    private void Improve(double[] relaxed, HashSet<int> units)
    {
        var waiting = Enumerable.Range(0, Math.Max(1, 2 * market.Intervals / WindowIntervals - 1)).Select(i => (
            from unit in units
            from t in Enumerable.Range(i * WindowIntervals / 2, WindowIntervals).Where(t => t < market.Intervals)
            where !market.Units[unit].On[t].IsConstant
            select (market.Units[unit].On[t].Column, Mw: market.Units[unit].Resource.PminMw)).ToList()).ToList();
        while (incumbent is { IsProven: false, Best: { } best } && waiting.MaxBy(window => window.Sum(on => on.Mw * Math.Abs(best.Values[on.Column] - relaxed[on.Column]))) is { } furthest)
        {
            waiting.Remove(furthest);
            var free = furthest.Select(on => on.Column).ToHashSet();
            SearchPart(best.Values, binary => free.Contains(binary.Column), new(Solves: 120, Batch: 4));
        }
    }

    /// <summary>Holds every binary that is not free at a value, and dives on the others.</summary>
    private void SearchPart(double[] values, Func<(int Column, int Owner), bool> isFree, Effort effort)
    {
        fixings.Hold(values, binary => !isFree(binary));
        solver.Narrow();
        if (lp.Solve() is { } start)
            new BranchAndBound(market, lp, fixings, incumbent, effort, isWhole: false).Run(start);
    }
}
