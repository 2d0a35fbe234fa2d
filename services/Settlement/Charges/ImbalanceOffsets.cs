namespace MarketSim.Services.Settlement.Charges;

/// <summary>What real-time energy pays beyond what it collects, by part, is charged to the measured demand of the area where it arose.</summary>
internal static class ImbalanceOffsets
{
    /// <param name="exemptions">Congestion handed back to existing rights, which the congestion offset recovers.</param>
    public static IEnumerable<StatementLine> Lines(SettledDay day, IEnumerable<EnergyLine> realTime, IEnumerable<StatementLine> exemptions)
    {
        var byHourAndArea = realTime.ToLookup(line => (line.Line.Period!.Value.Hour, line.Who.Resource.Area));
        foreach (var hour in day.Hours)
        {
            // 64770 and 67740. What an area's transfers were worth is the operator's own area's to pay or collect.
            var (lines, transfers) = (new List<StatementLine>(), 0m);
            for (var area = 0; area < day.System.Areas.Length; area++)
            {
                var (own, sold, areaDemand) = (Shortfall(byHourAndArea[(hour.Hour, area)]), TransferValue(day, area, hour), Demand.Measured(day, hour, area));
                lines.AddRange([.. Allocation.Lines(67740, hour, own.Congestion, areaDemand), .. Allocation.Lines(64770, hour, own.Energy + own.Loss - sold, areaDemand)]);
                transfers += sold;
            }

            var (home, demand) = (Shortfall(byHourAndArea[(hour.Hour, null)]), Demand.MeasuredLessRights(day, hour));
            lines.AddRange(Allocation.Lines(6774, hour, home.Congestion - exemptions.Where(line => line.Period == hour).Total(), demand));
            lines.AddRange(Allocation.Lines(6985, hour, home.Loss, demand));
            lines.AddRange(Allocation.Lines(6477, hour, home.Energy + transfers, demand));
            foreach (var line in lines)
                yield return line;
        }
    }

    /// <summary>The energy part carries the lines' rounding.</summary>
    public static (decimal Energy, decimal Congestion, decimal Loss) Shortfall(IEnumerable<EnergyLine> lines)
    {
        var congestion = -Money.Cents(lines.Sum(line => line.Part(price => price.Congestion)));
        var loss = -Money.Cents(lines.Sum(line => line.Part(price => price.Loss)));
        return (-lines.Sum(line => line.Line.Amount) - congestion - loss, congestion, loss);
    }

    /// <summary>An area's net export beyond its base schedules, at the energy price of the market that moved it.</summary>
    private static decimal TransferValue(SettledDay day, int area, Period hour) => Money.Cents((decimal)(
        from who in day.Participants
        where who.Resource.Area == area
        from slot in SettledDay.Split(hour, 5)
        select slot.Hours * ((day.FmmMw(who, slot) - day.DayAheadMw(who, slot)) * day.FmmPrice(who.Location, slot).Energy
            + (day.MeteredMw(who, slot) - day.FmmMw(who, slot)) * day.RtdPrice(who.Location, slot).Energy)).Sum());
}
