namespace MarketSim.Reports;

/// <summary>The statement, and the working behind its bid cost recovery, offsets, exceptional dispatch and CRR account.</summary>
internal sealed class StatementTables(string? folder, Scenario scenario) : IDisposable
{
    private readonly CsvFile lines = new(folder, "statement", "trading_day,hour,interval_start,coordinator,resource,charge_code,charge_name,quantity,price,amount");
    private readonly CsvFile recovery = new(folder, "cost_recovery", "trading_day,resource,market,part,amount");
    private readonly CsvFile offsets = new(folder, "offset_sources", "trading_day,hasp_against_real_time,hourly_load_pricing,uninstructed_energy,changed_network,losses_and_shortage");
    private readonly CsvFile exceptional = new(folder, "exceptional_dispatch", "trading_day,resource,reason,mwh");
    private readonly CsvFile months = new(folder, "crr_months", "trading_day,notional,deficit,settlement_rule,paid_to_holders,surplus,auction_revenue,daily_account,net_of_auctions,to_demand");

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
        foreach (var volume in statement.ExceptionalDispatch)
            exceptional.Cells(date).Text(scenario.System.Resources[volume.Resource].Name).Text(volume.Reason).Number(volume.Mwh).End();

        var sources = statement.Offsets;
        offsets.Cells(date).Dollars(sources.HaspAgainstRealTime).Dollars(sources.HourlyLoadPricing).Dollars(sources.UninstructedEnergy).Dollars(sources.ChangedNetwork).Dollars(sources.LossesAndShortage).End();
        if (statement.CrrMonth is { } month)
        {
            months.Cells(date).Dollars(month.Notional).Dollars(month.Deficit).Dollars(month.SettlementRule).Dollars(month.PaidToHolders).Dollars(month.Surplus)
                .Dollars(month.AuctionRevenue).Dollars(month.DailyAccount).Dollars(month.NetOfAuctions).Dollars(month.ToDemand).End();
        }
    }

    public void Dispose()
    {
        foreach (var table in (CsvFile[])[lines, recovery, offsets, exceptional, months])
            table.Dispose();
    }
}
