namespace MarketSim.Services.Settlement.Charges;

/// <summary>6011 and 6013: physical and virtual awards at the day-ahead LMP.</summary>
internal static class DayAheadEnergy
{
    public static IEnumerable<EnergyLine> Lines(SettledDay day) =>
        from hour in day.Hours
        from who in day.Participants
        select EnergyLine.For(who.Resource.IsVirtual ? 6013 : 6011, hour, who, day.DayAheadMw(who, hour), day.DayAheadPrice(who.Location, hour));
}
