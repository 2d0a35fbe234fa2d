using System.Runtime.Serialization;

namespace MarketSim.Contracts;

/// <summary>The master file: the network and the resources on it. Other records refer to its members by index.</summary>
public sealed record PowerSystem
{
    public Bus[] Buses { get; init; } = [];

    /// <summary>With no branches and no DC lines, all buses form one copper plate.</summary>
    public Branch[] Branches { get; init; } = [];

    public DcLine[] DcLines { get; init; } = [];

    public Flowgate[] Flowgates { get; init; } = [];

    /// <summary>The outages after which every branch must stay within its emergency limit.</summary>
    public Contingency[] Contingencies { get; init; } = [];

    /// <summary>The other balancing areas, which join the market only in real time.</summary>
    public BalancingArea[] Areas { get; init; } = [];

    /// <summary>Everything that has a price: each bus, at its own index, then the aggregates.</summary>
    public Location[] Locations { get; init; } = [];

    /// <summary>Reserve regions, which nest. The first is <c>system</c>.</summary>
    public Region[] Regions { get; init; } = [];

    public Resource[] Resources { get; init; } = [];

    /// <summary>Whether all of a location's buses lie in a region.</summary>
    public bool IsIn(int location, int region)
    {
        foreach (var share in region == 0 ? [] : Locations[location].Buses)
        {
            if (!Regions[region].Contains(share.Bus))
                return false;
        }

        return true;
    }
}

public sealed record Bus(string Name, string? Area = null, double? Latitude = null, double? Longitude = null);

/// <summary>An AC line or transformer. Flow is positive from <paramref name="From"/> to <paramref name="To"/>.</summary>
/// <param name="ReactancePu">Per unit on 100 MVA, never zero.</param>
public sealed record Branch(string Name, int From, int To, double ReactancePu)
{
    public double ResistancePu { get; init; }

    public double LimitMw { get; init; } = double.PositiveInfinity;

    public double EmergencyLimitMw { get; init; } = double.PositiveInfinity;

    public double PhaseShiftDegrees { get; init; }

    /// <summary>Null leaves it to the three-pivotal-supplier test.</summary>
    public bool? Competitive { get; init; }

    /// <summary>The scheduling run's penalty for its limit, where that is not the market's own.</summary>
    public double? Penalty { get; init; }
}

/// <summary>A lossless link whose flow the market chooses, between <paramref name="MinMw"/> and <paramref name="MaxMw"/>.</summary>
public sealed record DcLine(string Name, int From, int To, double MinMw, double MaxMw);

public enum LocationType { Bus, Lap, Hub }

public readonly record struct BusShare(int Bus, double Weight);

/// <param name="Buses">The weights sum to one.</param>
public sealed record Location(string Name, LocationType Type, BusShare[] Buses)
{
    /// <summary>The weighted mean of a quantity given by bus.</summary>
    public double Mean(ReadOnlySpan<double> byBus)
    {
        var mean = 0.0;
        foreach (var (bus, weight) in Buses)
            mean += weight * byBus[bus];
        return mean;
    }

    /// <summary>Adds an injection here to a tally by bus.</summary>
    public void Spread(double mw, Span<double> byBus)
    {
        foreach (var (bus, weight) in Buses)
            byBus[bus] += weight * mw;
    }
}

/// <param name="Buses">In ascending order.</param>
public sealed record Region(string Name, int[] Buses)
{
    [IgnoreDataMember] public int Size => Buses.Length;

    public bool Contains(int bus) => Buses.AsSpan().BinarySearch(bus) >= 0;

    public bool Contains(Region other) => ReferenceEquals(this, other) || (other.Size <= Size && other.Buses.All(Contains));
}
