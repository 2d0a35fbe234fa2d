namespace MarketSim.Services.Settlement;

/// <summary>
/// Why real time did not break even. Were every change between markets settled at its own interval's price, energy would net
/// out but for congestion and losses. Each way in which settlement departs from that is one source.
/// </summary>
internal static class OffsetAnalysis
{
    public static OffsetSources Of(SettledDay day, IEnumerable<EnergyLine> realTime, IEnumerable<StatementLine> exemptions)
    {
        double hasp = 0, hourly = 0, uninstructed = 0, congestion = 0, rest = 0;
        foreach (var slot in SettledDay.Split(day.Span, 5))
        {
            foreach (var who in day.Participants)
            {
                var (fmmMwh, rtdMwh) = ((day.FmmMw(who, slot) - day.DayAheadMw(who, slot)) * slot.Hours, (day.RtdMw(who, slot) - day.FmmMw(who, slot)) * slot.Hours);
                if (fmmMwh == 0 && rtdMwh == 0)
                    continue;
                var (fmm, rtd) = (day.FmmPrice(who.Location, slot), day.RtdPrice(who.Location, slot));
                congestion += fmmMwh * fmm.Congestion + rtdMwh * rtd.Congestion;
                rest += fmmMwh * (fmm.Energy + fmm.Loss) + rtdMwh * (rtd.Energy + rtd.Loss);
                hourly -= who.Type == ResourceType.Load ? fmmMwh * fmm.Lmp + rtdMwh * rtd.Lmp : 0;
            }
        }

        foreach (var (who, line, price) in realTime)
        {
            var period = line.Period!.Value;
            if (line.ChargeCode is 6460 or 64600)
                hasp -= (double)line.Quantity * (price.Lmp - day.FmmPrice(who.Location, period).Lmp);
            else if (line.ChargeCode is 6474 or 6475 or 64750)
                uninstructed -= (double)line.Amount;
        }

        // A load's line holds both its forecast's change and its own deviation from that forecast.
        foreach (var (who, hour) in day.Participants.Where(who => who.Type == ResourceType.Load).SelectMany(who => day.Hours.Select(hour => (who, hour))))
        {
            var forecast = (SettledDay.Split(hour, 5).Average(slot => day.RtdMw(who, slot)) - day.DayAheadMw(who, hour)) * Prices.HourlyLoad(day, who.Location, hour).Lmp;
            (hourly, uninstructed) = (hourly + forecast, uninstructed - forecast);
        }
        return new(Cents(hasp), Cents(hourly), Cents(uninstructed), Cents(congestion) - exemptions.Total(), Cents(rest));

        static decimal Cents(double dollars) => Money.Cents((decimal)dollars);
    }
}
