namespace MarketSim.Services.Settlement.Charges;

/// <summary>Who pays for bid cost recovery and RUC awards.</summary>
internal static class CostAllocation
{
    /// <summary>
    /// 6636: day-ahead demand net of self-supply, plus net virtual demand, at no more than the cost for each MWh from the
    /// units that were paid. 6637: the rest, to measured demand.
    /// </summary>
    public static IEnumerable<StatementLine> Ifm(SettledDay day, IReadOnlyList<Uplift> uplifts) => Allocation.InTwoTiers(
        (6636, 6637), uplifts.Sum(uplift => uplift.Ifm),
        ByHour(day, "demand net of self-supply, plus net virtual demand", (own, hour) => Positive(own.Sum(who => who.Resource.IsVirtual ? 0 : who.Resource.IsDemand ? -day.DayAheadMw(who, hour) : -SelfSuppliedMw(day, who, hour)))
            + Positive(-NetVirtualSupplyMw(day, own, hour))),
        uplifts.Where(uplift => uplift.Ifm > 0).Sum(uplift => day.Hours.Sum(hour => day.DayAheadMw(uplift.Who, hour))),
        Demand.Measured(day, day.Span));

    /// <summary>
    /// 6806: under-scheduled load and net virtual supply, at no more than the cost for each MWh of capacity that RUC added.
    /// 6807: the rest, to metered load.
    /// </summary>
    public static IEnumerable<StatementLine> Ruc(SettledDay day, decimal cost) => Allocation.InTwoTiers(
        (6806, 6807), cost,
        ByHour(day, "under-scheduled load plus net virtual supply", (own, hour) => Positive(own.Where(who => who.Type == ResourceType.Load).Sum(who => day.DayAheadMw(who, hour) - day.MeteredMw(who, hour)))
            + Positive(NetVirtualSupplyMw(day, own, hour))),
        day.Participants.Where(who => who.Type == ResourceType.Generator)
            .Sum(who => day.Hours.Sum(hour => Positive(day.Ruc.MwAt(who.Index, hour.Start) - day.DayAheadMw(who, hour)))),
        Demand.MeteredLoad(day, day.Span));

    /// <summary>6678 and 66780: real time's share, to the measured demand of the generator's own area.</summary>
    public static IEnumerable<StatementLine> RealTime(SettledDay day, IReadOnlyList<Uplift> uplifts) => uplifts.GroupBy(uplift => uplift.Who.Resource.Area)
        .SelectMany(area => Allocation.Lines(area.Key is null ? 6678 : 66780, null, area.Sum(uplift => uplift.RealTime), Demand.Measured(day, day.Span, area.Key)));

    private static Shares ByHour(SettledDay day, string measure, Func<IEnumerable<Participant>, Period, double> mw) =>
        new(measure, from own in day.Home.GroupBy(who => who.Coordinator) from hour in day.Hours select (own.Key, mw(own, hour)));

    private static double SelfSuppliedMw(SettledDay day, Participant who, Period hour) =>
        day.Ifm.OfferAt(who.Index, hour.Start)[Product.Energy].Where(step => step.Price is null).Sum(step => step.MwBetween(0, day.DayAheadMw(who, hour)));

    private static double NetVirtualSupplyMw(SettledDay day, IEnumerable<Participant> own, Period hour) =>
        own.Where(who => who.Resource.IsVirtual).Sum(who => day.DayAheadMw(who, hour));

    private static double Positive(double mw) => Math.Max(0, mw);
}
