namespace MarketSim.Contracts;

/// <summary>Which day-ahead market buys reliability capacity, and how much of it is an award.</summary>
internal static class ReliabilityCapacity
{
    /// <summary>Null where the IFM's flexible ramp covers the forecast. RUC then only tests that, and commits by exceptional dispatch.</summary>
    public static MarketResult? Buyer(Rules rules, MarketResult ifm, MarketResult ruc) => rules.DayAheadDesign switch
    {
        DayAheadDesign.HistoricalGapAsFlex or DayAheadDesign.ActualGapAsFlex => null,
        DayAheadDesign.HistoricalGapAsCapacity or DayAheadDesign.Combined => ifm,
        _ => ruc,
    };

    /// <summary>The capacity that lies above any resource adequacy or must-run contract.</summary>
    public static double AwardMw(MarketResult buyer, Resource resource, int r, int minute)
    {
        var capacityMw = buyer.AwardAt(r, Product.Ruc, minute);
        return resource.MustRun ? 0 : Math.Clamp(buyer.MwAt(r, minute) + (buyer.Market == Market.Ifm ? capacityMw : 0) - resource.AdequacyMw, 0, capacityMw);
    }
}
