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
        var remote = new Option<string>("--remote") { Description = "Run on the deployment whose portal is at this address.", HelpName = "url" };
        command.Add(remote);
        command.Add(through);
        command.Add(strategy);

        command.SetAction(async (parsed, cancellation) =>
        {
            var clock = Stopwatch.StartNew();
            _ = Task.Run(Storage.Payloads.Prepare, cancellation);
            var loaded = scenario.Load(parsed, terminal, parsed.GetValue(through), ("strategy", parsed.GetValue(strategy)?.Name()));
            using var deployment = parsed.GetValue(remote) is { } address ? new RemoteRun(address) : null;
            var (folder, display) = (output.Prepare(parsed, loaded.Scenario), new ProgressDisplay(terminal));
            var summary = await (deployment?.Run(folder, loaded, display, clock, cancellation) ?? new EmbeddedRun(folder, display, clock).Start(loaded, cancellation));
            return SummaryDisplay.Show(summary, folder, terminal);
        });
        return command;
    }
}
