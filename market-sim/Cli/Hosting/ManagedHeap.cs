namespace MarketSim.Cli.Hosting;

/// <summary>
/// Results die old, when they leave the cache. With memory to spare, the runtime lets them pile up to several times the live
/// heap, so that a month would need far more memory than a few days do.
/// </summary>
internal static class ManagedHeap
{
    private const long SpareBytes = 96 << 20;

    /// <summary>Collects in full whenever the heap is half as large again as what was last alive, until the result is disposed.</summary>
    public static Timer Bound()
    {
        var liveBytes = 0L;
        return new(_ => Check(), null, TimeSpan.FromSeconds(1), TimeSpan.FromMilliseconds(500));

        void Check()
        {
            if (GC.GetGCMemoryInfo().HeapSizeBytes < liveBytes + Math.Max(SpareBytes, liveBytes / 2))
                return;
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Forced, blocking: true, compacting: true);
            liveBytes = GC.GetGCMemoryInfo().HeapSizeBytes;
        }
    }
}
