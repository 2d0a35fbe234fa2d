using System.CommandLine;
using MarketSim.Cli.Display;
using MarketSim.Reports;
using MarketSim.Validation;
using static System.FormattableString;

namespace MarketSim.Cli.Commands;

internal static class AuditCommand
{
    private const int MostShown = 20;

    public static Command Create(Terminal terminal)
    {
        var directory = new Argument<string>("dir") { Description = "The run's folder." };
        var command = new Command("audit", "Tests the tables as they are on disk, and rewrites audit.csv. Example: market-sim audit runs/california-2026-07-15") { directory };
        command.SetAction(parsed =>
        {
            var folder = parsed.GetRequiredValue(directory);
            using var stored = new StoredRun(folder);
            var (calendar, published) = (stored.Scenario.Calendar, new PublishedRun(folder, stored));
            List<AuditReport> reports = [.. Auditor.All(stored.Scenario, published), new(0, [.. published.Findings])];

            using var table = new AuditTable(folder, calendar);
            reports.ForEach(table.Add);
            foreach (var error in reports.SelectMany(report => report.Findings).Where(finding => finding.Severity == Severity.Error).Take(MostShown))
                terminal.Out.WriteLine(Invariant($"{error.Market.Name()} {calendar.TimeAt(error.Period.Start):yyyy-MM-dd HH:mm}, test {error.TestName()}, {error.Subject}: {error.Explanation}"));
            terminal.Json(table.Summary);
            terminal.Out.WriteLine(SummaryDisplay.Verdict(table.Summary));
            return table.Summary.Errors == 0 ? ExitCodes.Done : ExitCodes.Failed;
        });
        return command;
    }
}
