namespace MarketSim.Services.Settlement.Charges;

/// <summary>The four reserves: day-ahead awards, real-time increments, and load's obligation to pay for both.</summary>
internal static class Reserves
{
    private static readonly (Product Product, int DayAhead, int RealTime, int Obligation)[] Codes =
    [
        (Product.Spin, 6100, 6170, 6194),
        (Product.NonSpin, 6200, 6270, 6294),
        (Product.RegUp, 6500, 6570, 6594),
        (Product.RegDown, 6600, 6670, 6694),
    ];

    public static IEnumerable<StatementLine> Lines(SettledDay day) =>
        from code in Codes
        from hour in day.Hours
        let payments = DayAhead(day, code.Product, code.DayAhead, hour).Concat(RealTime(day, code.Product, code.RealTime, hour)).ToList()
        from line in payments.Concat(Allocation.Lines(code.Obligation, hour, -payments.Total(), Demand.MeteredLoad(day, hour)))
        select line;

    /// <summary>What the FMM bought beyond the day-ahead award.</summary>
    public static double IncrementMw(SettledDay day, Participant who, Product product, Period period) =>
        Math.Max(0, day.Fmm(period).AwardAt(who.Index, product, period.Start) - day.Ifm.AwardAt(who.Index, product, period.Start));

    public static double Price(SettledDay day, MarketResult market, Participant who, Product product, Period period) =>
        market.At(period.Start).CapacityPrice(day.System, product, who.Location);

    private static IEnumerable<StatementLine> DayAhead(SettledDay day, Product product, int code, Period hour) =>
        from who in day.Participants
        let awardMw = day.Ifm.AwardAt(who.Index, product, hour.Start)
        where awardMw > 0
        select Money.Line(code, hour, who, -awardMw, Price(day, day.Ifm, who, product, hour));

    private static IEnumerable<StatementLine> RealTime(SettledDay day, Product product, int code, Period hour) =>
        from quarter in SettledDay.Split(hour, 15)
        from who in day.Participants
        where IncrementMw(day, who, product, quarter) > 0
        select Money.Line(code, quarter, who, -IncrementMw(day, who, product, quarter) * quarter.Hours, Price(day, day.Fmm(quarter), who, product, quarter));
}
