using System.CommandLine;
using MarketSim.Reports;
using MarketSim.Scenarios;
using MarketSim.Scenarios.Input;
using static System.FormattableString;
using static MarketSim.Cli.Display.TextTable;

namespace MarketSim.Cli.Commands;

internal static class StatementCommand
{
    public static Command Create(Terminal terminal)
    {
        var directory = new Argument<string>("dir") { Description = "The run's folder." };
        var coordinator = new Option<string>("--coordinator") { Description = "Whose statement. By default, everyone's together.", HelpName = "name" };
        var code = new Option<int?>("--code") { Description = "Show each line of this charge, with its formula." };
        var resource = new Option<string>("--resource") { Description = "Only this resource, CRR or right.", HelpName = "name" };
        var at = new Option<string>("--at") { Description = "Only the lines that cover this time.", HelpName = "time" };
        var command = new Command("statement", "Prints a statement by charge, or the working of its lines. Example: market-sim statement runs/california-2026-07-15 --coordinator Lagoon_Power --code 6460")
        {
            directory, coordinator, code, resource, at,
        };

        command.SetAction(parsed =>
        {
            using var run = new StoredRun(parsed.GetRequiredValue(directory));
            var days = run.Statements.ToList();
            if (days.Count == 0)
                throw new InputException(parsed.GetRequiredValue(directory), "has no statement, because its run did not reach settlement");
            if (parsed.GetValue(code) is { } asked && !ChargeCodes.Names.ContainsKey(asked))
                throw new InputException("--code", Invariant($"there is no charge code {asked}"));

            var lines = days.SelectMany(day => day.Statement.Lines.Select(line => (day.Day, Line: line))).ToList();
            lines = Only(lines, line => line.Coordinator, parsed.GetValue(coordinator), "--coordinator");
            lines = Only(lines, line => line.Resource, parsed.GetValue(resource), "--resource");
            if (parsed.GetValue(at) is { } time && StoredRun.MinuteOf(run.Scenario, time) is var minute)
                lines.RemoveAll(each => (each.Line.Period ?? each.Day.Span) is var span && (minute < span.Start || minute >= span.End));

            terminal.Json(lines.Where(each => (parsed.GetValue(code) ?? each.Line.ChargeCode) == each.Line.ChargeCode).GroupBy(each => (each.Line.Coordinator, each.Line.ChargeCode))
                .Select(own => new { own.Key.Coordinator, own.Key.ChargeCode, Amount = own.Sum(each => each.Line.Amount) }));
            if (parsed.GetValue(code) is { } chosen)
                Working(terminal.Out, run, chosen, lines.FindAll(each => each.Line.ChargeCode == chosen));
            else
                ByCharge(terminal.Out, parsed.GetValue(resource) ?? parsed.GetValue(coordinator) ?? "All coordinators", lines.ConvertAll(each => each.Line), days);
        });
        return command;
    }

    private static List<(TradingDay Day, StatementLine Line)> Only(List<(TradingDay Day, StatementLine Line)> lines, Func<StatementLine, string> name, string? wanted, string option) =>
        wanted is null ? lines : lines.FindAll(each => name(each.Line).Equals(wanted, StringComparison.OrdinalIgnoreCase)) is { Count: > 0 } found ? found
        : throw new InputException(option, $"no line is for {wanted}{Spelling.Hint(wanted, lines.Select(each => name(each.Line)).Where(known => known.Length > 0).Distinct())}");

    private static void ByCharge(TextWriter writer, string whose, List<StatementLine> lines, List<(TradingDay Day, Statement Statement)> days)
    {
        writer.WriteLine($"{whose}, {Stamps.Day(days[0].Day.Date)}{(days.Count > 1 ? $" to {Stamps.Day(days[^1].Day.Date)}" : "")}. A charge is positive, and a payment negative.\n");
        Write(writer,
        [
            ["Code", "Charge", "lines", "amount"],
            .. lines.GroupBy(line => line.ChargeCode).OrderBy(charge => charge.Key)
                .Select(charge => (string[])[Invariant($"{charge.Key}"), ChargeCodes.Names[charge.Key], Invariant($"{charge.Count():N0}"), Dollars(charge.Sum(line => line.Amount))]),
            ["", "Total", Invariant($"{lines.Count:N0}"), Dollars(lines.Sum(line => line.Amount))],
        ], leftColumns: 2);

        writer.WriteLine("\nWhere the market's real-time offsets came from:\n");
        Write(writer,
        [
            ["Day", "HASP against real time", "hourly load pricing", "uninstructed energy", "changed network", "losses and shortage"],
            .. from day in days
               let offsets = day.Statement.Offsets
               select (string[])[Stamps.Day(day.Day.Date), .. new[] { offsets.HaspAgainstRealTime, offsets.HourlyLoadPricing, offsets.UninstructedEnergy, offsets.ChangedNetwork, offsets.LossesAndShortage }.Select(Dollars)],
        ]);
    }

    private static void Working(TextWriter writer, StoredRun run, int code, List<(TradingDay Day, StatementLine Line)> lines)
    {
        writer.WriteLine(Invariant($"{code} {ChargeCodes.Names[code]}: {Dollars(lines.Sum(each => each.Line.Amount))} in {lines.Count:N0} {(lines.Count == 1 ? "line" : "lines")}"));
        foreach (var (day, line) in lines)
        {
            var when = line.Period is { } period ? Invariant($"{run.Scenario.Calendar.TimeAt(period.Start):yyyy-MM-dd HH:mm}") : Stamps.Day(day.Date);
            writer.WriteLine(Invariant($"\n{when} {line.Coordinator} {line.Resource}").TrimEnd());
            writer.WriteLine($"  {line.Working()}");
            writer.WriteLine(Invariant($"  = {line.Quantity:0.######} x {line.Price:0.#########} = {Dollars(line.Amount)}"));
            if (code is not (6620 or 6630 or 66200))
                continue;
            var entries = run.Get<StatementIssued>(run.Scenario.Calendar.DayAt(day.Span.Start)).Statement.CostRecovery.Where(entry => run.Scenario.System.Resources[entry.Resource].Name == line.Resource);
            Write(writer, entries.Select(entry => (string[])["", entry.Market.Name(), entry.Part.Name(), Dollars(entry.Amount)]), leftColumns: 3);
        }
    }
}
