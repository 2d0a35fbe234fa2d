using System.Runtime.Serialization;

namespace MarketSim.Contracts;

public enum ResourceType { Generator, Variable, Storage, Import, Export, Load, VirtualSupply, VirtualDemand }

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

    /// <summary>Bands that cover its range from minimum load up. Empty when one rate holds throughout.</summary>
    public RampBand[] RampCurve { get; init; } = [];

    /// <summary>How long before it is on its output begins to climb from zero to minimum load.</summary>
    public double StartupRampMinutes { get; init; }

    /// <summary>How long after a planned stop its output takes to fall from minimum load to zero.</summary>
    public double ShutdownRampMinutes { get; init; }

    public RegulationLimits? Regulation { get; init; }

    /// <summary>From smallest to largest. It starts in the first, and may stop from any.</summary>
    public Configuration[] Configurations { get; init; } = [];

    public Transition[] Transitions { get; init; } = [];

    public DailyLimits? Daily { get; init; }

    /// <summary>Capacity under a resource adequacy contract, which RUC takes at $0 and does not pay for.</summary>
    public double AdequacyMw { get; init; }

    /// <summary>Whether an intertie is scheduled every 15 minutes in real time, rather than by the hour.</summary>
    public bool QuarterHourly { get; init; }

    /// <summary>The other leg of a wheel: an import and an export that clear the same MW.</summary>
    public int? WheelsWith { get; init; }

    /// <summary>An index in <see cref="PowerSystem.Areas"/>; null in the operator's own area.</summary>
    public int? Area { get; init; }

    public UnitState Initial { get; init; } = new();

    /// <summary>Whether the market must decide to run it. All other resources are always available.</summary>
    [IgnoreDataMember]
    public bool NeedsCommitment =>
        Type == ResourceType.Generator && (PminMw > 0 || MinLoadCostPerHour != 0 || StartupCosts.Length > 0 || StartMinutes > 0 || (StartupLimitMw ?? ShutdownLimitMw) is not null
        || Configurations.Length > 0 || Daily?.MaxStarts < double.PositiveInfinity);

    /// <summary>Whether it runs at full output or not at all.</summary>
    [IgnoreDataMember] public bool IsBlockLoaded => Type == ResourceType.Generator && PminMw > 0 && PminMw == PmaxMw && !MustRun;

    /// <summary>Whether its bids are to buy. Their MW are withdrawals, and their prices fall.</summary>
    [IgnoreDataMember] public bool IsDemand => Type is ResourceType.Load or ResourceType.Export or ResourceType.VirtualDemand;

    [IgnoreDataMember] public bool IsVirtual => Type is ResourceType.VirtualSupply or ResourceType.VirtualDemand;

    [IgnoreDataMember] public bool IsIntertie => Type is ResourceType.Import or ResourceType.Export;

    /// <summary>Whether it is plant inside the market: a generator, a variable resource or storage.</summary>
    [IgnoreDataMember] public bool IsPlant => Type is ResourceType.Generator or ResourceType.Variable or ResourceType.Storage;

    public double StartupCostAfter(double minutesOff) =>
        StartupCosts.Length == 0 ? 0 : StartupCosts.LastOrDefault(tier => tier.AfterMinutes <= minutesOff, StartupCosts[0]).Cost;

    /// <summary>The highest output in a first interval of the given length.</summary>
    public double StartLimitMw(double minutes) => Math.Min(PmaxMw, StartupLimitMw ?? RiseFrom(PminMw, minutes / 2));

    /// <summary>The highest output in a last interval of the given length.</summary>
    public double StopLimitMw(double minutes) => Math.Min(PmaxMw, ShutdownLimitMw ?? HighestToFallTo(PminMw, minutes / 2));

    /// <summary>The highest output that its ramp reaches from a level in so many minutes.</summary>
    public double RiseFrom(double mw, double minutes) => Travel(mw, minutes, 1, atUpRate: true);

    /// <summary>The lowest.</summary>
    public double FallFrom(double mw, double minutes) => Travel(mw, minutes, -1, atUpRate: false);

    /// <summary>The highest output from which it can come down to a level in so many minutes.</summary>
    public double HighestToFallTo(double mw, double minutes) => Travel(mw, minutes, 1, atUpRate: false);

    /// <summary>Its mean output in an interval that lies <paramref name="awayMinutes"/> from a start or stop whose ramp takes <paramref name="rampMinutes"/>.</summary>
    public double RampingMw(double rampMinutes, double awayMinutes, double minutes)
    {
        var (near, far) = (Math.Max(0, rampMinutes - awayMinutes), Math.Max(0, rampMinutes - awayMinutes - minutes));
        return near == 0 ? 0 : PminMw * (near * near - far * far) / (2 * rampMinutes * minutes);
    }

    private double Travel(double mw, double minutes, int sign, bool atUpRate)
    {
        if (minutes <= 0)
            return mw;
        if (RampCurve.Length == 0)
            return mw + sign * minutes * (atUpRate ? RampUpMwPerMinute : RampDownMwPerMinute);
        foreach (var band in sign > 0 ? RampCurve : RampCurve.Reverse())
        {
            var (aheadMw, rate) = (sign > 0 ? band.ToMw - mw : mw - band.FromMw, atUpRate ? band.UpMwPerMinute : band.DownMwPerMinute);
            if (aheadMw / rate > minutes)
                return mw + sign * minutes * rate;
            if (aheadMw > 0)
                (mw, minutes) = (mw + sign * aheadMw, minutes - aheadMw / rate);
        }
        return mw;
    }
}
