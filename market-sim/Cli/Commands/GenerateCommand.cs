using System.CommandLine;
using MarketSim.Scenarios;
using MarketSim.Scenarios.Importers;

namespace MarketSim.Cli.Commands;

internal static class GenerateCommand
{
    public static Command Create(Terminal terminal)
    {
        var buses = new Option<int>("--buses") { Description = "How many buses. There is a plant for every two.", DefaultValueFactory = _ => 30 };
        var seed = new Option<int>("--seed") { Description = "The same seed gives the same scenario.", DefaultValueFactory = _ => 1 };
        var days = new Option<int>("--days") { Description = "How many trading days.", DefaultValueFactory = _ => 1 };
        var output = new Option<string>("--out") { Description = "The new folder.", HelpName = "dir", Required = true };
        var command = new Command("generate", "Makes a synthetic scenario. Example: market-sim generate --buses 300 --out large") { buses, seed, days, output };
        command.SetAction(parsed =>
        {
            var folder = OutputFolder.RequireFree(parsed.GetRequiredValue(output));
            var options = new ScenarioOptions { Days = Within(days, Limits.Days), Rules = [("seed", FormattableString.Invariant($"{parsed.GetValue(seed)}"))] };
            Overrides.Fold(SyntheticGrid.Build(Within(buses, Limits.Buses), options)).WriteTo(folder);
            terminal.Out.WriteLine($"Wrote a scenario of {parsed.GetValue(buses)} buses to {folder}");

            int Within(Option<int> option, int most) => parsed.GetValue(option) is var count && count >= 1 && count <= most ? count : throw new InputException(option.Name, $"must be from 1 to {most}");
        });
        return command;
    }
}
