namespace MarketSim.Contracts;

public enum EventKind
{
    /// <summary>The subject is out of service.</summary>
    Outage,

    /// <summary>The subject's limit falls to the value, in MW.</summary>
    Derate,

    /// <summary>In the subject market, as many solvers fail as the value says.</summary>
    SolverFailure,

    /// <summary>The operator holds a branch or flowgate to the value, as a percentage of its limit.</summary>
    LimitAdjustment,

    /// <summary>The operator adds the value, in MW, to the subject market's load forecast.</summary>
    LoadBias,

    /// <summary>The operator instructs the subject to give at least the value, starting it if need be.</summary>
    ExceptionalDispatch,

    /// <summary>The same, to give at most the value.</summary>
    ExceptionalDispatchMax,

    /// <summary>The subject intertie stays at its day-ahead schedule.</summary>
    BlockIntertie,

    /// <summary>Real time does not start the subject.</summary>
    BlockCommitment,

    /// <summary>RTD leaves the subject at its last dispatch.</summary>
    BlockDispatch,

    /// <summary>RTD may dispatch spin and non-spin as energy.</summary>
    ReserveRelease,

    /// <summary>An area failed a sufficiency test, and may not import over the subject transfer limit.</summary>
    ImportsFrozen,

    /// <summary>The same, for exports.</summary>
    ExportsFrozen,
}

public enum SubjectType { Resource, Branch, DcLine, Market, Flowgate }

/// <summary>Which markets see an event. The plant suffers whatever real time sees.</summary>
public enum EventScope { Both, DayAhead, RealTime }

/// <summary>Something that happens to the grid from minute <paramref name="Start"/> until minute <paramref name="End"/>.</summary>
/// <param name="Subject">An index among the members of its type.</param>
/// <param name="KnownAt">The minute from which markets know of it, and of its end.</param>
public sealed record GridEvent(EventKind Kind, SubjectType SubjectType, int Subject, int Start, int End, int KnownAt, double Value = 0)
{
    /// <summary>The <see cref="End"/> of an event that has none.</summary>
    public const int Never = 1_000_000_000;

    /// <summary>The <see cref="KnownAt"/> of an event that every market knows.</summary>
    public const int Always = -Never;

    public EventScope Scope { get; init; }

    /// <summary>Why the operator acted.</summary>
    public string Reason { get; init; } = "";

    public bool IsSeen(bool inRealTime) => Scope != (inRealTime ? EventScope.DayAhead : EventScope.RealTime);

    public bool Overlaps(Period period) => Start < period.End && End > period.Start;

    /// <summary>When a unit can run again. After a forced outage it first needs its start time.</summary>
    public double ReadyAt(Resource unit) => End + (KnownAt >= Start ? unit.StartMinutes : 0);
}
