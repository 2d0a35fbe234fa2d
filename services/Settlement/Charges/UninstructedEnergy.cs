namespace MarketSim.Services.Settlement.Charges;

/// <summary>6475 and 64750: what the meters show beyond the schedules.</summary>
internal static class UninstructedEnergy
{
    /// <summary>Meter less RTD, at the RTD price. Energy from regulation is settled here.</summary>
    public static IEnumerable<EnergyLine> Supply(SettledDay day) =>
        from slot in SettledDay.Split(day.Span, 5)
        from who in InstructedEnergy.Dispatched(day)
        where day.MeteredMw(who, slot) != day.RtdMw(who, slot)
        select EnergyLine.For(
            who.IsHome ? 6475 : 64750, slot, who, day.RtdMw(who, slot), day.MeteredMw(who, slot), day.RtdPrice(who.Location, slot), "-({1} MW metered - {0} MW in RTD) for {2} min, at the RTD price");

    /// <summary>Meter less day-ahead, at the hourly real-time price.</summary>
    public static IEnumerable<EnergyLine> Load(SettledDay day) =>
        from loads in day.Participants.Where(who => who.Type == ResourceType.Load).GroupBy(who => who.Location)
        from hour in day.Hours
        let price = Prices.HourlyLoad(day, loads.Key, hour)
        from who in loads
        select EnergyLine.For(
            who.IsHome ? 6475 : 64750, hour, who, day.DayAheadMw(who, hour), day.MeteredMw(who, hour), price, "-({1} MW metered - {0} MW day-ahead) for {2} min, at the hourly real-time price");
}
