using System.CommandLine;
using MarketSim.Cli.Display;
using MarketSim.Reports;
using MarketSim.Reports.Studies;
using static System.FormattableString;

namespace MarketSim.Cli.Commands;

internal static class CompareCommand
{
    public static Command Create(Terminal terminal)
    {
        var directories = new Argument<string[]>("dir") { Description = "Run folders, or OASIS price files. The first is the reference run.", Arity = new(2, 1000) };
        var output = new Option<string>("--out") { Description = "A new folder for the comparison's tables and report.", HelpName = "dir" };
        var command = new Command("compare", "Sets runs side by side, and shows who gains. Example: market-sim compare base unmitigated") { directories, output };
        command.SetAction(parsed =>
        {
            var (folders, folder) = (parsed.GetRequiredValue(directories), parsed.GetValue(output) is { } path ? OutputFolder.RequireFree(path) : null);
            terminal.Json(Show(terminal, folders, Array.ConvertAll(folders, each => Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(each)))), folder));
        });
        return command;
    }

    public static Comparison Show(Terminal terminal, string[] folders, string[] names, string? output)
    {
        using var reference = new StoredRun(folders[0]);
        var comparison = folders.Where(File.Exists).Aggregate(
            Comparison.Of(reference, [.. names.Where((_, i) => !File.Exists(folders[i]))], Opened([.. folders.Where(folder => !File.Exists(folder))])),
            (soFar, path) => soFar.WithOasis(path, reference.Scenario.Calendar));
        names = comparison.Runs;
        Table("", comparison.Measures, withUnit: true);
        Table("Profit at true cost, $", comparison.Profits, withUnit: false);
        foreach (var (name, note) in names.Zip(comparison.Notes).Skip(1))
            terminal.Out.WriteLine($"{name}: {note}");
        if (output is not null)
        {
            comparison.WriteTo(Directory.CreateDirectory(output).FullName);
            terminal.Out.WriteLine($"\nThe comparison is in {output}");
        }
        return comparison with { Prices = [] };

        // Later runs are shown as their change from the first.
        void Table(string heading, ComparedRow[] rows, bool withUnit)
        {
            if (rows.Length == 0)
                return;
            TextTable.Write(terminal.Out, [
                [heading, .. names],
                .. rows.Select(row => (string[])[withUnit ? $"{row.Name}, {row.Unit}" : row.Name, .. row.Values.Select((value, i) =>
                    i == 0 || row.Values[0] is null ? Invariant($"{value:N2}") : Invariant($"{value - row.Values[0]:+#,0.00;-#,0.00;0}"))]),
            ]);
            terminal.Out.WriteLine();
        }
    }

    private static IEnumerable<IMessages> Opened(string[] folders)
    {
        foreach (var folder in folders)
        {
            using var run = new StoredRun(folder);
            yield return run;
        }
    }
}
