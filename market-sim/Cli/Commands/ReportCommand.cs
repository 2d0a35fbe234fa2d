using System.CommandLine;
using MarketSim.Reports;
using MarketSim.Reports.Pages;

namespace MarketSim.Cli.Commands;

internal static class ReportCommand
{
    public static Command Create(Terminal terminal)
    {
        var directory = new Argument<string>("dir") { Description = "The run's folder." };
        var command = new Command("report", "Writes report.html and metrics.csv again. Example: market-sim report runs/california-2026-07-15") { directory };
        command.SetAction(parsed =>
        {
            var folder = parsed.GetRequiredValue(directory);
            using var run = new StoredRun(folder);
            RunFolder.WriteReport(folder, new(run), ResultTables.Summarise(run.Finished(folder)), run.Catalog.Deliveries(run.Id));
            terminal.Out.WriteLine($"Wrote {Path.Combine(folder, ReportPage.FileName)}");
        });
        return command;
    }
}
