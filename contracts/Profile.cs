using System.Diagnostics;

namespace MarketSim.Contracts;

internal enum Work { Reading, Cases, ShiftFactors, ModelBuilding, Lp, Mip, Pricing, Audit, Settlement, Store, Tables, Report }

/// <summary>Where a process's time goes. It counts nothing until it is started, and no result depends on it.</summary>
internal static class Profile
{
    private static readonly long[] Ticks = new long[Enum.GetValues<Work>().Length];
    private static Func<TimeSpan>? threadClock;

    [ThreadStatic]
    private static (Work? Work, TimeSpan Since) current;

    /// <summary>Each kind of work, without the kinds that ran inside it.</summary>
    public static Dictionary<string, double> Seconds => Enum.GetValues<Work>().ToDictionary(work => work.Name(), work => new TimeSpan(Ticks[(int)work]).TotalSeconds);

    /// <param name="clock">The calling thread's processor time. Without it, elapsed time is counted.</param>
    public static void Start(Func<TimeSpan>? clock) => threadClock = clock ?? (() => Stopwatch.GetElapsedTime(0));

    /// <summary>Counts this thread's time as a kind of work, until the result is disposed. It must not be held across an await.</summary>
    public static Section Of(Work work) => new(Switch(work));

    private static Work? Switch(Work? to)
    {
        if (threadClock is null)
            return null;
        var (before, now) = (current, threadClock());
        if (before.Work is { } work)
            Interlocked.Add(ref Ticks[(int)work], (now - before.Since).Ticks);
        current = (to, now);
        return before.Work;
    }

    public readonly ref struct Section(Work? outer)
    {
        public void Dispose() => Switch(outer);
    }
}
