namespace MarketSim.Services.Settlement.Charges;

/// <summary>Each real-time market settles its change from the market before. In another area the first change is from the base schedule.</summary>
internal static class InstructedEnergy
{
    /// <summary>6460 and 64600: FMM less day-ahead, at the FMM price. Under the earlier rule, hourly interties take the HASP price.</summary>
    public static IEnumerable<EnergyLine> Fmm(SettledDay day) =>
        from quarter in SettledDay.Split(day.Span, 15)
        from who in Dispatched(day)
        where day.FmmMw(who, quarter) != day.DayAheadMw(who, quarter)
        let atHasp = who.Resource is { IsIntertie: true, QuarterHourly: false } && day.Rules.IntertieSettlement == IntertieSettlement.Hasp
        select EnergyLine.For(
            who.IsHome ? 6460 : 64600, quarter, who, day.DayAheadMw(who, quarter), day.FmmMw(who, quarter), day.Price(atHasp ? day.Hasp(quarter) : day.Fmm(quarter), who.Location, quarter),
            atHasp ? "-({1} MW in the FMM - {0} MW day-ahead) for {2} min, at the HASP price" : "-({1} MW in the FMM - {0} MW day-ahead) for {2} min, at the FMM price");

    /// <summary>6470 and 64700: RTD less FMM, at the RTD price.</summary>
    public static IEnumerable<EnergyLine> Rtd(SettledDay day) =>
        from slot in SettledDay.Split(day.Span, 5)
        from who in Dispatched(day)
        where day.RtdMw(who, slot) != day.FmmMw(who, slot)
        select EnergyLine.For(
            who.IsHome ? 6470 : 64700, slot, who, day.FmmMw(who, slot), day.RtdMw(who, slot), day.RtdPrice(who.Location, slot), "-({1} MW in RTD - {0} MW in the FMM) for {2} min, at the RTD price");

    public static IEnumerable<Participant> Dispatched(SettledDay day) => day.Participants.Where(who => who.Resource.IsPlant || who.Resource.IsIntertie);
}
