namespace MarketSim.Services.Settlement.Charges;

/// <summary>6014: after an upward price correction, a buyer pays no more than it bid for any MW. 6015: measured demand pays the difference.</summary>
internal static class MakeWhole
{
    public static IEnumerable<StatementLine> Lines(SettledDay day)
    {
        if (day.Scenario.Corrections.Length == 0)
            return [];
        StatementLine[] paid =
        [
            .. from hour in day.Hours
               from who in day.Home
               where who.Resource.IsDemand
               select Line(day, day.Ifm, who, hour, 0, -day.DayAheadMw(who, hour)),
            .. from quarter in SettledDay.Split(day.Span, 15)
               from who in day.Home
               where who.Type == ResourceType.Export
               let market = day.Rules.IntertieSettlement == IntertieSettlement.Hasp && !who.Resource.QuarterHourly ? day.Hasp(quarter) : day.Fmm(quarter)
               select Line(day, market, who, quarter, -day.DayAheadMw(who, quarter), -day.FmmMw(who, quarter)),
        ];
        return [.. paid, .. Allocation.Lines(6015, null, -paid.Total(), Demand.Measured(day, day.Span))];
    }

    private static StatementLine Line(SettledDay day, MarketResult market, Participant who, Period period, double fromMw, double toMw)
    {
        var (cleared, corrected) = (market.At(period.Start).PriceAt(who.Location).Lmp, day.Price(market, who.Location, period).Lmp);
        var steps = market.OfferAt(who.Index, period.Start)[Product.Energy].Where(step => corrected > cleared && step.Price < corrected).ToList();
        var mw = steps.Sum(step => step.MwBetween(fromMw, toMw));
        return Money.Line(6014, period, who, -mw * period.Hours, mw == 0 ? 0 : steps.Sum(step => step.MwBetween(fromMw, toMw) * (corrected - step.Price!.Value)) / mw)
            .Because("-({0} MW cleared on steps priced below the corrected LMP of {1}) for {2} min, at their mean gap to it", mw, corrected, period.Minutes);
    }
}
