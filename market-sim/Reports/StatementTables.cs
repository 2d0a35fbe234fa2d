namespace MarketSim.Reports;

/// <summary>The statement, and the working behind its bid cost recovery.</summary>
internal sealed class StatementTables(string folder, Scenario scenario) : IDisposable
{
    private readonly CsvFile lines = new(folder, "statement", "trading_day,hour,interval_start,coordinator,resource,charge_code,charge_name,quantity,price,amount");
    private readonly CsvFile recovery = new(folder, "cost_recovery", "trading_day,resource,market,part,amount");

    public void Add(TradingDay day, Statement statement)
    {
        var (date, calendar) = (Stamps.Day(day.Date), scenario.Calendar);
        foreach (var line in statement.Lines)
        {
            lines.Cells(date);
            _ = line.Period is { } period ? lines.Number(calendar.Hours[period.Hour].Number).Cells(calendar.Time(period.Start)) : lines.Cells(",");
            lines.Text(line.Coordinator).Text(line.Resource).Number(line.ChargeCode).Text(ChargeCodes.Names[line.ChargeCode])
                .Number(line.Quantity).Number(line.Price).Dollars(line.Amount).End();
        }
        foreach (var entry in statement.CostRecovery)
            recovery.Cells(date).Text(scenario.System.Resources[entry.Resource].Name).Cells(entry.Market.Name()).Cells(entry.Part.Name()).Dollars(entry.Amount).End();
    }

    public void Dispose()
    {
        lines.Dispose();
        recovery.Dispose();
    }
}
