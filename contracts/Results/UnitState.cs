namespace MarketSim.Contracts;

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

    /// <summary>A multi-stage generator's configuration; null when it is off or that is unknown.</summary>
    public int? Configuration { get; init; }

    public double MinutesInConfiguration { get; init; } = double.PositiveInfinity;

    /// <summary>1 or -1 while it is crossing a forbidden region upwards or downwards.</summary>
    public int Crossing { get; init; }

    /// <summary>Its energy so far in the trading day, where that is limited.</summary>
    public double MwhToday { get; init; }

    public int StartsToday { get; init; }
}
