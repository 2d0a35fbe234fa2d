using MarketSim.Clearing.Formulation;

namespace MarketSim.Clearing.Search;

/// <summary>The units among which a good commitment is likely to differ from the LP relaxation.</summary>
internal static class Neighbourhood
{
    /// <summary>
    /// Those that the LP left fractional; so many of those that it starts or stops, the smallest first; and so many of those that
    /// it leaves off, the cheapest to run briefly first, which can fill in for a part of a larger unit.
    /// </summary>
    public static HashSet<int> Of(MarketModel market, double[] relaxed, int switching, int idle)
    {
        var units = market.Model.Binaries.ToLookup(binary => market.Units[binary.Owner], binary => binary.Column < relaxed.Length ? relaxed[binary.Column] : 0.5);
        var kinds = units.ToLookup(unit => (Fractional: unit.Any(value => value is > Fixings.Whole and < 1 - Fixings.Whole), Ever: unit.Max() > 0.5, Always: unit.Min() > 0.5), unit => unit.Key);
        return
        [
            .. kinds.Where(kind => kind.Key.Fractional).SelectMany(kind => kind)
                .Concat(kinds[(false, true, false)].OrderBy(unit => unit.Resource.PmaxMw).Take(switching))
                .Concat(kinds[(false, false, false)].OrderBy(unit => BriefRunCostPerMw(unit.Resource)).Take(idle)).Select(unit => unit.Index),
        ];
    }

    private static double BriefRunCostPerMw(Resource unit) =>
        (unit.StartupCostAfter(double.PositiveInfinity) + unit.MinLoadCostPerHour * Math.Max(1, unit.MinUpMinutes / 60)) / unit.PmaxMw;
}
