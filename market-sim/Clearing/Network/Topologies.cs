using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace MarketSim.Clearing.Network;

/// <summary>Keeps each topology of a power system for as long as the system lives, so that it is factorised once a run.</summary>
internal static class Topologies
{
    private static readonly ConditionalWeakTable<PowerSystem, ConcurrentDictionary<string, Topology>> Known = [];

    public static Topology During(PowerSystem system, IEnumerable<GridEvent> events, Period period) => Without(system,
        from e in events
        where e is { Kind: EventKind.Outage, SubjectType: SubjectType.Branch } && e.Overlaps(period)
        select e.Subject);

    public static Topology Without(PowerSystem system, IEnumerable<int> branches)
    {
        int[] outages = [.. branches.Distinct().Order()];
        return Known.GetOrCreateValue(system).GetOrAdd(string.Join(',', outages), _ => new Topology(system, outages));
    }
}
