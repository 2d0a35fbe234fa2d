namespace MarketSim.Contracts;

public enum TimeOfUse { All, OnPeak, OffPeak }

/// <summary>A congestion revenue right, or a bid for one: so many MW from a source location to a sink.</summary>
/// <param name="Price">In $ for each MW and hour: what its holder paid, or bids. Null when it is allocated.</param>
public sealed record Crr(string Name, string Holder, int Source, int Sink, double Mw, TimeOfUse TimeOfUse, double? Price)
{
    public bool Covers(bool onPeak) => TimeOfUse != (onPeak ? TimeOfUse.OffPeak : TimeOfUse.OnPeak);
}

public enum RightKind { Etc, Tor, Cvr }

/// <summary>An existing transmission right. A balanced schedule from its source resource to its sink pays no congestion.</summary>
public sealed record ExistingRight(string Name, RightKind Kind, int Source, int Sink, double[] MwByHour);
