namespace MarketSim.Services.Settlement.Charges;

/// <summary>6473: a virtual award is reversed at the mean of the hour's FMM prices.</summary>
internal static class VirtualBuyBack
{
    public static IEnumerable<EnergyLine> Lines(SettledDay day) =>
        from hour in day.Hours
        from who in day.Participants
        where who.Resource.IsVirtual
        select EnergyLine.For(
            6473, hour, who, day.DayAheadMw(who, hour), 0, Prices.Mean(SettledDay.Split(hour, 15).Select(quarter => day.FmmPrice(who.Location, quarter))),
            "{0} MW day-ahead for {2} min, at the mean of the hour's FMM prices");
}
