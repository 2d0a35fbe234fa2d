using System.Runtime.InteropServices;

namespace MarketSim.Cli.Hosting;

/// <summary>glibc gives each thread a heap of its own and keeps what it frees there. Solves move between threads, so that would double the memory used.</summary>
internal static partial class NativeHeap
{
    private const int MostArenas = -8;

    private static readonly bool IsGlibc = OperatingSystem.IsLinux() && !RuntimeInformation.RuntimeIdentifier.Contains("musl", StringComparison.Ordinal);

    public static void Share()
    {
        if (IsGlibc)
            _ = SetOption(MostArenas, Environment.ProcessorCount);
    }

    /// <summary>Gives the free pages back to the system.</summary>
    public static void Trim()
    {
        if (IsGlibc)
            _ = Trim(0);
    }

    [LibraryImport("libc", EntryPoint = "mallopt")]
    private static partial int SetOption(int option, int value);

    [LibraryImport("libc", EntryPoint = "malloc_trim")]
    private static partial int Trim(nuint pad);
}
