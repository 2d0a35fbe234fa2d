namespace MarketSim.Clearing.Network;

/// <summary>Names a limit on the network: a branch's, a flowgate's, or a branch's after a contingency.</summary>
/// <param name="Index">Of the branch or flowgate.</param>
internal readonly record struct FlowLimit(bool IsFlowgate, int Index, int Contingency = -1) : IComparable<FlowLimit>
{
    public int CompareTo(FlowLimit other) => (Contingency, IsFlowgate, Index).CompareTo((other.Contingency, other.IsFlowgate, other.Index));

    public (double MinMw, double MaxMw) Range(IntervalGrid grid) =>
        IsFlowgate ? grid.FlowgateRange(Index) : Contingency < 0 ? (-grid.LimitMw[Index], grid.LimitMw[Index]) : (-grid.EmergencyLimitMw[Index], grid.EmergencyLimitMw[Index]);

    /// <summary>The limited quantity, as shift factors by bus and the flow that phase shifters add.</summary>
    public (double[] ShiftFactors, double BaseMw) Flow(PowerSystem system, IntervalGrid grid)
    {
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
        return (grid.AtReference(factors), branches.Sum(share => share.Weight * topology.ShifterFlowMw[share.Branch]));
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
