namespace MarketSim.Contracts;

/// <summary>The charge codes of a statement.</summary>
public static class ChargeCodes
{
    public static IReadOnlyDictionary<int, string> Names { get; } = new SortedDictionary<int, string>
    {
        [6011] = "Day-ahead energy",
        [6013] = "Virtual award",
        [6100] = "Day-ahead spin",
        [6170] = "Real-time spin",
        [6194] = "Spin obligation",
        [6200] = "Day-ahead non-spin",
        [6270] = "Real-time non-spin",
        [6294] = "Non-spin obligation",
        [6460] = "FMM energy",
        [6470] = "RTD energy",
        [6473] = "Virtual award bought back",
        [6475] = "Uninstructed energy",
        [6477] = "Real-time energy offset",
        [6500] = "Day-ahead regulation up",
        [6570] = "Real-time regulation up",
        [6594] = "Regulation up obligation",
        [6600] = "Day-ahead regulation down",
        [6620] = "RUC and real-time bid cost recovery",
        [6630] = "IFM bid cost recovery",
        [6636] = "IFM cost allocation, tier 1",
        [6637] = "IFM cost allocation, tier 2",
        [6670] = "Real-time regulation down",
        [6678] = "Real-time cost allocation",
        [6694] = "Regulation down obligation",
        [6774] = "Real-time congestion offset",
        [6790] = "CRR balancing account",
        [6800] = "RUC award",
        [6806] = "RUC cost allocation, tier 1",
        [6807] = "RUC cost allocation, tier 2",
        [6947] = "Day-ahead loss surplus",
        [6985] = "Real-time loss offset",
    };
}
