using System.CommandLine;
using System.Diagnostics;
using MarketSim.Cli.Display;
using MarketSim.Cli.Hosting;

namespace MarketSim.Cli.Commands;

internal static class RunCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("run", "Runs trading days, and writes their tables. Example: market-sim run --date 2026-08-03 --out august");
        var scenario = new ScenarioArguments(command, optional: true);
        var output = new OutputFolder(command);
        var through = new Option<LastMarket?>("--through") { Description = "Stop each day after this market.", HelpName = "ifm|ruc" };
        var strategy = new Option<Strategy?>("--strategy") { Description = "How commitments are searched for.", HelpName = "tuned|plain" };
        command.Add(through);
        command.Add(strategy);

        command.SetAction(async (parsed, cancellation) =>
        {
            var clock = Stopwatch.StartNew();
            var loaded = scenario.Load(parsed, terminal, parsed.GetValue(through), ("strategy", parsed.GetValue(strategy)?.Name()));
            var folder = output.Prepare(parsed, loaded.Scenario);
            var summary = await EmbeddedRun.Start(folder, loaded, new ProgressDisplay(terminal), clock, cancellation);
            return SummaryDisplay.Show(summary, folder, terminal);
        });
        return command;
    }
}
