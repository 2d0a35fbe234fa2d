namespace MarketSim.Clearing.Formulation;

/// <summary>A wheel's import and export clear the same MW, on the difference between their bids.</summary>
internal static class Wheels
{
    public static void Add(MarketModel market)
    {
        foreach (var import in market.Units.Where(unit => unit.Resource is { Type: ResourceType.Import, WheelsWith: not null }))
        {
            var export = market.Units[import.Resource.WheelsWith!.Value];
            for (var t = 0; t < market.Intervals; t++)
            {
                if (import.IsFree(t) || export.IsFree(t))
                    market.Model.Require((import.Output[t] + export.Output[t]).EqualTo(0));
            }
        }
    }
}
