using System.CommandLine;
using MarketSim.Reports;
using MarketSim.Reports.Exports;
using MarketSim.Scenarios;

namespace MarketSim.Cli.Commands;

internal static class ExportCommand
{
    private enum Format { Oasis, Parquet, Xlsx }

    public static Command Create(Terminal terminal)
    {
        var directory = new Argument<string>("dir") { Description = "The run's folder." };
        var format = new Option<Format>("--format") { Description = "OASIS price reports, every table as Parquet, or the statement as a workbook.", HelpName = "oasis|parquet|xlsx", Required = true };
        var output = new Option<string>("--out") { Description = "The new folder.", HelpName = "dir", Required = true };
        var command = new Command("export", "Writes a run in another format. Example: market-sim export runs/california-2026-07-15 --format oasis --out oasis") { directory, format, output };
        command.SetAction(async (parsed, cancellation) =>
        {
            var (source, folder) = (parsed.GetRequiredValue(directory), OutputFolder.RequireFree(parsed.GetRequiredValue(output)));
            using var run = new StoredRun(source);
            if (parsed.GetValue(format) == Format.Xlsx && !run.Statements.Any())
                throw new InputException(source, "has no statement, because its run did not reach settlement");

            run.Finished(source);
            Directory.CreateDirectory(folder);
            if (parsed.GetValue(format) == Format.Oasis)
                new OasisExport(folder, run.Scenario, run).Write();
            else if (parsed.GetValue(format) == Format.Xlsx)
                StatementWorkbook.Write(Path.Combine(folder, "statement.xlsx"), run);
            else
                await ParquetExport.Write(source, folder, cancellation);
            terminal.Out.WriteLine($"Wrote {string.Join(", ", Directory.GetFiles(folder).Select(Path.GetFileName).Order(StringComparer.Ordinal))} to {folder}");
        });
        return command;
    }
}
