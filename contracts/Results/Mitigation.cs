namespace MarketSim.Contracts;

/// <summary>A bid segment that mitigation lowered.</summary>
/// <param name="NonCompetitive">The non-competitive part of the resource's LMP in the mitigation run.</param>
public sealed record MitigatedSegment(
    Period Period, int Resource, double FromMw, double ToMw, double NonCompetitive, double CompetitiveLmp, double BidPrice, double MitigatedPrice);

/// <summary>The competitive status of a binding constraint.</summary>
/// <param name="ResidualSupplyIndex">The pivotal supplier test's ratio; null where the status was declared or no counterflow was dispatched.</param>
public sealed record PathAssessment(Period Period, string Constraint, bool Competitive, double? ResidualSupplyIndex);

/// <summary>What mitigation hands to a market.</summary>
/// <param name="Bids">The bids to clear, mitigated or not.</param>
/// <param name="Run">The mitigation run; null when mitigation is off.</param>
public sealed record MitigationOutcome(BidSet Bids, MarketResult? Run, MitigatedSegment[] Segments, PathAssessment[] Assessments)
{
    public Disruption? Disruption { get; init; }
}
