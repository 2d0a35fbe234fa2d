namespace MarketSim.Services.Settlement.Charges;

/// <summary>6011 and 6013: physical and virtual awards at the day-ahead LMP. Another area's base schedules are not traded.</summary>
internal static class DayAheadEnergy
{
    public static IEnumerable<EnergyLine> Lines(SettledDay day) =>
        from hour in day.Hours
        from who in day.Home
        select EnergyLine.For(who.Resource.IsVirtual ? 6013 : 6011, hour, who, 0, day.DayAheadMw(who, hour), day.DayAheadPrice(who.Location, hour), "-({1} MW day-ahead) for {2} min, at the day-ahead LMP");
}
