using System.Collections.Concurrent;
using CSparse;
using CSparse.Double;
using CSparse.Double.Factorization;
using CSparse.Storage;

namespace MarketSim.Clearing.Network;

/// <summary>Where the flow of a lost branch goes.</summary>
/// <param name="Shares">By branch, the MW gained for each MW that the lost one carried.</param>
internal sealed record Redistribution(int Lost, double[] Shares);

/// <summary>The DC power flow of the network with some branches out: its islands, and a sparse factorisation of its susceptances.</summary>
internal sealed class Topology
{
    public const double BaseMva = 100;

    private readonly Branch[] branches;
    private readonly Contingency[] contingencies;
    private readonly bool[] isOut;

    /// <summary>By branch. One that is out has no susceptance.</summary>
    private readonly (int From, int To, double Susceptance, double Resistance)[] ends;
    private readonly int[] shifters;

    /// <summary>By bus, its row in the matrix; -1 for the first bus of each island, whose angle is zero.</summary>
    private readonly int[] rowOf;

    private readonly int rows;
    private readonly SparseLU? factors;
    private readonly ConcurrentDictionary<int, double[]> shiftFactors = new();
    private readonly ConcurrentDictionary<Contingency, Redistribution[]?> redistributions = new(ReferenceEqualityComparer.Instance);

    public Topology(PowerSystem system, IEnumerable<int> outages)
    {
        (branches, contingencies) = (system.Branches, system.Contingencies);
        isOut = new bool[branches.Length];
        foreach (var branch in outages)
            isOut[branch] = true;

        ends = [.. branches.Select((branch, l) => (branch.From, branch.To, isOut[l] ? 0 : 1 / branch.ReactancePu, branch.ResistancePu))];
        shifters = [.. Enumerable.Range(0, branches.Length).Where(l => !isOut[l] && branches[l].PhaseShiftDegrees != 0)];
        var copperPlate = branches.Length == 0 && system.DcLines.Length == 0;
        IslandOf = copperPlate ? new int[system.Buses.Length] : FindIslands(system.Buses.Length);
        Islands = IslandOf.Max() + 1;

        var grounded = new HashSet<int>();
        rowOf = new int[IslandOf.Length];
        for (var bus = 0; bus < rowOf.Length; bus++)
            rowOf[bus] = copperPlate || grounded.Add(IslandOf[bus]) ? -1 : rows++;
        factors = rows == 0 ? null : SparseLU.Create(Susceptances(), ColumnOrdering.MinimumDegreeAtPlusA, 0.1);
        ShifterFlowMw = Flows(new double[rowOf.Length]);
    }

    /// <summary>By bus.</summary>
    public int[] IslandOf { get; }

    public int Islands { get; }

    /// <summary>By branch, the flow that phase shifters drive when nothing is injected.</summary>
    public double[] ShifterFlowMw { get; }

    public bool IsOut(int branch) => isOut[branch];

    /// <summary>The flow on every branch. The first bus of each island takes whatever the injections leave unbalanced.</summary>
    public double[] Flows(double[] injectionMw)
    {
        double[] injection = shifters.Length == 0 ? injectionMw : [.. injectionMw];
        foreach (var l in shifters)
        {
            injection[ends[l].From] += ShiftMw(branches[l]);
            injection[ends[l].To] -= ShiftMw(branches[l]);
        }

        var (angle, flows) = (Solve(injection), new double[branches.Length]);
        for (var l = 0; l < flows.Length; l++)
            flows[l] = (angle[ends[l].From] - angle[ends[l].To]) * ends[l].Susceptance;
        foreach (var l in shifters)
            flows[l] -= ShiftMw(branches[l]);
        return flows;
    }

    /// <summary>By bus, the flow on a branch for a MW injected there and withdrawn at the first bus of its island.</summary>
    /// <remarks>The matrix is symmetric, so one solve gives every bus.</remarks>
    public double[] ShiftFactors(int branch) => shiftFactors.GetOrAdd(branch, l =>
    {
        var side = new double[rowOf.Length];
        (side[ends[l].From], side[ends[l].To]) = (ends[l].Susceptance, -ends[l].Susceptance);
        return Solve(side);
    });

    /// <summary>By bus, the MW more that are lost at these flows, for the same injection.</summary>
    public double[] LossFactors(double[] flows)
    {
        var side = new double[rowOf.Length];
        for (var l = 0; l < flows.Length; l++)
        {
            var slope = 2 * ends[l].Resistance * flows[l] / BaseMva * ends[l].Susceptance;
            side[ends[l].From] += slope;
            side[ends[l].To] -= slope;
        }

        return Solve(side);
    }

    /// <summary>Line outage distribution factors, one lost branch at a time. Null when the contingency would split an island.</summary>
    public Redistribution[]? After(Contingency contingency) => redistributions.GetOrAdd(contingency, _ =>
    {
        var done = new List<Redistribution>();
        foreach (var lost in contingency.Branches.Where(branch => !isOut[branch]))
        {
            var transfer = new double[rowOf.Length];
            (transfer[branches[lost].From], transfer[branches[lost].To]) = (1, -1);
            double[] intact = [.. Flows(transfer).Select((mw, l) => mw - ShifterFlowMw[l])];
            double[] flows = [.. intact.Select((mw, l) => mw + done.Sum(earlier => earlier.Shares[l] * intact[earlier.Lost]))];
            if (Math.Abs(1 - flows[lost]) < 1e-7)
                return null;

            double[] shares = [.. flows.Select((mw, l) => l == lost ? -1 : mw / (1 - flows[lost]))];
            done = [.. done.Select(earlier => earlier with { Shares = [.. earlier.Shares.Select((share, l) => share + shares[l] * earlier.Shares[lost])] }), new(lost, shares)];
        }
        return [.. done];
    });

    /// <summary>The same for each of the system's contingencies.</summary>
    public Redistribution[]?[] AfterEach => field ??= Array.ConvertAll(contingencies, After);

    /// <summary>By island, the MW lost in resistance at these flows.</summary>
    public double[] Losses(double[] flows)
    {
        var losses = new double[Islands];
        for (var l = 0; l < flows.Length; l++)
            losses[IslandOf[ends[l].From]] += ends[l].Resistance * flows[l] * flows[l] / BaseMva;
        return losses;
    }

    private static double ShiftMw(Branch branch) => BaseMva * double.DegreesToRadians(branch.PhaseShiftDegrees) / branch.ReactancePu;

    private double[] Solve(double[] byBus)
    {
        if (factors is null)
            return new double[byBus.Length];
        var side = new double[rows];
        var solution = new double[rows];
        for (var bus = 0; bus < byBus.Length; bus++)
        {
            if (rowOf[bus] >= 0)
                side[rowOf[bus]] = byBus[bus];
        }
        lock (factors) // The factorisation keeps a scratch vector.
            factors.Solve(side, solution);
        var angles = new double[byBus.Length];
        for (var bus = 0; bus < angles.Length; bus++)
            angles[bus] = rowOf[bus] < 0 ? 0 : solution[rowOf[bus]];
        return angles;
    }

    private CompressedColumnStorage<double> Susceptances()
    {
        var matrix = new CoordinateStorage<double>(rows, rows, 4 * branches.Length);
        foreach (var branch in branches.Where((_, l) => !isOut[l]))
        {
            var (from, to, susceptance) = (rowOf[branch.From], rowOf[branch.To], 1 / branch.ReactancePu);
            foreach (var (row, column, sign) in new[] { (from, from, 1), (to, to, 1), (from, to, -1), (to, from, -1) })
            {
                if (row >= 0 && column >= 0)
                    matrix.At(row, column, sign * susceptance);
            }
        }
        return SparseMatrix.OfIndexed(matrix);
    }

    private int[] FindIslands(int buses)
    {
        int[] parent = [.. Enumerable.Range(0, buses)];
        foreach (var branch in branches.Where((_, l) => !isOut[l]))
            parent[Root(branch.From)] = Root(branch.To);

        var numbers = new Dictionary<int, int>();
        return [.. Enumerable.Range(0, buses).Select(Root).Select(root => numbers.TryAdd(root, numbers.Count) ? numbers.Count - 1 : numbers[root])];

        int Root(int bus)
        {
            while (parent[bus] != bus)
                bus = parent[bus] = parent[parent[bus]];
            return bus;
        }
    }
}
