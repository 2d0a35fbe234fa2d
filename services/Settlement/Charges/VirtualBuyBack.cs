namespace MarketSim.Services.Settlement.Charges;

/// <summary>6473: a virtual award is reversed at the mean of the hour's FMM prices.</summary>
internal static class VirtualBuyBack
{
    public static IEnumerable<EnergyLine> Lines(SettledDay day) =>
        from hour in day.Hours
        from who in day.Participants
        where who.Resource.IsVirtual
        select EnergyLine.For(6473, hour, who, -day.DayAheadMw(who, hour), Prices.Mean(SettledDay.Split(hour, 15).Select(quarter => day.FmmPrice(who.Location, quarter))));
}
