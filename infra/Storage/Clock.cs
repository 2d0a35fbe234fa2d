namespace MarketSim.Storage;

/// <summary>Wall-clock time as the store keeps it: microseconds since 1970. No market result depends on it.</summary>
internal static class Clock
{
    public static long Now => (DateTimeOffset.UtcNow - DateTimeOffset.UnixEpoch).Ticks / TimeSpan.TicksPerMicrosecond;

    public static DateTimeOffset ToTime(long microseconds) => DateTimeOffset.UnixEpoch.AddTicks(microseconds * TimeSpan.TicksPerMicrosecond);

    public static long Ago(TimeSpan span) => Now - (long)span.TotalMicroseconds;
}
