namespace MarketSim.Services.Settlement.Charges;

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
            var rent = Money.Cents(hour.Sum(line => line.Part(price => price.Congestion)) + RentBetweenIslands(day, hour.Key));
            var lossSurplus = hour.Sum(line => line.Line.Amount) - rent;
            yield return Money.Sum(6790, hour.Key, Accounts.CrrBalancing, "", -rent).Because("the congestion parts of the hour's day-ahead energy");
            foreach (var line in Allocation.Lines(6947, hour.Key, -lossSurplus, Demand.Measured(day, hour.Key)))
                yield return line;
        }
    }

    /// <summary>Each island has its own energy price, so the rent on a DC line between two lies in that part.</summary>
    private static decimal RentBetweenIslands(SettledDay day, Period hour)
    {
        var prices = day.Ifm.At(hour.Start);
        return day.System.DcLines.Select((line, i) => Money.Figure(prices.DcFlowMw[i] * (prices.Energy[line.To] - prices.Energy[line.From]))).Sum();
    }
}
