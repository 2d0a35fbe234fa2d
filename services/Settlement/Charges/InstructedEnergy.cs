namespace MarketSim.Services.Settlement.Charges;

/// <summary>Each real-time market settles its change from the market before.</summary>
internal static class InstructedEnergy
{
    /// <summary>6460: FMM less day-ahead, at the FMM price. Under the earlier rule, hourly interties take the HASP price.</summary>
    public static IEnumerable<EnergyLine> Fmm(SettledDay day) =>
        from quarter in SettledDay.Split(day.Span, 15)
        from who in Dispatched(day)
        let market = who.Resource.IsIntertie && day.Rules.IntertieSettlement == IntertieSettlement.Hasp ? day.Hasp(quarter) : day.Fmm(quarter)
        select EnergyLine.For(6460, quarter, who, day.FmmMw(who, quarter) - day.DayAheadMw(who, quarter), market.At(quarter.Start).PriceAt(who.Location));

    /// <summary>6470: RTD less FMM, at the RTD price.</summary>
    public static IEnumerable<EnergyLine> Rtd(SettledDay day) =>
        from slot in SettledDay.Split(day.Span, 5)
        from who in Dispatched(day)
        where day.RtdMw(who, slot) != day.FmmMw(who, slot)
        select EnergyLine.For(6470, slot, who, day.RtdMw(who, slot) - day.FmmMw(who, slot), day.RtdPrice(who.Location, slot));

    public static IEnumerable<Participant> Dispatched(SettledDay day) => day.Participants.Where(who => who.Resource.IsPlant || who.Resource.IsIntertie);
}
