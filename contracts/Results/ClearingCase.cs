using System.Runtime.Serialization;

namespace MarketSim.Contracts;

public enum Market
{
    /// <summary>The day-ahead mitigation run.</summary>
    Mpm,
    Ifm,
    Ruc,

    /// <summary>The real-time mitigation run.</summary>
    RealTimeMpm,
    Hasp,
    Fmm,
    Rtd,

    /// <summary>The hourly short-term commitment. It prices nothing.</summary>
    Stuc,
}

/// <summary>What a market run may do with a unit in an interval.</summary>
public enum Commitment : byte
{
    Free,
    On,
    Off,

    /// <summary>Off, even within its minimum up time.</summary>
    Outage,

    /// <summary>Free to be partly on, because a later market decides it.</summary>
    Relaxed,
}

/// <summary>The saved inputs of one market run. With the master file and the rules, they decide its result.</summary>
/// <param name="Periods">The horizon: consecutive intervals of equal length.</param>
/// <param name="Resources">By resource.</param>
public sealed record ClearingCase(Market Market, Period[] Periods, ResourceCase[] Resources)
{
    /// <summary>The first binding interval. Those outside the binding ones are advisory.</summary>
    public int FirstBinding { get; init; }

    public int BindingCount { get; init; }

    /// <summary>The minute of the run at which this market ran. It knows of no later event.</summary>
    public double RunAt { get; init; }

    /// <summary>The outages, derates and adjustments of the network that it knows of.</summary>
    public GridEvent[] NetworkEvents { get; init; } = [];

    public RequirementCase[] Requirements { get; init; } = [];

    public RequirementCase[] OnlineCapacity { get; init; } = [];

    /// <summary>HASP: how the other balancing areas fared in their tests for the hour.</summary>
    public SufficiencyResult[] Sufficiency { get; init; } = [];

    /// <summary>Whether spin and non-spin are free to be dispatched in the first interval, after a contingency.</summary>
    public bool ReservesReleased { get; init; }

    /// <summary>Whether physical supply and reliability capacity must also meet the load forecast, in a second balance and power flow.</summary>
    public bool MeetsForecast { get; init; }

    /// <summary>By interval, the part of the IFM's flexible ramp or reliability requirement that stands for load which it did not clear.</summary>
    public double[]? GapMw { get; init; }

    /// <summary>Whether nothing may be relaxed, and no requirement may go short.</summary>
    public bool IsHard { get; init; }

    /// <summary>How many solvers the scenario makes fail in this run: none, HiGHS, or both.</summary>
    public int FailingSolvers { get; init; }

    [IgnoreDataMember] public IEnumerable<int> Binding => Enumerable.Range(FirstBinding, BindingCount);

    [IgnoreDataMember] public bool IsRealTime => Market is not (Market.Mpm or Market.Ifm or Market.Ruc);

    public bool Covers(int minute) => minute >= Periods[0].Start && minute < Periods[^1].End;

    /// <summary>The interval that holds a minute, which lies outside the horizon if that minute does.</summary>
    public int IntervalAt(int minute) => (int)Math.Floor((minute - Periods[0].Start) / (double)Periods[0].Minutes);
}

/// <summary>A regional requirement over the horizon.</summary>
/// <param name="Mw">By interval, without the requirements for better products.</param>
public sealed record RequirementCase(Product Product, int Region, double[] Mw);

public enum SufficiencyTest { Balancing, CapacityUp, CapacityDown, RampUp, RampDown }

/// <summary>One test of one area, in the interval of the hour in which it came nearest to failing.</summary>
public sealed record SufficiencyResult(int Area, SufficiencyTest Test, double NeededMw, double AvailableMw)
{
    [IgnoreDataMember] public bool Passed => AvailableMw >= NeededMw - 1e-6;
}

/// <summary>What is left of a resource's daily limits for the intervals, from first to last, that lie in one trading day.</summary>
/// <param name="Target">Real time: the most that leaves the rest of the day-ahead schedule its energy.</param>
public sealed record DailyBudget(int First, int Last, double MinMwh, double MaxMwh, double MaxStarts, StoredEnergyTarget? Target);

/// <summary>One resource in one market run. Arrays are by interval, and MW are injections.</summary>
public sealed record ResourceCase
{
    public UnitState Initial { get; init; } = new();

    /// <summary>Bids, after mitigation.</summary>
    public Offer[] Offers { get; init; } = [];

    /// <summary>The least energy when on. Where it equals <see cref="MaxMw"/>, the schedule is fixed.</summary>
    public double[] MinMw { get; init; } = [];

    public double[] MaxMw { get; init; } = [];

    /// <summary>The room for energy and upward reserve together. Null when it is <see cref="MaxMw"/>.</summary>
    public double[]? CapacityMw { get; init; }

    /// <summary>Null for a resource that needs no commitment.</summary>
    public Commitment[]? Commitment { get; init; }

    /// <summary>How far an outage or derate pulls output down beyond the ramp rate.</summary>
    public double[]? ForcedDropMw { get; init; }

    /// <summary>A stop from this minute until the unit's next binding start would break its minimum down time.</summary>
    public double? NoStopFrom { get; init; }

    /// <summary>The minute of a planned stop beyond the horizon.</summary>
    public int? StopsAt { get; init; }

    /// <summary>The minute of a planned start beyond the horizon, whose ramp may reach back into it.</summary>
    public int? StartsAt { get; init; }

    /// <summary>Intervals whose schedule must equal the one before, as within an hourly intertie's hour.</summary>
    public bool[]? SameAsPrevious { get; init; }

    /// <summary>An earlier market's reserve awards, which bind here. By product, then interval.</summary>
    public double[]?[]? HeldMw { get; init; }

    /// <summary>Storage: the energy wanted in store at the horizon's end. Null when its schedule is fixed.</summary>
    public StoredEnergyTarget? Target { get; init; }

    /// <summary>A multi-stage generator's configuration in an earlier market, or -1. Dispatch keeps it; other markets may only go higher.</summary>
    public int[]? Configuration { get; init; }

    /// <summary>The reliability capacity that a quick unit can give while it is off. RUC schedules it as energy.</summary>
    public double[]? StandbyMw { get; init; }

    public DailyBudget[]? Budgets { get; init; }

    /// <summary>The least and the most that the operator has told it to give. Null without an instruction.</summary>
    public double[]? InstructedMinMw { get; init; }

    public double[]? InstructedMaxMw { get; init; }

    /// <summary>A load's forecast, which weighs its buses in the distributed reference.</summary>
    public double[]? ReferenceMw { get; init; }

    public double Held(Product product, int t) => HeldMw?[(int)product]?[t] ?? 0;

    public double Capacity(int t) => (CapacityMw ?? MaxMw)[t];
}

/// <param name="Price">The cost of each MWh short.</param>
public sealed record StoredEnergyTarget(double Mwh, double Price);
