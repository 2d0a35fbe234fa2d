using System.Diagnostics;
using MarketSim.Reports;
using Spectre.Console;

namespace MarketSim.Cli.Display;

/// <summary>Shows a run's progress on standard error: bars on a terminal, plain lines elsewhere.</summary>
internal sealed class ProgressDisplay(Terminal terminal)
{
    /// <summary>Plain output has a line for this many dispatch intervals.</summary>
    private const int IntervalsALine = 36;

    /// <summary>Polls until the run has ended.</summary>
    public async Task<RunProgress> Follow(Func<Task<RunProgress>> poll, TimeSpan every, CancellationToken cancellation)
    {
        if (!terminal.Interactive)
            return await Poll(Lines());

        var console = AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(terminal.Error) });
        return await console.Progress()
            .Columns(new TaskDescriptionColumn { Alignment = Justify.Left }, new ProgressBarColumn(), new PercentageColumn())
            .StartAsync(context => Poll(Bars(context)));

        async Task<RunProgress> Poll(Action<RunProgress> show)
        {
            while (true)
            {
                var began = Stopwatch.GetTimestamp();
                var progress = await poll();
                show(progress);
                if (progress.Status != RunProgress.Running)
                    return progress;

                // Counting a long run's messages takes longer, so it is done less often.
                await Task.Delay(every + TimeSpan.FromSeconds(Math.Min(1, 20 * Stopwatch.GetElapsedTime(began).TotalSeconds)), cancellation);
            }
        }
    }

    private static Action<RunProgress> Bars(ProgressContext context)
    {
        var bars = new Dictionary<string, ProgressTask>();
        return progress =>
        {
            foreach (var stage in progress.Stages)
            {
                var bar = bars.GetValueOrDefault(stage.Stage) ?? (bars[stage.Stage] = context.AddTask(stage.Stage, maxValue: stage.Total));
                bar.Value = stage.Done;
                bar.Description = Markup.Escape(Describe(stage, progress).PadRight(44));
            }
        };
    }

    private Action<RunProgress> Lines()
    {
        var shown = new Dictionary<string, int>();
        return progress =>
        {
            foreach (var stage in progress.Stages.Where(stage => stage.Stage is not ("HASP" or "FMM" or "Audit")))
            {
                var mark = stage.Stage == "RTD" && stage.Done < stage.Total ? stage.Done / IntervalsALine : stage.Done;
                if (mark > shown.GetValueOrDefault(stage.Stage))
                    terminal.Error.WriteLine(Describe(stage, progress));
                shown[stage.Stage] = mark;
            }
        };
    }

    private static string Describe(StageProgress stage, RunProgress progress) => FormattableString.Invariant($"{stage.Stage,-10} {stage.Done}/{stage.Total}")
        + (stage.Stage == "RTD" && progress.Clock is { } clock ? FormattableString.Invariant($"  {clock:MMM d HH:mm}  {progress.Price:F2} $/MWh") : "");
}
