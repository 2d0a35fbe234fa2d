namespace MarketSim.Contracts;

public enum EventKind
{
    /// <summary>The subject is out of service.</summary>
    Outage,

    /// <summary>The subject's limit falls to the value, in MW.</summary>
    Derate,

    /// <summary>In the subject market, as many solvers fail as the value says.</summary>
    SolverFailure,
}

public enum SubjectType { Resource, Branch, DcLine, Market }

/// <summary>Something that happens to the grid from minute <paramref name="Start"/> until minute <paramref name="End"/>.</summary>
/// <param name="Subject">An index among the members of its type.</param>
/// <param name="KnownAt">The minute from which markets know of it, and of its end.</param>
public sealed record GridEvent(EventKind Kind, SubjectType SubjectType, int Subject, int Start, int End, int KnownAt, double Value = 0)
{
    /// <summary>The <see cref="End"/> of an event that has none.</summary>
    public const int Never = 1_000_000_000;

    /// <summary>The <see cref="KnownAt"/> of an event that every market knows.</summary>
    public const int Always = -Never;

    public bool Overlaps(Period period) => Start < period.End && End > period.Start;

    /// <summary>When a unit can run again. After a forced outage it first needs its start time.</summary>
    public double ReadyAt(Resource unit) => End + (KnownAt >= Start ? unit.StartMinutes : 0);
}
