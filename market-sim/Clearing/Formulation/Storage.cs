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

            // It holds the charge behind its upward reserves, and the room behind regulation down.
            var hours = market.Rules.ReserveDurationH;
            model.Require(stored - hours * unit.UpwardReserve(t) >= limits.MinMwh);
            model.Require(stored + hours * limits.Efficiency * unit.Award(Product.RegDown, t) <= limits.MaxMwh);
            if (limits.HasModes)
                RequireOneMode(market, unit, limits, t);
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
            if (!unit.Modes.ContainsKey(t) && Math.Min(unit.Sold[t].ValueIn(values), unit.Bought[t].ValueIn(values)) > 1e-6)
            {
                RequireOneDirection(market, unit, t);
                added = true;
            }
        }
        return added;
    }

    /// <summary>Pumped storage pumps, idles or generates, each within a range. It carries awards only while it generates.</summary>
    private static void RequireOneMode(MarketModel market, UnitModel unit, StorageLimits limits, int t)
    {
        var (model, awards) = (market.Model, Linear.Sum(Products.Capacity.Select(product => unit.Award(product, t))));
        var (generating, pumping) = unit.Modes[t] = (model.Binary(unit.Index), model.Binary(unit.Index));
        model.Require(generating + pumping <= 1);
        model.Require(unit.Sold[t] <= unit.Case.MaxMw[t] * generating);
        model.Require(unit.Sold[t] - unit.Award(Product.RegDown, t) - unit.Award(Product.FlexDown, t) >= limits.MinDischargeMw * generating);
        model.Require(unit.Bought[t] <= -unit.Case.MinMw[t] * pumping);
        model.Require(unit.Bought[t] >= limits.MinChargeMw * pumping);
        model.Require(awards <= unit.Resource.PmaxMw * generating);
    }

    private static void RequireOneDirection(MarketModel market, UnitModel unit, int t)
    {
        var discharging = market.Model.Binary(unit.Index);
        unit.Modes[t] = (discharging, 1 - discharging);
        market.Model.Require(unit.Sold[t] <= unit.Case.MaxMw[t] * discharging);
        market.Model.Require(unit.Bought[t] <= -unit.Case.MinMw[t] * (1 - discharging));
        market.Roundings[discharging.Column] = values => unit.Output[t].ValueIn(values) >= 0;
    }
}
