namespace MarketSim.Clearing.Formulation;

/// <summary>The operator's own limits on a resource: exceptional dispatch, and a dispatch that is blocked.</summary>
internal static class Instructions
{
    public static void Add(MarketModel market, UnitModel unit)
    {
        if (unit.Case is not { InstructedMinMw: { } least, InstructedMaxMw: { } most })
            return;
        for (var t = 0; t < market.Intervals; t++)
        {
            if (double.IsFinite(least[t]) && !unit.On[t].IsZero)
                market.Model.Require(unit.Output[t] >= least[t] * unit.On[t] - market.Relaxations.Strain(unit, t));
            if (double.IsFinite(most[t]) && !unit.On[t].IsZero)
                market.Model.Require(unit.Output[t] <= most[t] + market.Relaxations.Strain(unit, t));
        }
    }
}
