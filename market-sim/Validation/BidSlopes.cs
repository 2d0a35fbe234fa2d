namespace MarketSim.Validation;

/// <summary>What has been bid for the MW just above and just below a schedule.</summary>
/// <param name="Relaxing">The direction that would give up a self-schedule or an earlier award; zero if neither would.</param>
internal readonly record struct Slopes(double Up, double Down, int Relaxing);

/// <summary>Reads slopes off bids. What has no price of its own takes the pricing run's penalty.</summary>
internal static class BidSlopes
{
    private const double Near = AuditedRun.MwTolerance;

    public static Slopes Energy(Resource resource, Offer offer, double mw, double minMw, double maxMw, Rules rules)
    {
        var slopes = new Slopes(double.PositiveInfinity, double.NegativeInfinity, 0);
        var (above, below) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (var segment in offer[Product.Energy])
        {
            var (from, to) = resource.IsDemand ? (-segment.ToMw, -segment.FromMw) : (segment.FromMw, segment.ToMw);
            (from, to) = (Math.Max(from, minMw), Math.Min(to, maxMw));
            if (to <= from)
                continue;
            if (to > mw + Near && from < above)
                (above, slopes) = (from, slopes with { Up = PriceOf(resource, segment, rules), Relaxing = segment.Price is null && to <= 0 ? 1 : Math.Min(0, slopes.Relaxing) });
            if (from < mw - Near && to > below)
                (below, slopes) = (to, slopes with { Down = PriceOf(resource, segment, rules), Relaxing = segment.Price is null && to > 0 ? -1 : Math.Max(0, slopes.Relaxing) });
        }
        return slopes;
    }

    public static Slopes Capacity(BidSegment[] curve, double mw, double heldMw, Rules rules)
    {
        var slopes = new Slopes(
            mw < heldMw - Near ? -rules.ReserveReleasePrice : double.PositiveInfinity, mw > Near ? -rules.ReserveReleasePrice : double.NegativeInfinity, -1);
        foreach (var segment in curve)
        {
            var from = Math.Max(heldMw, segment.FromMw);
            if (segment.ToMw > Math.Max(from, mw + Near) && double.IsPositiveInfinity(slopes.Up))
                slopes = slopes with { Up = segment.Price ?? 0 };
            if (from < Math.Min(segment.ToMw, mw - Near))
                slopes = slopes with { Down = segment.Price ?? 0, Relaxing = 0 };
        }
        return slopes;
    }

    /// <summary>The prices of the segments that touch a schedule, whether or not it could move along them.</summary>
    public static IEnumerable<double> Touching(Resource resource, Offer offer, double mw, Rules rules) =>
        from segment in offer[Product.Energy]
        let level = resource.IsDemand ? -mw : mw
        where level >= segment.FromMw - Near && level <= segment.ToMw + Near
        select PriceOf(resource, segment, rules);

    private static double PriceOf(Resource resource, BidSegment segment, Rules rules) =>
        segment.Price ?? (segment.Priority == Priority.IfmSchedule ? 0 : resource.IsDemand || segment.ToMw <= 0 ? rules.BidCap : rules.BidFloor);
}
