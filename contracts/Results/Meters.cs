namespace MarketSim.Contracts;

/// <summary>What the plant did in five minutes. Arrays are by resource.</summary>
/// <param name="Mw">Mean injection, regulation included.</param>
/// <param name="RegulationMw">The part that regulation added or took away.</param>
/// <param name="StoredMwh">The energy in store at the period's end.</param>
/// <param name="StartupCost">Where a unit started in this period, what that start cost; otherwise null.</param>
/// <param name="MinutesInState">How long each unit has been on or off at the period's end.</param>
/// <param name="InadvertentMw">What regulation could not cover, drawn from the neighbours; negative when pushed to them.</param>
public sealed record Meters(
    Period Period, double[] Mw, double[] RegulationMw, bool[] On, double[] StoredMwh, double?[] StartupCost, double[] MinutesInState,
    double LossesMw, double InadvertentMw)
{
    /// <summary>Each resource's energy in the trading day so far. Null when none has a daily limit.</summary>
    public double[]? MwhToday { get; init; }
}
