namespace MarketSim.Services.Settlement.Charges;

/// <summary>
/// 8830 and 8831: over a month, adequacy capacity that was too seldom on offer is charged, and that money pays capacity which nearly
/// always was. 8835: any that is left goes to measured demand.
/// </summary>
internal static class ResourceAdequacy
{
    /// <summary>A payment's rate is at most this many times the charge's.</summary>
    private const int PaymentCap = 3;

    /// <summary>Capacity counts when it is offered both day-ahead and in real time, and no outage has taken it.</summary>
    public static IEnumerable<Availability> Today(SettledDay day)
    {
        var slots = Array.FindAll(SettledDay.Split(day.Span, 5), slot =>
            day.Scenario.Calendar.TimeAt(slot.Start).Hour + 1 is var ending && ending >= day.Rules.AvailabilityFirstHour && ending <= day.Rules.AvailabilityLastHour);
        return from who in day.Home
               where who.Resource.AdequacyMw > 0
               select new Availability(who.Index, who.Resource.AdequacyMw * slots.Length / 12, slots.Sum(slot =>
                   Math.Min(who.Resource.AdequacyMw, Math.Min(OfferedMw(day.Ifm, who, slot), OfferedMw(day.Rtd(slot), who, slot))) * slot.Hours));
    }

    /// <summary>A run that covers part of a month is charged that part of the monthly price.</summary>
    public static IEnumerable<StatementLine> Lines(SettledDay day, MonthToDate month, Shares demand)
    {
        var (rules, date) = (day.Rules, day.Date.Date);
        var price = 1000 * rules.AvailabilityPrice * Math.Min(1, month.Hours / (24.0 * DateTime.DaysInMonth(date.Year, date.Month)));
        var assessed = month.Availability.Where(each => each.OwedMwh > 0).Select(each => (Who: day.Participants[each.Resource], Share: each.OfferedMwh / each.OwedMwh)).ToList();

        var charges = assessed.Where(each => each.Share < rules.AvailabilityFloor).Select(each => Money.Line(8830, null, each.Who, each.Who.Resource.AdequacyMw * (rules.AvailabilityFloor - each.Share), price)
            .Because("{0} MW x (a floor of {1} - its availability of {2}), at the monthly price for the hours run", each.Who.Resource.AdequacyMw, rules.AvailabilityFloor, each.Share)).ToList();

        var earners = assessed.Select(each => (each.Who, each.Share, Mw: Money.Figure(each.Who.Resource.AdequacyMw * (each.Share - rules.AvailabilityCeiling)))).Where(each => each.Mw > 0).ToList();
        var pool = Math.Min(charges.Total(), Money.Cents(PaymentCap * (decimal)price * earners.Sum(each => each.Mw)));
        var payments = pool == 0 ? [] : earners.Zip(Allocation.Split(pool, [.. earners.Select(each => each.Mw)]), (each, amount) =>
            new StatementLine(null, each.Who.Coordinator, each.Who.Resource.Name, 8831, -each.Mw, Math.Round(pool / earners.Sum(other => other.Mw), 9), -amount)
                .Because("-({0} MW x (its availability of {1} - a ceiling of {2})), sharing ${3}", each.Who.Resource.AdequacyMw, each.Share, rules.AvailabilityCeiling, (double)pool));
        return [.. charges, .. payments, .. Allocation.Lines(8835, null, pool - charges.Total(), demand)];
    }

    private static double OfferedMw(MarketResult market, Participant who, Period slot)
    {
        var (terms, t) = (market.Case.Resources[who.Index], market.Case.IntervalAt(slot.Start));
        return terms.Commitment?[t] != Commitment.Outage && terms.Offers[t][Product.Energy] is [.., var top] ? Math.Min(top.ToMw, terms.Capacity(t)) : 0;
    }
}
