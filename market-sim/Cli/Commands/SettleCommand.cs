using System.CommandLine;
using System.ComponentModel;
using System.Diagnostics;
using System.Reflection;
using MarketSim.Cli.Display;
using MarketSim.Messaging;
using MarketSim.Reports;
using MarketSim.Scenarios;
using MarketSim.Scenarios.Input;
using MarketSim.Services.Settlement;
using MarketSim.Storage;
using MarketSim.Telemetry;
using static System.FormattableString;

namespace MarketSim.Cli.Commands;

internal static class SettleCommand
{
    public static Command Create(Terminal terminal)
    {
        var directory = new Argument<string>("dir") { Description = "The run's folder." };
        var rules = new Option<string[]>("--set") { Description = "Sets a settlement rule. May be repeated.", HelpName = "rule=value" };
        var corrections = new Option<string[]>("--corrections") { Description = "A table like events.csv, of price corrections.", HelpName = "file" };
        var command = new Command("settle", "Settles a stored run again, without clearing it again. Example: market-sim settle runs/california-2026-07-15 --set bcr_netting=all --out netted")
        {
            directory, rules, corrections,
        };
        var output = new OutputFolder(command);

        command.SetAction(parsed =>
        {
            var (clock, source) = (Stopwatch.StartNew(), parsed.GetRequiredValue(directory));
            using var original = new StoredRun(source);
            if (original.Statements.Count() < original.Scenario.Calendar.Days.Length)
                throw new InputException(source, "was not settled in full, so it cannot be settled again");
            var revised = Revise(original, new()
            {
                Rules = [.. ScenarioOptions.ParseRules(parsed.GetValue(rules))],
                Events = [.. (parsed.GetValue(corrections) ?? []).Select(path => (path, Limits.ReadFile(path)))],
            });

            terminal.Warn(revised.Warnings);
            var folder = output.Prepare(parsed, revised.Scenario, keep: source);
            Settle(folder, original, revised, clock);
            using var settled = new StoredRun(folder);
            ShowDifferences(terminal.Out, Totals(original), Totals(settled));
            terminal.Out.WriteLine($"\nTables are in {folder}");
        });
        return command;
    }

    /// <exception cref="InputException">A change would have moved the markets themselves.</exception>
    private static LoadedScenario Revise(StoredRun original, ScenarioOptions changes)
    {
        var files = original.Inputs();
        changes.ApplyTo(files);
        var revised = ScenarioReader.Read(files);
        foreach (var (name, _) in changes.Rules.Where(rule => RuleBook.All[Spelling.Term(rule.Name)].GetCustomAttribute<CategoryAttribute>()!.Category != "Settlement"))
            throw new InputException("--set", $"{name} changes how the markets clear, so it needs a new run");
        return revised.Scenario.Events.Length == original.Scenario.Events.Length ? revised
            : throw new InputException("--corrections", "may hold only price_correction events; any other needs a new run");
    }

    private static void Settle(string folder, StoredRun original, LoadedScenario revised, Stopwatch clock)
    {
        RunFolder.WriteInputs(folder, revised.Files);
        using var database = new SqliteDatabase(Path.Combine(folder, RunFolder.Store));
        var (catalog, log, run) = (new RunCatalog(database), new MessageLog(database), original.Id);
        original.Catalog.CopyTo(database, run);
        catalog.Revise(run, revised.Files.ToZip(), nameof(RunStarted), nameof(StatementIssued));

        using var span = new StepSpan("settle", null, []);
        var service = new SettlementService();
        log.Append(run, new RunStarted(0, revised.Scenario), new("cli", "settle", "", span.TraceParent, Clock.Now));
        foreach (var step in service.Steps(revised.Scenario))
        {
            var origin = new Origin(service.Name, step.Label(revised.Scenario.Calendar), step.InputList(), span.TraceParent, Clock.Now);
            log.Append(run, step.Run(new StepInputs(step, log.Of(run))), origin);
        }
        RunFolder.WriteResults(folder, catalog, log, run, () => clock.Elapsed.TotalSeconds);
    }

    private static Dictionary<(int Code, string Coordinator), decimal> Totals(StoredRun run) => run.Statements.SelectMany(day => day.Statement.Lines)
        .AggregateBy(line => (line.ChargeCode, line.Coordinator), 0m, (sum, line) => sum + line.Amount).ToDictionary();

    private static void ShowDifferences(TextWriter writer, Dictionary<(int Code, string Coordinator), decimal> before, Dictionary<(int Code, string Coordinator), decimal> after)
    {
        var keys = before.Keys.Union(after.Keys).Order().ToList();
        if (keys.TrueForAll(key => before.GetValueOrDefault(key) == after.GetValueOrDefault(key)))
        {
            writer.WriteLine("No amount changed.");
            return;
        }
        Show("Charge", keys.GroupBy(key => Invariant($"{key.Code} {ChargeCodes.Names[key.Code]}")));
        writer.WriteLine();
        Show("Coordinator", keys.GroupBy(key => key.Coordinator).OrderBy(own => own.Key, StringComparer.Ordinal));

        void Show(string heading, IEnumerable<IGrouping<string, (int, string)>> groups) => TextTable.Write(writer,
        [
            [heading, "before", "after", "change"],
            .. from own in groups
               let was = own.Sum(key => before.GetValueOrDefault(key))
               let now = own.Sum(key => after.GetValueOrDefault(key))
               where was != now
               select (string[])[own.Key, TextTable.Dollars(was), TextTable.Dollars(now), TextTable.Dollars(now - was)],
        ]);
    }
}
