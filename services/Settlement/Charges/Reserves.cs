namespace MarketSim.Services.Settlement.Charges;

/// <summary>The four reserves: day-ahead awards, real-time increments, no-pay, and load's obligation to pay for what is left.</summary>
internal static class Reserves
{
    private static readonly (Product Product, int DayAhead, int RealTime, int NoPay, int Obligation)[] Codes =
    [
        (Product.Spin, 6100, 6170, 6124, 6194),
        (Product.NonSpin, 6200, 6270, 6224, 6294),
        (Product.RegUp, 6500, 6570, 6524, 6594),
        (Product.RegDown, 6600, 6670, 6624, 6694),
    ];

    public static IEnumerable<StatementLine> Lines(SettledDay day) =>
        from code in Codes
        from hour in day.Hours
        let suppliers = day.Participants.SelectMany(who => Supplier(day, who, code, hour)).ToList()
        from line in suppliers.Concat(Allocation.Lines(code.Obligation, hour, -suppliers.Total(), Demand.MeteredLoad(day, hour)))
        select line;

    /// <summary>What the FMM bought beyond the day-ahead award.</summary>
    public static double IncrementMw(SettledDay day, Participant who, Product product, Period period) =>
        Math.Max(0, day.Fmm(period).AwardAt(who.Index, product, period.Start) - day.Ifm.AwardAt(who.Index, product, period.Start));

    /// <summary>
    /// The share of an award that the resource could not have delivered: it had no room for it, or was not following dispatch.
    /// Reserve that the operator turned into energy was delivered.
    /// </summary>
    public static double UndeliveredShare(SettledDay day, Participant who, Product product, Period slot)
    {
        var (r, fmm, rtd, meters) = (who.Index, day.Fmm(slot), day.Rtd(slot), day.Meters(slot));
        var (dayAheadMw, fmmMw) = (day.Ifm.AwardAt(r, product, slot.Start), fmm.AwardAt(r, product, slot.Start));
        if (Math.Max(dayAheadMw, fmmMw) == 0)
            return 0;
        if (who.Type != ResourceType.Variable && meters.Mw[r] - meters.RegulationMw[r] < rtd.Schedules[r].Mw[0] - BidCosts.ToleranceMw)
            return 1;

        var terms = rtd.Case.Resources[r];
        var released = rtd.Case.ReservesReleased && product is Product.Spin or Product.NonSpin;
        var roomMw = released ? terms.Commitment?[0] == Commitment.Outage ? 0 : terms.Capacity(0) : terms.Held(product, 0);
        var lostMw = Math.Max(0, dayAheadMw - Math.Max(fmmMw, fmm.Case.Resources[r].Held(product, 0))) + Math.Max(0, fmmMw - roomMw);
        return lostMw < BidCosts.ToleranceMw ? 0 : Math.Min(1, lostMw / Math.Max(dayAheadMw, fmmMw));
    }

    /// <summary>Self-provided reserve is not bought. It counts against its coordinator's obligation, at the same price.</summary>
    private static List<StatementLine> Supplier(SettledDay day, Participant who, (Product Product, int DayAhead, int RealTime, int NoPay, int Obligation) code, Period hour)
    {
        var (lines, product) = (new List<StatementLine>(), code.Product);
        if (day.Ifm.AwardAt(who.Index, product, hour.Start) is > 0 and var awardMw)
        {
            var (ownMw, price) = (Math.Min(awardMw, day.Ifm.OfferAt(who.Index, hour.Start).SelfScheduledMw(product)), day.CapacityPrice(day.Ifm, who, product, hour));
            lines.Add(Money.Line(code.DayAhead, hour, who, ownMw - awardMw, price).Because("-({0} MW awarded - {1} MW self-provided), at the day-ahead price", awardMw, ownMw));
            lines.Add(Money.Line(code.Obligation, hour, who, -ownMw, price).Because("-({0} MW self-provided), at the day-ahead price", ownMw));
        }
        foreach (var quarter in SettledDay.Split(hour, 15).Where(quarter => IncrementMw(day, who, product, quarter) > 0))
            lines.Add(Increment(day, who, product, code.RealTime, quarter));
        if (lines.Count == 0)
            return lines;

        var undeliveredMwh = SettledDay.Split(hour, 5).Sum(slot =>
            UndeliveredShare(day, who, product, slot) * (day.Ifm.AwardAt(who.Index, product, slot.Start) + IncrementMw(day, who, product, slot)) * slot.Hours);
        var (paidMwh, paid) = (-(double)lines.Sum(line => line.Quantity), -(double)lines.Sum(line => line.Quantity * line.Price));
        if (undeliveredMwh > 0 && paidMwh > 0)
            lines.Add(Money.Line(code.NoPay, hour, who, undeliveredMwh, paid / paidMwh).Because("{0} MWh undelivered of {1} MWh, at the mean price that it was paid", undeliveredMwh, paidMwh));
        return lines;
    }

    public static StatementLine Increment(SettledDay day, Participant who, Product product, int code, Period quarter) =>
        Money.Line(code, quarter, who, -IncrementMw(day, who, product, quarter) * quarter.Hours, day.CapacityPrice(day.Fmm(quarter), who, product, quarter))
            .Because("-({0} MW in the FMM - {1} MW day-ahead) for 15 min, at the FMM price", day.Fmm(quarter).AwardAt(who.Index, product, quarter.Start), day.Ifm.AwardAt(who.Index, product, quarter.Start));
}
