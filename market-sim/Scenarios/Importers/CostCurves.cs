namespace MarketSim.Scenarios.Importers;

/// <summary>Turns a cost curve, given as points of MW and $ an hour, into a stepped bid.</summary>
internal static class CostCurves
{
    /// <summary>The cost at an output. Beyond its ends the curve runs straight on.</summary>
    public static double At((double Mw, double Cost)[] points, double mw)
    {
        if (points.Length < 2)
            return points.FirstOrDefault().Cost;
        var above = Array.FindIndex(points, point => point.Mw >= mw) is >= 0 and var found ? Math.Max(1, found) : points.Length - 1;
        var (low, high) = (points[above - 1], points[above]);
        return high.Mw > low.Mw ? low.Cost + (mw - low.Mw) * (high.Cost - low.Cost) / (high.Mw - low.Mw) : low.Cost;
    }

    /// <summary>A step between each pair of points within the unit's range. A unit with no range gets one step of no MW.</summary>
    public static List<BidSegment> Steps((double Mw, double Cost)[] points, double minMw, double maxMw)
    {
        (double Mw, double Cost)[] ends =
            [(minMw, At(points, minMw)), .. points.Where(point => point.Mw > minMw + 1e-6 && point.Mw < maxMw - 1e-6).DistinctBy(point => point.Mw), (maxMw, At(points, maxMw))];
        return [.. ends.Zip(ends.Skip(1), (from, to) => new BidSegment(from.Mw, to.Mw, to.Mw - from.Mw > 1e-6 ? (to.Cost - from.Cost) / (to.Mw - from.Mw) : 0))];
    }
}
