namespace MarketSim.Contracts;

public enum ConstraintType
{
    Branch,
    DcLine,

    /// <summary>A branch's emergency limit after a contingency.</summary>
    Contingency,
    BranchGroup,
    Nomogram,
    Nodal,
    Intertie,

    /// <summary>The net export of a balancing area in the imbalance market.</summary>
    Transfer,
}

public readonly record struct BranchShare(int Branch, double Weight);

/// <summary>A limit on a weighted sum of branch flows and net bus injections.</summary>
/// <param name="LimitMw">On the sum when it is positive.</param>
/// <param name="ReverseLimitMw">On its size when it is negative.</param>
public sealed record Flowgate(string Name, ConstraintType Type, BranchShare[] Branches, BusShare[] Buses, double LimitMw, double ReverseLimitMw)
{
    /// <summary>Null leaves it to the three-pivotal-supplier test.</summary>
    public bool? Competitive { get; init; }

    /// <summary>The scheduling run's penalty for this limit, where that is not the market's own.</summary>
    public double? Penalty { get; init; }
}

/// <summary>The loss of one or more branches at once.</summary>
public sealed record Contingency(string Name, int[] Branches)
{
    /// <summary>What the limit on a branch after this contingency is called.</summary>
    public string LimitOn(Branch branch) => $"{branch.Name}@{Name}";
}

/// <param name="Transfer">The flowgate that limits its net export.</param>
public sealed record BalancingArea(string Name, int Transfer);
