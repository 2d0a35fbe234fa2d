using MarketSim.Services.Settlement.Charges;

namespace MarketSim.Services.Settlement;

/// <summary>CRRs and resource adequacy, which build up day by day and settle with the month.</summary>
internal static class MonthlyCharges
{
    /// <param name="soFar">The day's other lines, some of which have paid into or out of the balancing account.</param>
    public static Statement Add(SettledDay day, List<StatementLine> soFar)
    {
        var (crrs, before) = (new CrrPayments(day), day.MonthSoFar);
        List<StatementLine> auction = [.. CrrCharges.Auction(day)], takenBack = [.. CrrCharges.SettlementRule(day)];
        List<StatementLine> lines =
        [
            .. soFar,
            .. crrs.Lines, Money.FromAccount(crrs.Lines, "funds the day's CRR payments"),
            .. auction, Money.FromAccount(auction, "takes the day's auction revenue"),
            .. takenBack, Money.FromAccount(takenBack, "takes what the settlement rule recovered"),
        ];

        var demandToday = Demand.Measured(day, day.Span).ByCoordinator.Select(share => new CoordinatorMwh(share.Coordinator, (double)share.Mwh));
        var month = new MonthToDate
        {
            Hours = before.Hours + day.Date.HourCount,
            Balance = before.Balance - lines.Where(line => line.Coordinator == Accounts.CrrBalancing).Total(),
            Notional = before.Notional + crrs.Notional,
            TakenBack = before.TakenBack + takenBack.Total(),
            AuctionRevenue = before.AuctionRevenue + auction.Total(),
            Funds = crrs.Funds,
            MeasuredDemand = [.. before.MeasuredDemand.Concat(demandToday).GroupBy(each => each.Coordinator).Select(own => new CoordinatorMwh(own.Key, own.Sum(each => each.Mwh)))],
            Availability = [.. before.Availability.Concat(ResourceAdequacy.Today(day)).GroupBy(each => each.Resource)
                .Select(own => new Availability(own.Key, own.Sum(each => each.OwedMwh), own.Sum(each => each.OfferedMwh)))],
        };
        if (!day.EndsMonth)
            return new([.. lines]) { Month = month };

        var demand = new Shares("the month's measured demand", month.MeasuredDemand.Select(each => (each.Coordinator, each.Mwh)));
        var (closing, totals) = CrrAccount.Close(day, month, demand);
        return new([.. lines, .. closing, .. ResourceAdequacy.Lines(day, month, demand)]) { CrrMonth = totals };
    }
}
