using MarketSim.Clearing.Formulation;
using MarketSim.Clearing.Solvers;

namespace MarketSim.Clearing.Search;

/// <param name="Solves">How many LPs a search may solve.</param>
/// <param name="Batch">How many binaries it may fix at once.</param>
internal readonly record struct Effort(int Solves, int Batch);

/// <summary>
/// Branch and bound on the warm LP, over the binaries that are still free. It dives from the node with the lowest bound. A node
/// costs a few pivots, where HiGHS spends as much as hundreds of them on presolve and cuts before its first.
/// </summary>
/// <param name="isWhole">Whether nothing was fixed beforehand, so that the tree's bound is the problem's.</param>
internal sealed class BranchAndBound(MarketModel market, LazyLp lp, Fixings fixings, Incumbent incumbent, Effort effort, bool isWhole)
{
    /// <summary>A step is cheap if it uses no more than this share of what is left of the gap.</summary>
    private const double CheapShare = 0.05;

    /// <summary>The solves that a search of a part gets after its first dive. A fresh dive in a wider part does more than further ones.</summary>
    private const int Backtracks = 24;

    private readonly PriorityQueue<Node?, (double Bound, int Order)> open = new();
    private readonly int alreadyFixed = fixings.Count;
    private int solves;
    private double lowestLeaf = double.PositiveInfinity;

    /// <summary>Stops once a schedule is proven, the tree is exhausted, or it has had its LP solves.</summary>
    public void Run(LpSolution root)
    {
        Dive(null, root);
        solves = isWhole ? solves : Math.Max(solves, effort.Solves - Backtracks);
        while (true)
        {
            var bound = Math.Min(open.TryPeek(out _, out var lowest) ? lowest.Bound : double.PositiveInfinity, Math.Min(lowestLeaf, incumbent.Best?.Objective ?? lowestLeaf));
            if (isWhole)
                incumbent.Prove(bound);
            if (incumbent.IsProven || IsSpent(bound) || !open.TryDequeue(out var node, out _))
                break;
            if (Solve(node) is { } solution)
                Dive(node, solution);
        }

        fixings.Release(alreadyFixed);
    }

    /// <summary>A search of a part proves nothing, so once it has a schedule it goes on only where a good enough one could lie.</summary>
    private bool IsSpent(double bound) => solves >= effort.Solves || (!isWhole && incumbent.Best is not null && bound > incumbent.GoodEnough);

    /// <summary>
    /// Rounds up, because a unit too many costs little and one too few can cost a shortage. While that stays cheap it takes
    /// ever more units at a time. Where it is dear it takes one, and tries the other way too.
    /// </summary>
    private void Dive(Node? node, LpSolution solution)
    {
        for (var batch = 1; Fractional(solution.Values) is [_, ..] candidates;)
        {
            if (IsSpent(solution.Objective) || solution.Objective >= incumbent.Best?.Objective)
            {
                open.Enqueue(node, (solution.Objective, solves));
                return;
            }

            var (near, others, values) = (node, new List<Node>(), solution.Values);
            foreach (var column in candidates.Take(batch))
            {
                var one = !market.Roundings.TryGetValue(column, out var rule) || rule(values);
                others.Add(new(near, column, !one));
                near = new(near, column, one);
            }

            var first = Solve(near);
            var used = (first?.Objective - solution.Objective - 1e-6) / Math.Max(1e-9, incumbent.GoodEnough - solution.Objective);
            if (used <= CheapShare * others.Count && used <= 3 * CheapShare)
            {
                others.ForEach(other => open.Enqueue(other, (solution.Objective, solves)));
                (node, solution, batch) = (near, first!, used <= CheapShare / 10 ? Math.Min(effort.Batch, 2 * batch) : Math.Max(1, batch / 2));
                continue;
            }

            batch = Math.Max(1, others.Count / 4);
            if (others.Count > 1)
                continue;
            var (far, second) = ((Node?)others[0], Solve(others[0]));
            if (first is null || second?.Objective < first.Objective)
                (near, far, first, second) = (far, near, second, first);
            if (second is not null)
                open.Enqueue(far, (second.Objective, solves));
            if (first is null)
                return;
            (node, solution) = (near, first);
        }

        lowestLeaf = Math.Min(lowestLeaf, solution.Objective);
        fixings.Release(alreadyFixed);
        incumbent.Consider(fixings.AreExact(solution.Values) ? solution : lp.Dispatch(fixings, solution.Values, 0.5));
    }

    /// <summary>The fractional binaries: first each unit's largest, those that stand for the most MW first, and then the rest.</summary>
    private List<int> Fractional(double[] values)
    {
        var all = market.Model.Binaries.Where(binary => !Fixings.IsWhole(values, binary.Column))
            .OrderByDescending(binary => values.ElementAtOrDefault(binary.Column) * Math.Min(1e6, market.Units[binary.Owner].Resource.PmaxMw)).ToList();
        return [.. all.DistinctBy(binary => binary.Owner).Union(all).Select(binary => binary.Column)];
    }

    private LpSolution? Solve(Node? node)
    {
        solves++;
        fixings.Release(alreadyFixed);
        for (var each = node; each is not null; each = each.Parent)
            fixings.Fix(each.Column, each.One);

        return lp.Solve();
    }

    private sealed record Node(Node? Parent, int Column, bool One);
}
