using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace MarketSim.Clearing.Network;

/// <summary>Names a limit on the network: a branch's, a flowgate's, or a branch's after a contingency.</summary>
/// <param name="Index">Of the branch or flowgate.</param>
internal readonly record struct FlowLimit(bool IsFlowgate, int Index, int Contingency = -1) : IComparable<FlowLimit>
{
    private static readonly ConditionalWeakTable<PowerSystem, ConcurrentDictionary<string, FlowLimit?>> Found = [];

    /// <summary>The limit that a result gives this name; null for any other, such as a DC line's.</summary>
    public static FlowLimit? Named(PowerSystem system, string name) => Found.GetOrCreateValue(system).GetOrAdd(name, _ =>
        system.Flowgates.Select((_, g) => new FlowLimit(true, g))
            .Concat(
                from branch in system.Branches.Index()
                where name.StartsWith(branch.Item.Name, StringComparison.Ordinal)
                from contingency in Enumerable.Range(-1, system.Contingencies.Length + 1)
                select new FlowLimit(false, branch.Index, contingency))
            .Select(limit => (FlowLimit?)limit).FirstOrDefault(limit => limit!.Value.Describe(system).Name == name));

    public int CompareTo(FlowLimit other) => (Contingency, IsFlowgate, Index).CompareTo((other.Contingency, other.IsFlowgate, other.Index));

    public (double MinMw, double MaxMw) Range(IntervalGrid grid) =>
        IsFlowgate ? grid.FlowgateRange(Index) : Contingency < 0 ? (-grid.LimitMw[Index], grid.LimitMw[Index]) : (-grid.EmergencyLimitMw[Index], grid.EmergencyLimitMw[Index]);

    /// <summary>The limited quantity, as shift factors by bus and the flow that phase shifters add.</summary>
    public (double[] ShiftFactors, double BaseMw) Flow(PowerSystem system, IntervalGrid grid)
    {
        if (grid.KnownFlows.TryGetValue(this, out var known))
            return known;
        var (topology, index) = (grid.Topology, Index);
        BranchShare[] branches = IsFlowgate ? system.Flowgates[index].Branches
            : [new(index, 1), .. Contingency < 0 ? [] : topology.After(system.Contingencies[Contingency])!.Select(lost => new BranchShare(lost.Lost, lost.Shares[index]))];

        var factors = new double[system.Buses.Length];
        foreach (var (branch, weight) in branches)
        {
            var own = topology.ShiftFactors(branch);
            for (var bus = 0; bus < factors.Length; bus++)
                factors[bus] += weight * own[bus];
        }
        foreach (var (bus, weight) in IsFlowgate ? system.Flowgates[index].Buses : [])
            factors[bus] += weight;
        return grid.KnownFlows[this] = (grid.AtReference(factors), branches.Sum(share => share.Weight * topology.ShifterFlowMw[share.Branch]));
    }

    public (string Name, ConstraintType Type, bool? Competitive, double? Penalty) Describe(PowerSystem system)
    {
        if (IsFlowgate)
            return (system.Flowgates[Index].Name, system.Flowgates[Index].Type, system.Flowgates[Index].Competitive, system.Flowgates[Index].Penalty);
        var branch = system.Branches[Index];
        return Contingency < 0
            ? (branch.Name, ConstraintType.Branch, branch.Competitive, branch.Penalty)
            : (system.Contingencies[Contingency].LimitOn(branch), ConstraintType.Contingency, branch.Competitive, branch.Penalty);
    }
}
