namespace MarketSim.Services.Settlement.Charges;

/// <summary>What one generator is paid to make it whole, by the market that caused the shortfall.</summary>
internal sealed record Uplift(Participant Who, decimal Ifm, decimal Ruc, decimal RealTime)
{
    /// <summary>By market, its bid costs less its revenue.</summary>
    public double[] Shortfalls { get; init; } = [];
}

/// <summary>6630, 6620 and 66200: a generator whose revenue over the day falls short of its bid costs is paid the difference.</summary>
internal static class BidCostRecovery
{
    private const string Formula = "bid costs less revenue came to ${0} in the IFM, ${1} in RUC and ${2} in real time";

    /// <summary>A payment that nets several markets is attributed to those that fell short, in proportion.</summary>
    public static Uplift For(Participant who, IEnumerable<RecoveryEntry> entries, BcrNetting netting)
    {
        decimal[] net = [.. Enum.GetValues<RecoveryMarket>().Select(market => entries.Where(entry => entry.Market == market).Sum(entry => entry.Amount))];
        decimal[] paid = netting == BcrNetting.All ? Netted(net) : [.. Netted(net[..1]), .. Netted(net[1..])];
        return new(who, paid[0], paid[1], paid[2]) { Shortfalls = Array.ConvertAll(net, amount => (double)amount) };

        static decimal[] Netted(decimal[] shortfalls) =>
            shortfalls.Sum() > 0 ? Allocation.Split(shortfalls.Sum(), Array.ConvertAll(shortfalls, amount => Math.Max(0, amount))) : new decimal[shortfalls.Length];
    }

    public static IEnumerable<StatementLine> Lines(Uplift uplift) =>
    [
        Money.Sum(6630, null, uplift.Who.Coordinator, uplift.Who.Resource.Name, -uplift.Ifm).Because(Formula, uplift.Shortfalls),
        Money.Sum(uplift.Who.IsHome ? 6620 : 66200, null, uplift.Who.Coordinator, uplift.Who.Resource.Name, -uplift.Ruc - uplift.RealTime).Because(Formula, uplift.Shortfalls),
    ];
}
