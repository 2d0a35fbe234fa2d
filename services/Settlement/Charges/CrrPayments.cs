namespace MarketSim.Services.Settlement.Charges;

/// <summary>
/// 6700: each CRR is paid its implied flow on each binding constraint, times that constraint's shadow price. Where a constraint's
/// rent falls short, those whose flow runs with it are cut pro rata.
/// </summary>
internal sealed class CrrPayments
{
    private readonly SettledDay day;
    private readonly SortedDictionary<string, (decimal Surplus, SortedDictionary<int, decimal> Deficits)> funds = new(StringComparer.Ordinal);

    public CrrPayments(SettledDay day)
    {
        this.day = day;
        foreach (var fund in day.MonthSoFar.Funds)
            funds[fund.Constraint] = (fund.Surplus, new(fund.Deficits.ToDictionary(deficit => deficit.Crr, deficit => deficit.Amount)));
        foreach (var hour in day.Hours.Where(_ => day.Scenario.Crrs.Length > 0))
            Pay(hour);
    }

    public List<StatementLine> Lines { get; } = [];

    /// <summary>The day's payments with full funding.</summary>
    public decimal Notional { get; private set; }

    public ConstraintFund[] Funds => [.. funds.Select(fund => new ConstraintFund(fund.Key, fund.Value.Surplus, [.. fund.Value.Deficits.Select(owed => new CrrDeficit(owed.Key, owed.Value))]))];

    public static IEnumerable<(int Index, Crr Item)> InForce(SettledDay day, Period hour) => day.Scenario.Crrs.Index().Where(crr => crr.Item.Covers(day.Scenario.Calendar.IsOnPeak(hour.Hour)));

    /// <summary>The limits that CRRs are paid on.</summary>
    public static IEnumerable<ConstraintResult> Binding(SettledDay day, Period hour) =>
        day.Ifm.At(hour.Start).Constraints.Where(limit => !(limit.OnForecast && day.Rules.CrrPrice == CrrPrice.Energy) && limit.ShadowPrice > 0 && limit.ShiftFactors.Length > 0 && limit.Type != ConstraintType.Transfer);

    /// <summary>The flow against a limit for each MW injected at a location.</summary>
    public static double Factor(SettledDay day, ConstraintResult limit, int location) => limit.Direction * day.System.Locations[location].Mean(limit.ShiftFactors);

    public static double ImpliedMw(SettledDay day, ConstraintResult limit, Crr crr) => crr.Mw * (Factor(day, limit, crr.Source) - Factor(day, limit, crr.Sink));

    /// <summary>A lump sum to or from a CRR's holder.</summary>
    public static StatementLine Line(int code, Crr crr, decimal amount) => Money.Sum(code, null, crr.Holder, crr.Name, amount);

    private void Pay(Period hour)
    {
        var crrs = InForce(day, hour).ToList();
        var (owed, cut) = (new decimal[crrs.Count], new decimal[crrs.Count]);
        foreach (var limit in Binding(day, hour))
        {
            var notional = crrs.Select(crr => Money.Cents((decimal)(ImpliedMw(day, limit, crr.Item) * limit.ShadowPrice))).ToArray();
            if (Array.TrueForAll(notional, amount => amount == 0))
                continue;

            // Existing rights come first: the flow under them paid no rent. A cent for each CRR is rounding, not a shortfall.
            var exemptMw = ExistingRights.Uses(day, hour, day.DayAheadMw).Sum(use => use.Mw * (Factor(day, limit, use.Source.Location) - Factor(day, limit, use.Sink.Location)));
            var surplus = Money.Cents((decimal)((limit.Direction * (limit.ScheduledFlowMw ?? limit.FlowMw) - exemptMw) * limit.ShadowPrice)) - notional.Sum();
            var prevailing = Array.ConvertAll(notional, amount => Math.Max(0, amount));
            var cuts = surplus < -0.01m * crrs.Count && prevailing.Sum() > 0 ? Allocation.Split(Math.Min(-surplus, prevailing.Sum()), prevailing) : new decimal[crrs.Count];

            var fund = funds.GetValueOrDefault(limit.Name, (0, []));
            funds[limit.Name] = (fund.Surplus + Math.Max(0, surplus), fund.Deficits);
            for (var i = 0; i < crrs.Count; i++)
            {
                (owed[i], cut[i]) = (owed[i] + notional[i], cut[i] + cuts[i]);
                if (cuts[i] > 0)
                    fund.Deficits[crrs[i].Index] = fund.Deficits.GetValueOrDefault(crrs[i].Index) + cuts[i];
            }
        }

        Notional += owed.Sum();
        Lines.AddRange(crrs.Select((crr, i) => (crr.Item, Owed: owed[i], Cut: cut[i])).Where(each => each.Owed != 0 || each.Cut != 0).Select(each =>
            new StatementLine(hour, each.Item.Holder, each.Item.Name, 6700, -Money.Figure(each.Item.Mw), Math.Round((each.Owed - each.Cut) / Money.Figure(each.Item.Mw), 9), each.Cut - each.Owed)
                .Because("-({0} MW), whose implied flows are worth ${1} at the day-ahead shadow prices, less ${2} that the rent did not fund", each.Item.Mw, (double)each.Owed, (double)each.Cut)));
    }
}
