using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using CSparse;
using CSparse.Double;
using CSparse.Double.Factorization;
using CSparse.Storage;

namespace MarketSim.Validation;

/// <summary>The audit's own DC power flow. It solves for bus angles directly, and uses no shift factor that the market saved.</summary>
internal sealed class PowerFlow
{
    private static readonly ConditionalWeakTable<PowerSystem, ConcurrentDictionary<string, PowerFlow>> Built = [];

    private readonly Branch[] branches;

    /// <summary>By branch, MW for each radian; zero when it is out.</summary>
    private readonly double[] admittance;

    private readonly SparseLU matrix;
    private readonly ConcurrentDictionary<int, double[]?> redistributions = new();

    private PowerFlow(PowerSystem system, HashSet<int> outages)
    {
        branches = system.Branches;
        admittance = [.. branches.Select((branch, l) => outages.Contains(l) ? 0 : 100 / branch.ReactancePu)];
        var buses = system.Buses.Length;
        var entries = new CoordinateStorage<double>(buses, buses, 4 * branches.Length + buses);
        foreach (var (l, branch) in branches.Index().Where(pair => admittance[pair.Index] != 0))
        {
            entries.At(branch.From, branch.From, admittance[l]);
            entries.At(branch.To, branch.To, admittance[l]);
            entries.At(branch.From, branch.To, -admittance[l]);
            entries.At(branch.To, branch.From, -admittance[l]);
        }

        // Tying one bus of each island to ground fixes its angle. With balanced injections no power flows that way.
        var neighbours = branches.Where((_, l) => admittance[l] != 0).SelectMany(branch => new[] { (branch.From, branch.To), (branch.To, branch.From) }).ToLookup(pair => pair.Item1, pair => pair.Item2);
        IslandOf = [.. Enumerable.Repeat(-1, buses)];
        foreach (var first in Enumerable.Range(0, buses).Where(bus => IslandOf[bus] < 0))
        {
            entries.At(first, first, 1000);
            IslandOf[first] = Islands++;
            for (var reached = new Queue<int>([first]); reached.TryDequeue(out var bus);)
            {
                foreach (var next in neighbours[bus].Where(next => IslandOf[next] < 0))
                {
                    IslandOf[next] = IslandOf[first];
                    reached.Enqueue(next);
                }
            }
        }
        matrix = SparseLU.Create(SparseMatrix.OfIndexed(entries), ColumnOrdering.MinimumDegreeAtPlusA, 1);
        if (branches.Length + system.DcLines.Length == 0)
            (IslandOf, Islands) = (new int[buses], 1);
    }

    public int[] IslandOf { get; }

    public int Islands { get; }

    public static PowerFlow Without(PowerSystem system, IEnumerable<int> outages)
    {
        var set = outages.ToHashSet();
        return Built.GetOrCreateValue(system).GetOrAdd(string.Join(' ', set.Order()), _ => new(system, set));
    }

    /// <param name="injectionMw">By bus, summing to zero on each island.</param>
    public double[] Flows(double[] injectionMw)
    {
        var (side, angle) = (injectionMw.ToArray(), new double[injectionMw.Length]);
        for (var l = 0; l < branches.Length; l++)
        {
            side[branches[l].From] += admittance[l] * Shift(l);
            side[branches[l].To] -= admittance[l] * Shift(l);
        }
        lock (matrix)
            matrix.Solve(side, angle);

        var flows = new double[branches.Length];
        for (var l = 0; l < flows.Length; l++)
            flows[l] = admittance[l] * (angle[branches[l].From] - angle[branches[l].To] - Shift(l));
        return flows;
    }

    /// <summary>By branch, the flow that it gains for each MW that another carried before it was lost. Null if that loss splits the network.</summary>
    public double[]? Redistribution(int lost) => redistributions.GetOrAdd(lost, _ =>
    {
        var transfer = new double[IslandOf.Length];
        var circulating = Flows(transfer);
        (transfer[branches[lost].From], transfer[branches[lost].To]) = (1, -1);
        double[] shares = [.. Flows(transfer).Zip(circulating, (mw, before) => mw - before)];
        return Math.Abs(1 - shares[lost]) < 1e-7 ? null : [.. shares.Select((share, l) => l == lost ? -1 : share / (1 - shares[lost]))];
    });

    private double Shift(int branch) => branches[branch].PhaseShiftDegrees * Math.PI / 180;
}
