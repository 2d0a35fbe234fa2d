using MarketSim.Clearing.Modelling;

namespace MarketSim.Clearing.Formulation;

/// <summary>A unit that regulates stays within its regulation range, awards included, and its awards fit its regulation ramp.</summary>
internal static class RegulationRanges
{
    public static void Add(MarketModel market, UnitModel unit)
    {
        if (unit.Resource.Regulation is not { } limits)
            return;
        var (model, resource) = (market.Model, unit.Resource);
        unit.Regulating = new Linear[market.Intervals];
        for (var t = 0; t < market.Intervals; t++)
        {
            var (up, down) = (unit.Award(Product.RegUp, t), unit.Award(Product.RegDown, t));
            if (up.IsZero && down.IsZero)
                continue;

            var mostMw = Math.Min(limits.MaxMw - limits.MinMw, limits.RampMwPerMinute * market.Rules.ReserveMin);
            var settled = unit.Case.Held(Product.RegUp, t) + unit.Case.Held(Product.RegDown, t) > 0 || (limits.MinMw <= resource.PminMw && limits.MaxMw >= resource.PmaxMw);
            var regulating = unit.Regulating[t] = settled ? unit.On[t] : model.Binary(unit.Index);
            var (strain, range) = (settled ? market.Relaxations.Strain(unit, t) : 0, resource.PmaxMw - resource.PminMw);
            model.Require(up <= mostMw * regulating);
            model.Require(down <= mostMw * regulating);
            model.Require(regulating <= unit.On[t]);
            model.Require(unit.AboveMinimum[t] + up <= range * unit.On[t] - (resource.PmaxMw - limits.MaxMw) * regulating + strain);
            model.Require(unit.AboveMinimum[t] - down >= (limits.MinMw - resource.PminMw) * regulating - strain);
        }
    }
}
