namespace MarketSim.Services.Settlement.Charges;

/// <summary>What one generator is paid to make it whole, by the market that caused the shortfall.</summary>
internal sealed record Uplift(Participant Who, decimal Ifm, decimal Ruc, decimal RealTime);

/// <summary>6630 and 6620: a generator whose revenue over the day falls short of its bid costs is paid the difference.</summary>
internal static class BidCostRecovery
{
    /// <summary>A payment that nets several markets is attributed to those that fell short, in proportion.</summary>
    public static Uplift For(Participant who, IEnumerable<RecoveryEntry> entries, BcrNetting netting)
    {
        decimal[] net = [.. Enum.GetValues<RecoveryMarket>().Select(market => entries.Where(entry => entry.Market == market).Sum(entry => entry.Amount))];
        decimal[] paid = netting == BcrNetting.All ? Netted(net) : [.. Netted(net[..1]), .. Netted(net[1..])];
        return new(who, paid[0], paid[1], paid[2]);

        static decimal[] Netted(decimal[] shortfalls) =>
            shortfalls.Sum() > 0 ? Allocation.Split(shortfalls.Sum(), Array.ConvertAll(shortfalls, amount => Math.Max(0, amount))) : new decimal[shortfalls.Length];
    }

    public static IEnumerable<StatementLine> Lines(Uplift uplift) =>
    [
        Money.Sum(6630, null, uplift.Who.Coordinator, uplift.Who.Resource.Name, -uplift.Ifm),
        Money.Sum(6620, null, uplift.Who.Coordinator, uplift.Who.Resource.Name, -uplift.Ruc - uplift.RealTime),
    ];
}
