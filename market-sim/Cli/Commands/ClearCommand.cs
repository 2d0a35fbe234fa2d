using System.CommandLine;
using System.Diagnostics;
using MarketSim.Clearing;
using MarketSim.Clearing.Cases;
using MarketSim.Cli.Display;
using MarketSim.Reports;
using MarketSim.Storage;
using MarketSim.Telemetry;
using MarketSim.Validation;

namespace MarketSim.Cli.Commands;

internal static class ClearCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("clear", "Clears one day-ahead auction over the input's whole horizon, with no bus and no mitigation. Example: market-sim clear case118.m --out opf");
        var input = new ScenarioArguments(command, "input") { AsPublished = true };
        var output = new OutputFolder(command);
        var gap = new Option<string>("--gap") { Description = "The relative gap to prove, such as 0.001." };
        var strategy = new Option<Strategy?>("--strategy") { Description = "How the commitment is searched for.", HelpName = "tuned|plain" };
        var model = new Option<string>("--write-model") { Description = "Also save the whole model as an MPS file: by default model.mps in the run's folder.", HelpName = "file", Arity = ArgumentArity.ZeroOrOne };
        command.Add(gap);
        command.Add(strategy);
        command.Add(model);

        command.SetAction((parsed, cancellation) => Task.Run(() =>
        {
            var clock = Stopwatch.StartNew();
            _ = Task.Run(Payloads.Prepare, cancellation);
            var loaded = input.Load(parsed, terminal, LastMarket.Ifm, ("mip_gap", parsed.GetValue(gap)), ("strategy", parsed.GetValue(strategy)?.Name()));
            var (scenario, folder) = (loaded.Scenario, output.Prepare(parsed, loaded.Scenario));
            var posed = DayAheadCase.Build(scenario, loaded.Bids.DayAhead);
            if (parsed.GetResult(model) is not null)
                MarketClearing.WriteModel(scenario.System, scenario.Rules, posed, parsed.GetValue(model) ?? Path.Combine(folder, "model.mps"));
            var result = MarketClearing.Clear(scenario.System, scenario.Rules, posed);

            // The result is stored as a run's would be, so that audit and explain read it alike.
            RunFolder.WriteInputs(folder, loaded.Files);
            using var database = new SqliteDatabase(Path.Combine(folder, RunFolder.Store));
            using var span = new StepSpan("clear", null, []);
            var (catalog, log) = (new RunCatalog(database), new MessageLog(database));
            var run = catalog.Create(scenario.Name, loaded.Files.ToZip());
            void Store(IMarketMessage message) => log.Append(run, message, new("cli", "clear", "", span.TraceParent, Clock.Now));
            Store(new RunStarted(0, scenario));
            Store(new DayAheadCleared(0, result));
            Store(new DayAheadAudited(0, Auditor.DayAhead(scenario, 0, log.Of(run))));
            Store(new RunEnded(0, RunOutcome.Completed));
            return SummaryDisplay.Show(RunFolder.WriteResults(folder, catalog, log, run, () => clock.Elapsed.TotalSeconds), folder, terminal);
        }, cancellation).WaitAsync(cancellation));
        return command;
    }
}
