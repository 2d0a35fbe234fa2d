using System.Diagnostics;
using MarketSim.Reports;

namespace MarketSim.Benchmarks;

/// <summary>One command in a process of its own.</summary>
/// <param name="Finished">False if it was stopped at the limit.</param>
internal sealed record Measured(double Seconds, double CpuSeconds, double PeakMb, bool Finished)
{
    /// <param name="oneCore">Pins it to one core, with Linux's taskset.</param>
    public static async Task<Measured> Of(IEnumerable<string> arguments, double limitSeconds = double.PositiveInfinity, bool oneCore = false)
    {
        string[] command = [.. oneCore ? ["taskset", "-c", "0"] : Array.Empty<string>(), "dotnet", Path.Combine(AppContext.BaseDirectory, "market-sim.dll"), .. arguments];
        var clock = Stopwatch.StartNew();
        using var process = Process.Start(new ProcessStartInfo(command[0], command[1..]) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        var output = Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        var (cpuSeconds, peakMb) = (0.0, 0.0);
        while (!process.WaitForExit(50) && clock.Elapsed.TotalSeconds < limitSeconds)
        {
            try
            {
                process.Refresh();
                (cpuSeconds, peakMb) = (process.TotalProcessorTime.TotalSeconds, Math.Max(peakMb, process.PeakWorkingSet64 / 1e6));
            }
            catch (Exception error) when (error is InvalidOperationException or System.ComponentModel.Win32Exception)
            {
                // It ended between the two looks.
            }
        }

        var measured = new Measured(clock.Elapsed.TotalSeconds, cpuSeconds, peakMb, process.HasExited);
        process.Kill();
        return measured.Finished && process.ExitCode != 0 ? throw new InvalidOperationException(string.Concat(await output)) : measured;
    }

    /// <summary>Where a run's time went: by step, with the solver's share, and then writing the tables and the report.</summary>
    public string Profile(string folder)
    {
        using var run = new StoredRun(folder);
        var steps = run.Catalog.Deliveries(run.Id).DistinctBy(delivery => delivery.Message).ToList();
        var bySteps = steps.GroupBy(step => step.Step.Split(' ')[0], step => (step.Sent - step.Started).TotalSeconds).Where(step => step.Sum() >= 0.1).Select(step => $"{step.Key} {step.Sum():F1}");
        var (summary, span) = (RunSummary.ReadFrom(folder), (steps[^1].Sent - steps[0].Started).TotalSeconds);
        var writing = (File.GetLastWriteTimeUtc(Path.Combine(folder, RunSummary.FileName)) - steps[^1].Sent.UtcDateTime).TotalSeconds;
        return $"start-up and reading {Seconds - span - writing:F1}; {string.Join(", ", bySteps)}; tables and report {writing:F1}; solver {summary.SolverSeconds:F1} of {CpuSeconds:F1} CPU s; audit errors {summary.Audit?.Errors}";
    }

    public override string ToString() => $"{(Finished ? "" : "over ")}{Seconds:F1} s, {PeakMb:F0} MB";
}
