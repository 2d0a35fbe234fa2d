using System.Diagnostics;
using System.Text;

namespace MarketSim.Tests.Support;

/// <summary>A process that a test started. It is killed when the test ends.</summary>
internal sealed class Child : IDisposable
{
    private readonly StringBuilder output = new();
    private readonly Process process;

    public Child(string program, IEnumerable<string> arguments, IReadOnlyDictionary<string, string>? environment = null)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        foreach (var (name, value) in environment ?? new Dictionary<string, string>())
            start.Environment[name] = value;
        process = Process.Start(start)!;
        process.OutputDataReceived += Record;
        process.ErrorDataReceived += Record;
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    public int Id => process.Id;

    public string Output
    {
        get
        {
            lock (output)
                return output.ToString();
        }
    }

    public static Child MarketSim(IEnumerable<string> arguments, IReadOnlyDictionary<string, string>? environment = null) =>
        new(Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", [Path.Combine(AppContext.BaseDirectory, "market-sim.dll"), .. arguments], environment);

    public static async Task<int> Shell(string command)
    {
        using var shell = Process.Start("/bin/sh", ["-c", $"{command} >/dev/null 2>&1 </dev/null"]);
        await shell.WaitForExitAsync();
        return shell.ExitCode;
    }

    /// <summary>Waits, for a bounded time, until something holds.</summary>
    public static async Task Until(Func<Task<bool>> holds, Func<string> otherwise)
    {
        var clock = Stopwatch.StartNew();
        while (!await holds())
        {
            if (clock.Elapsed > TimeSpan.FromMinutes(3))
                throw new TimeoutException(otherwise());
            await Task.Delay(40);
        }
    }

    public Task Says(string text) => Until(
        () => Task.FromResult((process.HasExited, Output.Contains(text)) switch
        {
            (_, true) => true,
            (true, _) when process.WaitForExit(Timeout.Infinite) && !Output.Contains(text) => throw new InvalidOperationException($"It ended without saying '{text}': {Output}"),
            _ => false,
        }),
        () => $"It never said '{text}': {Output}");

    /// <summary>The address that a portal says it listens on.</summary>
    public async Task<string> Address()
    {
        await Says("Serving");
        return Output.Split('\n').First(line => line.StartsWith("Serving", StringComparison.Ordinal)).Split(" at ")[1].Trim();
    }

    public async Task<int> Exit()
    {
        await process.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(10));
        return process.ExitCode;
    }

    /// <summary>SIGKILL: the process gets no chance to tidy up.</summary>
    public void Kill()
    {
        process.Kill();
        process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        process.Dispose();
    }

    private void Record(object sender, DataReceivedEventArgs line)
    {
        lock (output)
            output.Append(line.Data).Append('\n');
    }
}
