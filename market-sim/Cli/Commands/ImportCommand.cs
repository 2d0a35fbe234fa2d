using System.CommandLine;
using MarketSim.Scenarios;

namespace MarketSim.Cli.Commands;

internal static class ImportCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("import", "Writes a bundled scenario, or another format, as a scenario folder. Example: market-sim import california --out my-scenario");
        var source = new ScenarioArguments(command, "source");
        var output = new Option<string>("--out") { Description = "The new folder.", HelpName = "dir", Required = true };
        command.Add(output);
        command.SetAction(parsed =>
        {
            var folder = OutputFolder.RequireFree(parsed.GetRequiredValue(output));
            var files = Overrides.Fold(source.Load(parsed, terminal).Files);
            files.WriteTo(folder);
            terminal.Out.WriteLine($"Wrote {string.Join(", ", files.Names)} to {folder}");
        });
        return command;
    }
}
