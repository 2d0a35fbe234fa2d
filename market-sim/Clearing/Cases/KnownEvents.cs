namespace MarketSim.Clearing.Cases;

/// <summary>The events that are known at one moment, and what they leave of each resource.</summary>
internal sealed class KnownEvents
{
    private readonly PowerSystem system;
    private readonly GridEvent[] all;
    private readonly ILookup<int, GridEvent> byResource;

    public KnownEvents(Scenario scenario, double minute, bool inRealTime)
    {
        system = scenario.System;
        all = Array.FindAll(scenario.Events, e => e.KnownAt <= minute && e.IsSeen(inRealTime));
        byResource = all.Where(e => e.SubjectType == SubjectType.Resource).ToLookup(e => e.Subject);
    }

    public GridEvent[] OnNetwork(Period[] horizon) =>
        Array.FindAll(all, e => e.SubjectType is SubjectType.Branch or SubjectType.DcLine or SubjectType.Flowgate && e.Start < horizon[^1].End && e.End > horizon[0].Start);

    public IEnumerable<GridEvent> During(Period period, EventKind kind) => all.Where(e => e.Kind == kind && e.Overlaps(period));

    public IEnumerable<GridEvent> On(int resource) => byResource[resource];

    public bool Has(int resource, EventKind kind, Period period) => byResource.Contains(resource) && byResource[resource].Any(e => e.Kind == kind && e.Overlaps(period));

    /// <summary>Whether dispatch may use spin and non-spin: on the operator's word, or just after a generator has tripped.</summary>
    public bool ReleasesReserves(Period period, Rules rules) => Array.Exists(all, e => e.Overlaps(period) && (e.Kind == EventKind.ReserveRelease
        || (e is { Kind: EventKind.Outage, SubjectType: SubjectType.Resource } && e.KnownAt >= e.Start && period.Start < e.Start + rules.ContingencyReleaseMin
            && system.Resources[e.Subject].Type == ResourceType.Generator)));

    /// <summary>The most that a resource can inject or withdraw. An event that touches a period counts for all of it.</summary>
    public double LimitMw(int resource, Period period)
    {
        var limitMw = double.PositiveInfinity;
        if (!byResource.Contains(resource))
            return limitMw;
        foreach (var e in byResource[resource])
        {
            if (Stops(e) && e.Start < period.End && e.ReadyAt(system.Resources[resource]) > period.Start)
                return 0;
            if (e.Kind == EventKind.Derate && e.Overlaps(period))
                limitMw = Math.Min(limitMw, e.Value);
        }
        return limitMw;
    }

    /// <summary>A state that was planned before an outage was known, corrected for it.</summary>
    public UnitState Correct(int resource, UnitState state, int now)
    {
        var unit = system.Resources[resource];
        if (!unit.NeedsCommitment)
            return state.Mw > 0 ? state with { Mw = Math.Min(state.Mw.Value, LimitMw(resource, new(now - 1, 1))) } : state;
        if (state.On != true)
            return state;

        var onSince = now - state.MinutesInState;
        var trips = byResource[resource].Where(e => Stops(e) && e.Start < now && e.ReadyAt(unit) > Math.Max(0, onSince)).ToList();
        return trips.Count == 0 ? state : state with { On = false, Mw = 0, Configuration = null, Crossing = 0, MinutesInState = now - Math.Max(onSince, trips.Min(e => e.Start)) };
    }

    /// <summary>A derate below minimum load is an outage.</summary>
    private bool Stops(GridEvent e) => e.Kind == EventKind.Outage || (e.Kind == EventKind.Derate && e.Value < system.Resources[e.Subject].PminMw);
}
