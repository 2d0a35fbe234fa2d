using System.Runtime.Serialization;

namespace MarketSim.Contracts;

/// <summary>What a month's days have built up towards its monthly charges.</summary>
public sealed record MonthToDate
{
    public int Hours { get; init; }

    /// <summary>What the CRR balancing account holds.</summary>
    public decimal Balance { get; init; }

    /// <summary>What CRRs would have been paid with full funding.</summary>
    public decimal Notional { get; init; }

    public decimal TakenBack { get; init; }

    public decimal AuctionRevenue { get; init; }

    public ConstraintFund[] Funds { get; init; } = [];

    public CoordinatorMwh[] MeasuredDemand { get; init; } = [];

    public Availability[] Availability { get; init; } = [];
}

/// <summary>One constraint's rent beyond its CRR payments, and what each CRR has been underpaid on it.</summary>
public sealed record ConstraintFund(string Constraint, decimal Surplus, CrrDeficit[] Deficits);

public readonly record struct CrrDeficit(int Crr, decimal Amount);

public readonly record struct CoordinatorMwh(string Coordinator, double Mwh);

/// <summary>A resource's adequacy capacity over the assessed hours, and how much of it was offered.</summary>
public readonly record struct Availability(int Resource, double OwedMwh, double OfferedMwh);

/// <summary>A month of CRRs, in the terms of the metric catalog's table 6.</summary>
/// <param name="Deficit">What stayed unfunded after the make-up; negative.</param>
/// <param name="SettlementRule">What was taken back; negative.</param>
/// <param name="Surplus">Rent left on the constraints that CRRs flow over.</param>
/// <param name="DailyAccount">All else in the account: auction revenue, what was taken back, and the rent on other constraints.</param>
public sealed record CrrMonth(decimal Notional, decimal Deficit, decimal SettlementRule, decimal Surplus, decimal AuctionRevenue, decimal DailyAccount)
{
    [IgnoreDataMember] public decimal PaidToHolders => Notional + Deficit + SettlementRule;

    [IgnoreDataMember] public decimal ToDemand => Surplus + DailyAccount;

    [IgnoreDataMember] public decimal NetOfAuctions => ToDemand - AuctionRevenue;
}
