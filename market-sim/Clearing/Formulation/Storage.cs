using MarketSim.Clearing.Modelling;

namespace MarketSim.Clearing.Formulation;

/// <summary>Stored energy, and the rule that storage does not charge and discharge at once.</summary>
internal static class Storage
{
    public static void Add(MarketModel market, UnitModel unit)
    {
        if (unit.Resource.Storage is not { } limits || unit.Case.Target is not { } target)
            return;

        var model = market.Model;
        unit.StoredMwh = new Linear[market.Intervals];
        Linear before = unit.Case.Initial.StoredMwh;
        for (var t = 0; t < market.Intervals; t++)
        {
            var stored = unit.StoredMwh[t] = model.Variable(limits.MinMwh, limits.MaxMwh);
            model.Require(stored.EqualTo(before + market.Hours * (limits.Efficiency * unit.Bought[t] - unit.Sold[t])));
            before = stored;
        }
        if (target.Mwh > limits.MinMwh)
            model.Require(before + market.Penalised(target.Mwh, target.Price) >= target.Mwh);
    }

    /// <summary>
    /// At a negative price an LP would burn energy in the round-trip loss. Where a solution does, a binary picks one direction;
    /// elsewhere none is needed, and none distorts the price.
    /// </summary>
    public static bool ForbidCycling(MarketModel market, UnitModel unit, double[] values)
    {
        if (unit.StoredMwh is null)
            return false;
        var added = false;
        for (var t = 0; t < market.Intervals; t++)
        {
            if (!unit.Discharging.ContainsKey(t) && Math.Min(unit.Sold[t].ValueIn(values), unit.Bought[t].ValueIn(values)) > 1e-6)
            {
                RequireOneDirection(market, unit, t);
                added = true;
            }
        }
        return added;
    }

    private static void RequireOneDirection(MarketModel market, UnitModel unit, int t)
    {
        var discharging = unit.Discharging[t] = market.Model.Binary(unit.Index);
        market.Model.Require(unit.Sold[t] <= unit.Case.MaxMw[t] * discharging);
        market.Model.Require(unit.Bought[t] <= -unit.Case.MinMw[t] * (1 - discharging));
        market.Roundings[discharging.Column] = values => unit.Output[t].ValueIn(values) >= 0;
    }
}
