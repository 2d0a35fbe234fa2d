namespace MarketSim.Services.Settlement.Charges;

/// <summary>6800: RUC capacity at the RUC price of its bus. What lies under a resource adequacy or must-run contract is not paid again.</summary>
internal static class RucAwards
{
    public static IEnumerable<StatementLine> Lines(SettledDay day) =>
        from hour in day.Hours
        from who in day.Participants
        let capacityMw = day.Ruc.AwardAt(who.Index, Product.Ruc, hour.Start)
        where AwardMw(day, who, hour) > 0
        select Money.Line(6800, hour, who, -AwardMw(day, who, hour), Price(day, who, hour))
            .Because("-({0} MW of RUC capacity - {1} MW under contract), at the RUC price", capacityMw, capacityMw - AwardMw(day, who, hour));

    public static double AwardMw(SettledDay day, Participant who, Period period) => who.Resource.MustRun ? 0
        : Math.Clamp(day.Ruc.MwAt(who.Index, period.Start) - who.Resource.AdequacyMw, 0, day.Ruc.AwardAt(who.Index, Product.Ruc, period.Start));

    public static double Price(SettledDay day, Participant who, Period period) => day.Price(day.Ruc, who.Location, period).Lmp;
}
