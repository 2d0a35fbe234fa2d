using MarketSim.Clearing.Modelling;

namespace MarketSim.Clearing.Formulation;

/// <summary>A block-loaded unit runs flat out or not at all. So that it can set a price, the pricing run may back it down to zero at its average cost.</summary>
internal static class BlockLoading
{
    public static void Add(MarketModel market, UnitModel unit)
    {
        if (!unit.Resource.IsBlockLoaded || market.Case.Market == Market.Ruc || market.Case.IsHard)
            return;
        unit.BackedDown = new Linear[market.Intervals];
        for (var t = 0; t < market.Intervals; t++)
        {
            if (unit.On[t].IsZero || unit.Case.Offers[t].IsSelfScheduled() || unit.Case.InstructedMinMw?[t] > 0)
                continue;
            unit.BackedDown[t] = market.Model.Variable(0, 0, -unit.Resource.MinLoadCostPerHour / unit.Resource.PmaxMw * market.Hours);
            unit.Output[t] -= unit.BackedDown[t];
        }
    }

    /// <summary>Frees each unit that is on. Returns whether there was one.</summary>
    public static bool ForPricing(MarketModel market, double[] scheduled)
    {
        var any = false;
        foreach (var unit in market.Units.Where(unit => unit.BackedDown is not null))
        {
            foreach (var (_, backedDown) in unit.BackedDown!.Index().Where(pair => !pair.Item.IsConstant && unit.On[pair.Index].ValueIn(scheduled) > 0.5))
                (market.Model.Upper[backedDown.Column], any) = (unit.Resource.PmaxMw, true);
        }
        return any;
    }
}
