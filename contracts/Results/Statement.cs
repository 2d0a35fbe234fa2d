namespace MarketSim.Contracts;

/// <summary>A charge (positive) or a payment (negative).</summary>
/// <param name="Period">Null for a daily amount.</param>
/// <param name="Resource">Empty for an amount that falls on the coordinator as a whole.</param>
/// <param name="Amount">In $, to the cent: quantity times price, except that an allocation rounds by largest remainder.</param>
public sealed record StatementLine(Period? Period, string Coordinator, string Resource, int ChargeCode, decimal Quantity, decimal Price, decimal Amount);

/// <summary>A trading day's lines, whose amounts sum to zero.</summary>
public sealed record Statement(StatementLine[] Lines)
{
    /// <summary>The working behind bid cost recovery, for every generator.</summary>
    public RecoveryEntry[] CostRecovery { get; init; } = [];
}

public enum RecoveryMarket { Ifm, Ruc, RealTime }

public enum CostPart { Startup, MinimumLoad, Transition, Energy, Reserves, RucCapacity, Revenue }

/// <summary>A bid cost (positive) or market revenue (negative) over a day. A market's entries sum to its shortfall.</summary>
public sealed record RecoveryEntry(int Resource, RecoveryMarket Market, CostPart Part, decimal Amount);

/// <summary>The operator's own accounts, which appear in a statement as coordinators.</summary>
public static class Accounts
{
    public const string CrrBalancing = "CRR_BALANCING_ACCOUNT";

    /// <summary>Holds what would be allocated to demand on a day that has none.</summary>
    public const string Unallocated = "UNALLOCATED_ACCOUNT";
}
