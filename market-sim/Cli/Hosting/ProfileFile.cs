using System.Diagnostics;
using System.Runtime;
using System.Runtime.InteropServices;
using System.Text.Json;

namespace MarketSim.Cli.Hosting;

/// <summary>Writes the processor time of each kind of work to the file that MARKET_SIM_PROFILE names, when the command ends.</summary>
internal sealed partial class ProfileFile : IDisposable
{
    public const string Variable = "MARKET_SIM_PROFILE";

    private const int LinuxThreadClock = 3;

    private readonly string path;

    private ProfileFile(string path)
    {
        this.path = path;
        Profile.Start(OperatingSystem.IsLinux() && Environment.Is64BitProcess ? ThreadTime : null);
    }

    public static ProfileFile? IfAsked() => Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } path ? new(path) : null;

    /// <summary>Compiling and collecting garbage happen within the other kinds, and on threads of their own.</summary>
    public void Dispose()
    {
        using var process = Process.GetCurrentProcess();
        var (seconds, total) = (Profile.Seconds, process.TotalProcessorTime.TotalSeconds);
        seconds["bus_and_runtime"] = total - seconds.Values.Sum();
        (seconds["total"], seconds["jit"], seconds["gc"]) = (total, JitInfo.GetCompilationTime().TotalSeconds, GC.GetTotalPauseDuration().TotalSeconds);
        try
        {
            File.WriteAllText(path, JsonSerializer.Serialize(seconds.ToDictionary(pair => pair.Key, pair => Math.Round(pair.Value, 2))) + "\n");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            Console.Error.WriteLine($"warning: {Variable}: {error.Message}");
        }
    }

    private static TimeSpan ThreadTime()
    {
        Span<long> time = stackalloc long[2];
        _ = ReadClock(LinuxThreadClock, time);
        return new(time[0] * TimeSpan.TicksPerSecond + time[1] / TimeSpan.NanosecondsPerTick);
    }

    [LibraryImport("libc", EntryPoint = "clock_gettime")]
    private static partial int ReadClock(int clock, Span<long> time);
}
