namespace MarketSim.Contracts;

/// <summary>A bid segment that mitigation lowered.</summary>
/// <param name="NonCompetitive">The non-competitive part of the resource's LMP in the mitigation run.</param>
public sealed record MitigatedSegment(
    Period Period, int Resource, double FromMw, double ToMw, double NonCompetitive, double CompetitiveLmp, double BidPrice, double MitigatedPrice);

/// <summary>The competitive status of a binding constraint.</summary>
/// <param name="ResidualSupplyIndex">The pivotal supplier test's ratio; null where the status was declared or no counterflow was dispatched.</param>
public sealed record PathAssessment(Period Period, string Constraint, bool Competitive, double? ResidualSupplyIndex)
{
    /// <summary>r: the share of a transfer across a branch that it carries itself. Null for any other limit.</summary>
    public double? Radiality { get; init; }

    /// <summary>ds: where the reference bus lies, from 0 at the sending end to 1 at the receiving end.</summary>
    public double? ReferenceDistance { get; init; }
}

/// <summary>A unit whose bid decomposition would lower, and whether the two-run method missed it.</summary>
public sealed record DeadbandCheck(Period Period, int Resource, bool Hidden);

/// <summary>What mitigation hands to a market.</summary>
/// <param name="Bids">The bids to clear, mitigated or not.</param>
/// <param name="Run">The mitigation run; null when mitigation is off.</param>
public sealed record MitigationOutcome(BidSet Bids, MarketResult? Run, MitigatedSegment[] Segments, PathAssessment[] Assessments)
{
    public Disruption? Disruption { get; init; }

    /// <summary>Only under the two-run method.</summary>
    public DeadbandCheck[] Deadband { get; init; } = [];
}
