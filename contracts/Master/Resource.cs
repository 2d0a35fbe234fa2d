using System.Runtime.Serialization;

namespace MarketSim.Contracts;

public enum ResourceType { Generator, Variable, Storage, Import, Export, Load, VirtualSupply, VirtualDemand }

/// <summary>The cost of a start after at least <paramref name="AfterMinutes"/> off.</summary>
public readonly record struct StartupCost(double AfterMinutes, double Cost);

/// <param name="Efficiency">Round trip, 0 to 1. The loss is taken when charging.</param>
/// <param name="FinalMwh">What the day-ahead market leaves in store at the end of each day.</param>
public sealed record StorageLimits(double MinMwh, double MaxMwh, double Efficiency, double FinalMwh)
{
    /// <summary>The change in stored energy when the resource injects <paramref name="mw"/> (negative: charges).</summary>
    public double ChangeMwh(double mw, double hours) => -(mw > 0 ? mw : mw * Efficiency) * hours;
}

/// <summary>Anything that bids or is metered.</summary>
/// <param name="Location">An index in <see cref="PowerSystem.Locations"/>.</param>
public sealed record Resource(string Name, ResourceType Type, int Location, string Coordinator)
{
    public string Fuel { get; init; } = "";

    /// <summary>Minimum load when on. For storage, the charging limit, as a negative number.</summary>
    public double PminMw { get; init; }

    public double PmaxMw { get; init; } = double.PositiveInfinity;

    public double RampUpMwPerMinute { get; init; } = double.PositiveInfinity;

    public double RampDownMwPerMinute { get; init; } = double.PositiveInfinity;

    public double MinUpMinutes { get; init; }

    public double MinDownMinutes { get; init; }

    /// <summary>The notice that a real-time start needs.</summary>
    public double StartMinutes { get; init; }

    /// <summary>From hot to cold, with rising costs. Empty when starting is free.</summary>
    public StartupCost[] StartupCosts { get; init; } = [];

    public double MinLoadCostPerHour { get; init; }

    /// <summary>The most it gives in the interval that it starts. Null: minimum load plus half an interval of ramp.</summary>
    public double? StartupLimitMw { get; init; }

    /// <summary>The most it gives in the interval before it stops. Null: minimum load plus half an interval of ramp.</summary>
    public double? ShutdownLimitMw { get; init; }

    /// <summary>$/MWh. A resource without one is never mitigated.</summary>
    public double? DefaultEnergyBid { get; init; }

    public bool MustRun { get; init; }

    public StorageLimits? Storage { get; init; }

    public UnitState Initial { get; init; } = new();

    /// <summary>Whether the market must decide to run it. All other resources are always available.</summary>
    [IgnoreDataMember]
    public bool NeedsCommitment =>
        Type == ResourceType.Generator && (PminMw > 0 || MinLoadCostPerHour != 0 || StartupCosts.Length > 0 || StartMinutes > 0 || (StartupLimitMw ?? ShutdownLimitMw) is not null);

    /// <summary>Whether its bids are to buy. Their MW are withdrawals, and their prices fall.</summary>
    [IgnoreDataMember] public bool IsDemand => Type is ResourceType.Load or ResourceType.Export or ResourceType.VirtualDemand;

    [IgnoreDataMember] public bool IsVirtual => Type is ResourceType.VirtualSupply or ResourceType.VirtualDemand;

    [IgnoreDataMember] public bool IsIntertie => Type is ResourceType.Import or ResourceType.Export;

    /// <summary>Whether it is plant inside the market: a generator, a variable resource or storage.</summary>
    [IgnoreDataMember] public bool IsPlant => Type is ResourceType.Generator or ResourceType.Variable or ResourceType.Storage;

    public double StartupCostAfter(double minutesOff) =>
        StartupCosts.Length == 0 ? 0 : StartupCosts.LastOrDefault(tier => tier.AfterMinutes <= minutesOff, StartupCosts[0]).Cost;

    /// <summary>The highest output in a first interval of the given length.</summary>
    public double StartLimitMw(double minutes) => Math.Min(PmaxMw, StartupLimitMw ?? PminMw + RampUpMwPerMinute * minutes / 2);

    /// <summary>The highest output in a last interval of the given length.</summary>
    public double StopLimitMw(double minutes) => Math.Min(PmaxMw, ShutdownLimitMw ?? PminMw + RampDownMwPerMinute * minutes / 2);
}

/// <summary>What one market run hands to the next about a resource.</summary>
public sealed record UnitState
{
    /// <summary>Null at the start of a simulation that does not say: the first run then chooses, at no cost.</summary>
    public bool? On { get; init; }

    /// <summary>Null when unknown, so that no ramp limits the first interval.</summary>
    public double? Mw { get; init; }

    /// <summary>How long it has been on, or off.</summary>
    public double MinutesInState { get; init; } = double.PositiveInfinity;

    public double StoredMwh { get; init; }

    /// <summary>The minute at which a start in progress completes.</summary>
    public int? StartsAt { get; init; }
}
