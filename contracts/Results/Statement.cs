namespace MarketSim.Contracts;

/// <summary>A charge (positive) or a payment (negative).</summary>
/// <param name="Period">Null for a daily amount.</param>
/// <param name="Resource">Empty for an amount that falls on the coordinator as a whole.</param>
/// <param name="Amount">In $, to the cent: quantity times price, except that an allocation rounds by largest remainder.</param>
public sealed record StatementLine(Period? Period, string Coordinator, string Resource, int ChargeCode, decimal Quantity, decimal Price, decimal Amount)
{
    /// <summary>How the quantity or price came about, with numbered places for <see cref="Terms"/>.</summary>
    public string Formula { get; init; } = "";

    public double[] Terms { get; init; } = [];

    /// <summary>The formula with this line's own numbers.</summary>
    public string Working() => string.Format(System.Globalization.CultureInfo.InvariantCulture, Formula, [.. Terms.Select(term => (object)(Math.Round(term, 6) + 0.0))]);
}

/// <summary>A trading day's lines, whose amounts sum to zero.</summary>
public sealed record Statement(StatementLine[] Lines)
{
    /// <summary>The working behind bid cost recovery, for every generator.</summary>
    public RecoveryEntry[] CostRecovery { get; init; } = [];

    public OffsetSources Offsets { get; init; } = new(0, 0, 0, 0, 0);

    public ExceptionalVolume[] ExceptionalDispatch { get; init; } = [];

    /// <summary>What the next day needs in order to settle the month. Empty on a day that settled it.</summary>
    public MonthToDate Month { get; init; } = new();

    /// <summary>Set on a day that settled a month.</summary>
    public CrrMonth? CrrMonth { get; init; }
}

/// <summary>Where a day's real-time offsets came from. Each is a charge to demand when positive, and they sum to the offsets but for rounding.</summary>
/// <param name="HaspAgainstRealTime">Interties that settled at the HASP price while the rest settled at the FMM's.</param>
/// <param name="HourlyLoadPricing">Load's forecast changes, settled at an hourly price while supply's were settled by interval.</param>
/// <param name="UninstructedEnergy">What the meters showed beyond dispatch and forecast.</param>
/// <param name="ChangedNetwork">Buying back flow that real time had no room for, or selling room that day-ahead left.</param>
/// <param name="LossesAndShortage">The change in losses, and energy that was short or in excess.</param>
public sealed record OffsetSources(decimal HaspAgainstRealTime, decimal HourlyLoadPricing, decimal UninstructedEnergy, decimal ChangedNetwork, decimal LossesAndShortage);

/// <param name="Mwh">Its minimum load while the operator had it committed, and the energy beyond that which was out of merit.</param>
public sealed record ExceptionalVolume(int Resource, string Reason, double Mwh);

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
