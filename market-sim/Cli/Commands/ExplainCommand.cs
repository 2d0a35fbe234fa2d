using System.CommandLine;
using MarketSim.Reports;
using MarketSim.Scenarios;
using MarketSim.Scenarios.Input;
using MarketSim.Validation;

namespace MarketSim.Cli.Commands;

internal static class ExplainCommand
{
    public static Command Create(Terminal terminal)
    {
        var directory = new Argument<string>("dir") { Description = "The run's folder." };
        var market = new Option<Market?>("--market") { Description = "By default the last that ran.", HelpName = "mpm|ifm|ruc|hasp|fmm|rtd" };
        var at = new Option<string>("--at") { Description = "A time, such as 17:25 or 2020-07-07T17:25. By default, when load's price peaked.", HelpName = "time" };
        var location = new Option<string>("--location") { Description = "A bus, an aggregate or a resource. By default, where the price was highest.", HelpName = "name" };
        var command = new Command("explain", "Says why a price is what it is. Example: market-sim explain runs/california-2026-07-15 --market rtd --at 18:50 --location SOUTH_LAP")
        {
            directory, market, at, location,
        };

        command.SetAction(parsed =>
        {
            using var run = new StoredRun(parsed.GetRequiredValue(directory));
            var (scenario, calendar) = (run.Scenario, run.Scenario.Calendar);
            var chosen = parsed.GetValue(market) ?? (scenario.Through == LastMarket.Rtd ? Market.Rtd : Market.Ifm);
            var minute = parsed.GetValue(at) is { } time ? StoredRun.MinuteOf(scenario, time) : Peak(run, chosen);
            var result = run.ResultAt(chosen, calendar, minute) ?? throw new InputException("--market", $"this run has no {chosen.Name()} result for {calendar.Time(minute)}");
            var place = parsed.GetValue(location) is { } name ? Find(scenario.System, name)
                : Enumerable.Range(0, scenario.System.Locations.Length).MaxBy(i => result.At(minute).PriceAt(i).Lmp);
            var lines = new PriceExplanation(scenario, result, minute).At(place).ToList();
            terminal.Json(new { Location = scenario.System.Locations[place].Name, Price = result.At(minute).PriceAt(place), Lines = lines });
            foreach (var (i, line) in lines.Index())
                terminal.Out.WriteLine(i == 0 ? line : $"  {line}");
        });
        return command;
    }

    private static int Peak(StoredRun run, Market market) => (
        from day in run.Scenario.Calendar.Days
        from result in run.ResultsOf(market, run.Scenario.Calendar, day)
        from t in result.Case.Binding
        select (result.Case.Periods[t].Start, Price: Summariser.LoadPrice(run.Scenario, result, t))).DefaultIfEmpty().MaxBy(interval => interval.Price).Start;

    private static int Find(PowerSystem system, string name) =>
        Array.FindIndex(system.Locations, each => each.Name.Equals(name, StringComparison.OrdinalIgnoreCase)) is >= 0 and var index ? index
        : Array.Find(system.Resources, each => each.Name.Equals(name, StringComparison.OrdinalIgnoreCase))?.Location
            ?? throw new InputException("--location", $"{name} is not a bus, an aggregate or a resource{Spelling.Hint(name, system.Locations.Select(each => each.Name))}");
}
