namespace MarketSim.Services.Settlement.Charges;

/// <summary>What CRR holders pay in.</summary>
internal static class CrrCharges
{
    /// <summary>6798: the auction price, for each of the day's hours that the CRR covers.</summary>
    public static IEnumerable<StatementLine> Auction(SettledDay day) =>
        from crr in day.Scenario.Crrs
        where crr.Price is not (null or 0)
        let hours = day.Hours.Count(hour => crr.Covers(day.Scenario.Calendar.IsOnPeak(hour.Hour)))
        let mwh = Money.Figure(crr.Mw * hours)
        select new StatementLine(null, crr.Holder, crr.Name, 6798, mwh, Money.Figure(crr.Price!.Value), Money.Cents(mwh * Money.Figure(crr.Price.Value)))
            .Because("{0} MW for {1} hours, at its auction price", crr.Mw, hours);

    /// <summary>
    /// 6703: where a holder's virtual awards load a constraint heavily in the direction that pays its CRRs, it keeps only what
    /// they would have earned at the FMM's shadow price.
    /// </summary>
    public static IEnumerable<StatementLine> SettlementRule(SettledDay day) =>
        from portfolio in day.Scenario.Crrs.GroupBy(crr => crr.Holder)
        let virtuals = Array.FindAll(day.Participants, who => who.Resource.IsVirtual && who.Coordinator == portfolio.Key)
        where virtuals.Length > 0
        from hours in day.Hours.SelectMany(hour => CrrPayments.Binding(day, hour).Select(limit => (Hour: hour, Limit: limit))).GroupBy(each => each.Limit.Name)
        let gains = hours.Select(each => Gain(day, portfolio, virtuals, each.Hour, each.Limit)).Where(gain => gain != default).ToList()
        let taken = Money.Cents((decimal)gains.Sum(gain => gain.DayAhead - gain.Fmm))
        where taken > 0
        select Money.Sum(6703, null, portfolio.Key, hours.Key, taken)
            .Because("in the {0} hours that its virtual awards loaded this constraint, its CRRs were worth ${1} day-ahead and ${2} at the FMM's shadow prices", gains.Count, gains.Sum(gain => gain.DayAhead), gains.Sum(gain => gain.Fmm));

    private static (double DayAhead, double Fmm) Gain(SettledDay day, IEnumerable<Crr> portfolio, Participant[] virtuals, Period hour, ConstraintResult limit)
    {
        var impliedMw = portfolio.Where(crr => crr.Covers(day.Scenario.Calendar.IsOnPeak(hour.Hour))).Sum(crr => CrrPayments.ImpliedMw(day, limit, crr));
        var virtualMw = virtuals.Sum(who => day.DayAheadMw(who, hour) * CrrPayments.Factor(day, limit, who.Location));
        if (impliedMw <= 0 || virtualMw <= 1e-6 || virtualMw < day.Rules.CrrRuleShare * Math.Abs(limit.LimitMw))
            return default;
        var fmmPrice = SettledDay.Split(hour, 15).Average(quarter =>
            Array.Find(day.Fmm(quarter).Intervals[0].Constraints, other => other.Name == limit.Name && other.Direction == limit.Direction)?.ShadowPrice ?? 0);
        return (impliedMw * limit.ShadowPrice, impliedMw * fmmPrice);
    }
}
