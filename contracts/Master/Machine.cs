using System.Runtime.Serialization;

namespace MarketSim.Contracts;

/// <summary>The cost of a start after at least <paramref name="AfterMinutes"/> off.</summary>
public readonly record struct StartupCost(double AfterMinutes, double Cost);

/// <param name="Efficiency">Round trip, 0 to 1. The loss is taken when charging.</param>
/// <param name="FinalMwh">What the day-ahead market leaves in store at the end of each day.</param>
public sealed record StorageLimits(double MinMwh, double MaxMwh, double Efficiency, double FinalMwh)
{
    /// <summary>The least that it takes when it pumps at all.</summary>
    public double MinChargeMw { get; init; }

    /// <summary>The least that it gives when it generates at all.</summary>
    public double MinDischargeMw { get; init; }

    /// <summary>Whether it is pumped storage, which is either pumping, idle or generating.</summary>
    [IgnoreDataMember] public bool HasModes => MinChargeMw > 0 || MinDischargeMw > 0;

    /// <summary>The change in stored energy when the resource injects <paramref name="mw"/> (negative: charges).</summary>
    public double ChangeMwh(double mw, double hours) => -(mw > 0 ? mw : mw * Efficiency) * hours;
}

/// <summary>A stretch of a unit's range with its own ramp rates. The unit may cross a forbidden one, but not stay in it.</summary>
public readonly record struct RampBand(double FromMw, double ToMw, double UpMwPerMinute, double DownMwPerMinute, bool Forbidden = false)
{
    [IgnoreDataMember] public double Mw => ToMw - FromMw;
}

/// <summary>Where a unit must stay while it regulates, and how fast it then moves.</summary>
public sealed record RegulationLimits(double MinMw, double MaxMw, double RampMwPerMinute);

/// <summary>One way to run a multi-stage generator, such as one gas turbine with the steam turbine.</summary>
/// <param name="MinLoadCostPerHour">In place of the plant's own.</param>
public sealed record Configuration(string Name, double PminMw, double PmaxMw, double MinLoadCostPerHour, double MinUpMinutes);

/// <summary>A change of configuration that the plant can make.</summary>
public readonly record struct Transition(int From, int To, double Cost);

/// <summary>Limits on a trading day.</summary>
public sealed record DailyLimits(double MinMwh, double MaxMwh, double MaxStarts);
