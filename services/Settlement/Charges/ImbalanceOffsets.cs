namespace MarketSim.Services.Settlement.Charges;

/// <summary>6774, 6985 and 6477: what real-time energy pays beyond what it collects, by part, is charged to measured demand.</summary>
internal static class ImbalanceOffsets
{
    public static IEnumerable<StatementLine> Lines(SettledDay day, IEnumerable<EnergyLine> realTime) =>
        from lines in realTime.GroupBy(line => line.Line.Period!.Value.Hour)
        let hour = new Period(lines.Key * 60, 60)
        let shortfall = Shortfall(lines)
        let demand = Demand.Measured(day, hour)
        from offset in new[] { (Code: 6774, Amount: shortfall.Congestion), (Code: 6985, Amount: shortfall.Loss), (Code: 6477, Amount: shortfall.Energy) }
        from line in Allocation.Lines(offset.Code, hour, offset.Amount, demand)
        select line;

    public static (decimal Energy, decimal Congestion, decimal Loss) Shortfall(IEnumerable<EnergyLine> lines)
    {
        var congestion = -Money.Cents(lines.Sum(line => line.Part(price => price.Congestion)));
        var loss = -Money.Cents(lines.Sum(line => line.Part(price => price.Loss)));
        return (-lines.Sum(line => line.Line.Amount) - congestion - loss, congestion, loss);
    }
}
