using System.Runtime.InteropServices;

namespace MarketSim.Cli.Hosting;

/// <summary>glibc gives each thread a heap of its own and keeps what it frees there. Solves move between threads, so that would double the memory used.</summary>
internal static partial class NativeHeap
{
    private const int MostArenas = -8;

    public static void Share()
    {
        if (OperatingSystem.IsLinux() && !RuntimeInformation.RuntimeIdentifier.Contains("musl", StringComparison.Ordinal))
            _ = SetOption(MostArenas, Environment.ProcessorCount);
    }

    [LibraryImport("libc", EntryPoint = "mallopt")]
    private static partial int SetOption(int option, int value);
}
