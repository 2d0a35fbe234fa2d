using System.Diagnostics;

namespace MarketSim.Clearing.Solvers;

/// <summary>The time that all the solves of one market run have taken, and may still take.</summary>
internal sealed class SolverClock(TimeSpan limit)
{
    private long ticks;

    public TimeSpan Limit => limit;

    public TimeSpan Elapsed => new(Interlocked.Read(ref ticks));

    public TimeSpan Left => limit - Elapsed;

    /// <summary>Counts a solve that began at a timestamp and has just ended, and returns its length.</summary>
    public TimeSpan Count(long began)
    {
        var taken = Stopwatch.GetElapsedTime(began);
        Interlocked.Add(ref ticks, taken.Ticks);
        return taken;
    }
}
