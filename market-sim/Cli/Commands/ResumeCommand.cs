using System.CommandLine;
using System.Diagnostics;
using MarketSim.Cli.Display;
using MarketSim.Cli.Hosting;
using MarketSim.Reports;
using MarketSim.Scenarios;

namespace MarketSim.Cli.Commands;

internal static class ResumeCommand
{
    public static Command Create(Terminal terminal)
    {
        var directory = new Argument<string>("dir") { Description = "The run's folder." };
        var command = new Command("resume", "Finishes a run that was interrupted. Example: market-sim resume runs/california-2026-07-15") { directory };
        command.SetAction(async (parsed, cancellation) =>
        {
            var (folder, clock) = (parsed.GetRequiredValue(directory), Stopwatch.StartNew());
            if (!File.Exists(Path.Combine(folder, RunFolder.Store)) && !Directory.Exists(Path.Combine(folder, RunFolder.Inputs)))
                throw new InputException(folder, "holds no run to resume");
            return SummaryDisplay.Show(await new EmbeddedRun(folder, new(terminal), clock).Resume(cancellation), folder, terminal);
        });
        return command;
    }
}
