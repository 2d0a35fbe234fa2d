namespace MarketSim.Settlement.Charges;

/// <summary>
/// What day-ahead energy collects beyond what it pays. 6790: congestion rent goes to the CRR balancing account.
/// 6947: the energy and loss parts, which marginal losses leave in surplus, go back to measured demand.
/// </summary>
internal static class DayAheadSurplus
{
    public static IEnumerable<StatementLine> Lines(SettledDay day, IEnumerable<EnergyLine> energy)
    {
        foreach (var hour in energy.GroupBy(line => line.Line.Period!.Value))
        {
            var lossSurplus = Money.Cents(hour.Sum(line => line.Part(price => price.Energy + price.Loss)));
            var rent = hour.Sum(line => line.Line.Amount) - lossSurplus;
            yield return Money.Sum(6790, hour.Key, Accounts.CrrBalancing, "", -rent);
            foreach (var line in Allocation.Lines(6947, hour.Key, -lossSurplus, Demand.Measured(day, hour.Key)))
                yield return line;
        }
    }
}
