namespace MarketSim.Reports;

/// <summary>The tables of what lay around the markets: price corrections, online capacity, and the other balancing areas.</summary>
internal sealed class OperationTables(string? folder, Scenario scenario) : IDisposable
{
    private const string Interval = Stamps.IntervalColumns;

    private readonly PowerSystem system = scenario.System;
    private readonly CsvFile corrections = new(folder, "price_corrections", $"{Interval},location,cleared_lmp,corrected_lmp");
    private readonly CsvFile online = new(folder, "online_capacity", $"{Interval},region,required_mw,shortage_mw");
    private readonly CsvFile transfers = new(folder, "transfers", $"{Interval},area,net_export_mw");
    private readonly CsvFile sufficiency = new(folder, "sufficiency", $"{Interval},area,test,needed_mw,available_mw,passed");

    public void Add(MarketResult result)
    {
        foreach (var t in result.Case.Binding)
        {
            var (when, interval) = (scenario.Calendar.Interval(result.Market.Name(), result.Case.Periods[t]), result.Intervals[t]);
            for (var i = 0; i < system.Locations.Length && scenario.Corrections.Length > 0; i++)
            {
                if (scenario.PublishedPrice(result, t, i).Lmp is var lmp && lmp != interval.PriceAt(i).Lmp)
                    corrections.Cells(when).Text(system.Locations[i].Name).Number(interval.PriceAt(i).Lmp).Number(lmp).End();
            }
            foreach (var row in interval.OnlineCapacity)
                online.Cells(when).Text(system.Regions[row.Region].Name).Number(row.RequiredMw).Number(row.ShortageMw).End();
            foreach (var (index, area) in system.Areas.Index())
                transfers.Cells(when).Text(area.Name).Number(system.Resources.Select((resource, r) => resource.Area == index ? result.Schedules[r].Mw[t] : 0).Sum()).End();
        }
        foreach (var test in result.Case.Sufficiency)
        {
            sufficiency.Cells(scenario.Calendar.Interval(result.Market.Name(), new(result.Case.Periods[result.Case.FirstBinding].Start, 60)))
                .Text(system.Areas[test.Area].Name).Cells(test.Test.Name()).Number(test.NeededMw).Number(test.AvailableMw).Cells(test.Passed ? "yes" : "no").End();
        }
    }

    public void Dispose()
    {
        foreach (var table in (CsvFile[])[corrections, online, transfers, sufficiency])
            table.Dispose();
    }
}
