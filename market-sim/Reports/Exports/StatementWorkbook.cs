using MiniExcelLibs;
using MiniExcelLibs.OpenXml;

namespace MarketSim.Reports.Exports;

/// <summary>The statement as a workbook: totals by coordinator and charge, and a sheet of lines for each day. Names are text cells, never formulas.</summary>
internal static class StatementWorkbook
{
    private const int MostRows = 1_000_000;

    public static void Write(string path, StoredRun run)
    {
        var totals = run.Statements.SelectMany(day => day.Statement.Lines).AggregateBy(line => (line.Coordinator, line.ChargeCode), 0m, (sum, line) => sum + line.Amount);
        var sheets = new Dictionary<string, object>
        {
            ["totals"] = totals.OrderBy(total => total.Key.Coordinator, StringComparer.Ordinal).ThenBy(total => total.Key.ChargeCode)
                .Select(total => new { coordinator = total.Key.Coordinator, charge_code = total.Key.ChargeCode, charge_name = ChargeCodes.Names[total.Key.ChargeCode], amount = total.Value }).ToList(),
        };
        foreach (var (day, part, lines) in run.Statements.SelectMany(day => day.Statement.Lines.Chunk(MostRows).Select((lines, part) => (day.Day, part, lines))))
        {
            sheets[part == 0 ? Stamps.Day(day.Date) : FormattableString.Invariant($"{Stamps.Day(day.Date)} ({part + 1})")] = lines.Select(line => new
            {
                interval_start = line.Period is { } period ? run.Scenario.Calendar.Time(period.Start) : "",
                coordinator = line.Coordinator,
                resource = line.Resource,
                charge_code = line.ChargeCode,
                quantity = line.Quantity,
                price = line.Price,
                amount = line.Amount,
                working = line.Working(),
            });
        }
        MiniExcel.SaveAs(path, sheets, configuration: new OpenXmlConfiguration());
    }
}
