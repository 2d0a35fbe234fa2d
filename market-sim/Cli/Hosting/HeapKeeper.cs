namespace MarketSim.Cli.Hosting;

/// <summary>
/// Keeps a month in the memory of a few days. Results die old, when they leave the cache, and with memory to spare the runtime lets
/// them pile up to several times the live heap. The C library likewise keeps all that the largest solves so far have freed.
/// </summary>
internal static class HeapKeeper
{
    /// <summary>Memory that is given back costs time to get again, so this much is let be.</summary>
    private const long SpareManagedBytes = 96 << 20, SpareNativeBytes = 64 << 20;

    public static void Start() => new Thread(Watch) { IsBackground = true, Name = nameof(HeapKeeper) }.Start();

    /// <summary>Cleans each heap whenever it has grown well beyond what the last cleaning left.</summary>
    private static void Watch()
    {
        for (var (managed, native) = (0L, NativeBytes()); ; Thread.Sleep(250))
        {
            if (ManagedBytes() >= managed + Math.Max(SpareManagedBytes, managed / 2))
            {
                GC.Collect(GC.MaxGeneration, GCCollectionMode.Forced, blocking: true, compacting: true);
                managed = ManagedBytes();
            }

            if (NativeBytes() >= native + Math.Max(SpareNativeBytes, native / 4))
            {
                NativeHeap.Trim();
                native = NativeBytes();
            }

            native = Math.Min(native, NativeBytes());
        }
    }

    private static long ManagedBytes() => GC.GetGCMemoryInfo().HeapSizeBytes;

    private static long NativeBytes() => Environment.WorkingSet - GC.GetGCMemoryInfo().TotalCommittedBytes;
}
