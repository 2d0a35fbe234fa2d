namespace MarketSim.Services.Settlement.Charges;

/// <summary>6800: reliability capacity at its price. What lies under a resource adequacy or must-run contract is not paid again.</summary>
internal static class RucAwards
{
    public static IEnumerable<StatementLine> Lines(SettledDay day) =>
        from hour in day.Hours
        from who in day.Participants
        where AwardMw(day, who, hour) > 0
        let capacityMw = Buyer(day)!.AwardAt(who.Index, Product.Ruc, hour.Start)
        select Money.Line(6800, hour, who, -AwardMw(day, who, hour), Price(day, who, hour))
            .Because("-({0} MW of RUC capacity - {1} MW under contract), at the RUC price", capacityMw, capacityMw - AwardMw(day, who, hour));

    public static double AwardMw(SettledDay day, Participant who, Period period) =>
        Buyer(day) is { } market ? ReliabilityCapacity.AwardMw(market, who.Resource, who.Index, period.Start) : 0;

    public static double Price(SettledDay day, Participant who, Period period) =>
        Buyer(day) == day.Ruc ? day.Price(day.Ruc, who.Location, period).Lmp : day.CapacityPrice(day.Ifm, who, Product.Ruc, period);

    /// <summary>In $ an hour.</summary>
    public static double BidCost(SettledDay day, Participant who, Period period) => Buyer(day) == day.Ruc
        ? day.Ruc.OfferAt(who.Index, period.Start).CostPerHour(Product.Energy, 0, day.Ruc.MwAt(who.Index, period.Start))
        : day.Ifm.OfferAt(who.Index, period.Start).CostPerHour(Product.Ruc, 0, AwardMw(day, who, period));

    private static MarketResult? Buyer(SettledDay day) => ReliabilityCapacity.Buyer(day.Rules, day.Ifm, day.Ruc);
}
