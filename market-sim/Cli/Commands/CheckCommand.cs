using System.CommandLine;

namespace MarketSim.Cli.Commands;

internal static class CheckCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("check", "Lists every error in a scenario, without running it. Example: market-sim check my-scenario --bids new-bids.csv");
        var arguments = new ScenarioArguments(command, optional: true);
        command.SetAction(parsed =>
        {
            var (scenario, _, _, warnings) = arguments.Load(parsed, terminal);
            terminal.Json(new { Errors = Array.Empty<object>(), Warnings = warnings, scenario.Name, Hours = scenario.Calendar.Hours.Length, Buses = scenario.System.Buses.Length, Resources = scenario.System.Resources.Length });
            var (system, calendar) = (scenario.System, scenario.Calendar);
            var kinds = system.Resources.CountBy(resource => resource.Type).OrderBy(kind => kind.Key).Select(kind => $"{kind.Value} {kind.Key.Name()}");
            terminal.Out.WriteLine(FormattableString.Invariant($"{scenario.Name} is valid: {calendar.Hours.Length} hours from {calendar.Days[0].Date:yyyy-MM-dd} ({calendar.TimeZone})"));
            terminal.Out.WriteLine($"  buses: {system.Buses.Length}, branches: {system.Branches.Length}, DC lines: {system.DcLines.Length}, events: {scenario.Events.Length}");
            terminal.Out.WriteLine($"  resources: {string.Join(", ", kinds)}");
        });
        return command;
    }
}
