namespace MarketSim.Services.Settlement.Charges;

/// <summary>Flexible ramp: awards against uncertainty, and the movement that the markets had already scheduled.</summary>
internal static class FlexibleRamp
{
    public static IEnumerable<StatementLine> Lines(SettledDay day) => !Array.Exists(day.Scenario.Requirements, need => need.Product.IsFlex()) ? [] : day.Hours.SelectMany(hour =>
        new[] { (Paid: Uncertainty(day, Product.FlexUp, 7071, hour), Code: 7077), (Paid: Uncertainty(day, Product.FlexDown, 7081, hour), Code: 7087), (Paid: Movement(day, hour), Code: 7076) }
            .Select(each => (Paid: each.Paid.Where(line => line.Amount != 0).ToList(), each.Code))
            .SelectMany(each => each.Paid.Concat(Allocation.Lines(each.Code, hour, -each.Paid.Total(), Demand.MeteredLoad(day, hour)))));

    /// <summary>7071 and 7081: each market pays for what it awards beyond the markets before it.</summary>
    private static IEnumerable<StatementLine> Uncertainty(SettledDay day, Product product, int code, Period hour) =>
    [
        .. from who in day.Participants
           let awardMw = day.Ifm.AwardAt(who.Index, product, hour.Start)
           where awardMw > 0
           select Money.Line(code, hour, who, -awardMw, day.CapacityPrice(day.Ifm, who, product, hour)).Because("-({0} MW awarded), at the day-ahead price", awardMw),
        .. from quarter in SettledDay.Split(hour, 15)
           from who in day.Participants
           where Reserves.IncrementMw(day, who, product, quarter) > 0
           select Reserves.Increment(day, who, product, code, quarter),
        .. from slot in SettledDay.Split(hour, 5)
           from who in day.Participants
           let awardMw = day.Rtd(slot).AwardAt(who.Index, product, slot.Start)
           where awardMw > 0
           let earlierMw = Math.Max(day.Ifm.AwardAt(who.Index, product, slot.Start), day.Fmm(slot).AwardAt(who.Index, product, slot.Start))
           where awardMw > earlierMw
           select Money.Line(code, slot, who, (earlierMw - awardMw) * slot.Hours, day.CapacityPrice(day.Rtd(slot), who, product, slot))
               .Because("-({0} MW in RTD - {1} MW earlier) for 5 min, at the RTD price", awardMw, earlierMw),
    ];

    /// <summary>7070: scheduled movement into the next interval earns the up price less the down price. RTD settles what it adds to a third of the FMM's.</summary>
    private static IEnumerable<StatementLine> Movement(SettledDay day, Period hour) =>
        from period in SettledDay.Split(hour, 15).Concat(SettledDay.Split(hour, 5))
        let market = period.Minutes == 15 ? day.Fmm(period) : day.Rtd(period)
        where Array.Exists(market.Intervals[0].Requirements, row => row.Product.IsFlex() && row.Price != 0)
        from who in InstructedEnergy.Dispatched(day)
        let settledMw = period.Minutes == 15 ? 0 : MovementMw(day.Fmm(period), who) / 3
        let price = day.CapacityPrice(market, who, Product.FlexUp, period) - day.CapacityPrice(market, who, Product.FlexDown, period)
        select Money.Line(7070, period, who, (settledMw - MovementMw(market, who)) * period.Hours, price)
            .Because("-({0} MW of movement - {1} MW already settled) for {2} min, at the up price less the down price", MovementMw(market, who), settledMw, period.Minutes);

    private static double MovementMw(MarketResult market, Participant who) => market.Schedules[who.Index].Mw is [var now, var next, ..] ? next - now : 0;
}
