namespace MarketSim.Services.Settlement.Charges;

/// <summary>6800: RUC capacity at the RUC price of its bus.</summary>
internal static class RucAwards
{
    public static IEnumerable<StatementLine> Lines(SettledDay day) =>
        from hour in day.Hours
        from who in day.Participants
        where AwardMw(day, who, hour) > 0
        select Money.Line(6800, hour, who, -AwardMw(day, who, hour), Price(day, who, hour));

    public static double AwardMw(SettledDay day, Participant who, Period period) => day.Ruc.AwardAt(who.Index, Product.Ruc, period.Start);

    public static double Price(SettledDay day, Participant who, Period period) => day.Ruc.At(period.Start).PriceAt(who.Location).Lmp;
}
