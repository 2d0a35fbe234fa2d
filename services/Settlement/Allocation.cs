namespace MarketSim.Services.Settlement;

/// <summary>By coordinator, the MWh on which a cost is shared.</summary>
/// <param name="measure">What they are of, such as "measured demand".</param>
internal sealed class Shares(string measure, IEnumerable<(string Coordinator, double Mwh)> parts)
{
    public IReadOnlyList<(string Coordinator, decimal Mwh)> ByCoordinator { get; } =
    [
        .. parts.GroupBy(part => part.Coordinator, part => part.Mwh)
            .Select(own => (own.Key, Mwh: Money.Figure(own.Sum()))).Where(own => own.Mwh > 0).OrderBy(own => own.Key, StringComparer.Ordinal),
    ];

    public string Measure => measure;

    public decimal TotalMwh => ByCoordinator.Sum(share => share.Mwh);

    /// <summary>These shares, or others if these are all zero.</summary>
    public Shares Or(Func<Shares> others) => ByCoordinator.Count > 0 ? this : others();
}

internal static class Allocation
{
    /// <summary>Shares an amount pro rata. Each takes whole cents, and the odd cents go to the largest remainders.</summary>
    public static IEnumerable<StatementLine> Lines(int code, Period? period, decimal amount, Shares shares)
    {
        if (amount == 0)
            return [];
        if (shares.ByCoordinator.Count == 0)
            return [Money.Sum(code, period, Accounts.Unallocated, "", amount).Because($"there is no {shares.Measure} to share it")];

        var rate = Math.Round(amount / shares.TotalMwh, 9);
        var amounts = Split(amount, [.. shares.ByCoordinator.Select(share => share.Mwh)]);
        return shares.ByCoordinator.Select((share, i) => new StatementLine(period, share.Coordinator, "", code, share.Mwh, rate, amounts[i])
            .Because("its {0} MWh of " + shares.Measure + ", in a total of {1} MWh that shares ${2}", (double)share.Mwh, (double)shares.TotalMwh, (double)amount));
    }

    /// <summary>
    /// Charges those who caused a cost, at no more than its cost for each MWh that it bought. Others pay the rest.
    /// </summary>
    public static IEnumerable<StatementLine> InTwoTiers((int First, int Second) codes, decimal cost, Shares causers, double boughtMwh, Shares others)
    {
        var first = causers.TotalMwh == 0 ? 0 : Money.Cents(cost * causers.TotalMwh / Math.Max(causers.TotalMwh, Money.Figure(boughtMwh)));
        return [.. Lines(codes.First, null, first, causers), .. Lines(codes.Second, null, cost - first, others)];
    }

    /// <summary>Parts of an amount, in proportion to weights that are not all zero, which add up to it exactly.</summary>
    public static decimal[] Split(decimal amount, decimal[] weights)
    {
        var total = weights.Sum();
        var exact = Array.ConvertAll(weights, weight => Math.Abs(amount) * 100 * weight / total);
        var cents = Array.ConvertAll(exact, Math.Floor);
        var odd = (int)(Math.Abs(amount) * 100 - cents.Sum());
        foreach (var i in Enumerable.Range(0, exact.Length).OrderByDescending(i => exact[i] - cents[i]).Take(odd).ToList())
            cents[i]++;
        return Array.ConvertAll(cents, part => Math.Sign(amount) * part / 100);
    }
}
