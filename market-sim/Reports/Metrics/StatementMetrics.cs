namespace MarketSim.Reports.Metrics;

/// <summary>The metrics that are read off a day's statement.</summary>
internal static class StatementMetrics
{
    /// <summary>The sign is -1 for a metric that counts payments.</summary>
    private static readonly (Metric Metric, int Sign, int[] Codes)[] Totals =
    [
        (Metric.CrrPayments, -1, [6700, 6701, 6703, 6798]), (Metric.RightExemptions, -1, [6788, 6789]), (Metric.LossSurplus, -1, [6947]), (Metric.RucCost, -1, [6800]),
        (Metric.VirtualProfit, -1, [6013, 6473]), (Metric.FlexPayments, -1, [7070, 7071, 7081]), (Metric.Offsets, 1, [6477, 6774, 6985]), (Metric.Uplift, -1, [6620, 6630, 66200]),
        (Metric.MakeWhole, -1, [6014]), (Metric.AvailabilityCharges, 1, [8830, 8831]), (Metric.ExceptionalCost, -1, [6482, 6488]),
        (Metric.AreaCharges, 1, [64600, 64700, 64750, 64770, 66200, 66780, 67740]),
    ];

    public static void Add(MetricBook book, PowerSystem system, TradingDay day, Statement statement, IReadOnlyDictionary<int, double> loadMwhByHour)
    {
        var (byCode, allDay) = (statement.Lines.ToLookup(line => line.ChargeCode), new Period(day.Span.Start, 24 * 60));
        foreach (var (metric, sign, codes) in Totals)
        {
            foreach (var line in codes.SelectMany(code => byCode[code]))
                book.Add(metric, $"charge={ChargeCodes.Names[line.ChargeCode]}", line.Period ?? allDay, sign * (double)line.Amount);
        }

        var obligations = ((int[])[6194, 6294, 6594, 6694]).SelectMany(code => byCode[code]).Where(line => line.Resource.Length == 0).ToLookup(line => line.Period!.Value.Hour, line => (double)line.Amount);
        foreach (var (hour, mwh) in loadMwhByHour)
            book.Add(Metric.ReserveCostToLoad, "", new(hour * 60, 60), obligations[hour].Sum() / mwh, mwh);

        var paid = byCode[6620].Concat(byCode[6630]).Concat(byCode[66200]).ToLookup(line => line.Resource, line => -(double)line.Amount);
        foreach (var unit in system.Resources.Where(unit => paid.Contains(unit.Name)))
            book.Add(Metric.UpliftByArea, $"area={system.Buses[system.Locations[unit.Location].Buses[0].Bus].Area ?? "system"}", allDay, paid[unit.Name].Sum());
        foreach (var entry in statement.CostRecovery.Where(entry => entry.Part != CostPart.Revenue && paid.Contains(system.Resources[entry.Resource].Name)))
            book.Add(Metric.RecoveredCosts, $"market={entry.Market.Name()};part={entry.Part.Name()}", allDay, (double)entry.Amount);
        foreach (var volume in statement.ExceptionalDispatch)
            book.Add(Metric.ExceptionalVolume, $"reason={volume.Reason}", allDay, volume.Mwh);
    }
}
