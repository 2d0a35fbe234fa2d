namespace MarketSim.Services.Settlement.Charges;

/// <summary>At a month's end, 6701: each constraint's surpluses make up its deficits. 6790: what is left in the account goes to measured demand.</summary>
internal static class CrrAccount
{
    public static (List<StatementLine> Lines, CrrMonth Month) Close(SettledDay day, MonthToDate month, Shares demand)
    {
        var madeUp = new decimal[day.Scenario.Crrs.Length];
        foreach (var fund in month.Funds.Where(fund => fund.Deficits.Length > 0))
        {
            var owed = Array.ConvertAll(fund.Deficits, deficit => deficit.Amount);
            foreach (var (deficit, paid) in fund.Deficits.Zip(Allocation.Split(Math.Min(fund.Surplus, owed.Sum()), owed)))
                madeUp[deficit.Crr] += paid;
        }

        var deficits = month.Funds.SelectMany(fund => fund.Deficits).ToLookup(deficit => deficit.Crr, deficit => deficit.Amount);
        var surplus = month.Funds.Sum(fund => fund.Surplus) - madeUp.Sum();
        var totals = new CrrMonth(
            month.Notional, madeUp.Sum() - deficits.Sum(Enumerable.Sum), -month.TakenBack, surplus, month.AuctionRevenue, month.Balance - madeUp.Sum() - surplus);

        List<StatementLine> makeUp = [.. day.Scenario.Crrs.Select((crr, i) => CrrPayments.Line(6701, crr, -madeUp[i])
            .Because("its share of each constraint's surplus in the month, against the ${0} by which it was cut", (double)deficits[i].Sum()))];
        List<StatementLine> returned = [.. Allocation.Lines(6790, null, -totals.ToDemand, demand)];
        return ([.. makeUp, Money.FromAccount(makeUp, "funds the month's make-up"), .. returned, Money.FromAccount(returned, "the month's balance goes to measured demand")], totals);
    }
}
