using System.Diagnostics;
using System.Text.Json;
using MarketSim.Cli.Hosting;
using MarketSim.Reports;

namespace MarketSim.Benchmarks;

/// <summary>One command in a process of its own.</summary>
/// <param name="Profile">Processor seconds by kind of work. Null if it was stopped at the limit.</param>
internal sealed record Measured(double Seconds, double PeakMb, Dictionary<string, double>? Profile, RunSummary? Summary)
{
    public double OutsideSolverSeconds => Profile!["total"] - Profile["lp"] - Profile["mip"];

    /// <param name="folder">For its results; by default they are thrown away.</param>
    /// <param name="oneCore">Pins it to one core, with Linux's taskset.</param>
    public static async Task<Measured> Of(IEnumerable<string> arguments, string? folder = null, double limitSeconds = double.PositiveInfinity, bool oneCore = false)
    {
        using var scratch = new Scratch();
        folder ??= scratch["out"];
        string[] command = [.. oneCore ? ["taskset", "-c", "0"] : Array.Empty<string>(), "dotnet", Path.Combine(AppContext.BaseDirectory, "market-sim.dll"), .. arguments, .. arguments.First() == "check" ? [] : new[] { "--out", folder }];
        var start = new ProcessStartInfo(command[0], command[1..]) { RedirectStandardOutput = true, RedirectStandardError = true, Environment = { [ProfileFile.Variable] = scratch["profile"] } };
        var (clock, peakMb) = (Stopwatch.StartNew(), 0.0);
        using var process = Process.Start(start)!;
        var (output, exit) = (Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync()), process.WaitForExitAsync());
        while (await Task.WhenAny(exit, Task.Delay(20)) != exit && clock.Elapsed.TotalSeconds < limitSeconds)
            peakMb = Math.Max(peakMb, PeakMbOf(process));

        var seconds = clock.Elapsed.TotalSeconds;
        if (!exit.IsCompleted)
        {
            process.Kill();
            await exit;
            return new(limitSeconds, peakMb, null, null);
        }

        return process.ExitCode != 0 ? throw new InvalidOperationException(string.Concat(await output)) : new(
            seconds, peakMb, JsonSerializer.Deserialize<Dictionary<string, double>>(await File.ReadAllTextAsync(scratch["profile"])),
            RunFolder.HoldsRun(folder) ? RunSummary.ReadFrom(folder) : null);
    }

    public string Breakdown() => Profile is null ? ""
        : $"{string.Join(", ", Profile.Select(work => $"{work.Key} {work.Value:F1}"))}; {OutsideSolverSeconds / Profile["total"]:P0} outside the solver";

    public override string ToString() => $"{(Profile is null ? "over " : "")}{Seconds:F1} s, {PeakMb:F0} MB"
        + (Summary is null ? "" : $", cost {Summary.Cost:F0}, gap {Summary.Gap:P3}, {Summary.Audit?.Errors} audit errors, {Summary.Disruptions} disruptions");

    private static double PeakMbOf(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64 / 1e6;
        }
        catch (Exception error) when (error is InvalidOperationException or System.ComponentModel.Win32Exception)
        {
            return 0; // It has just ended.
        }
    }
}
