using MarketSim.Clearing.Modelling;

namespace MarketSim.Clearing.Formulation;

/// <summary>The ramp behind a flexible ramp award. Its room beside energy is with the other awards.</summary>
internal static class FlexibleRamp
{
    public static void Add(MarketModel market, UnitModel unit)
    {
        for (var t = 0; t < market.Intervals; t++)
        {
            Require(market, unit, t, 1, unit.Award(Product.FlexUp, t), unit.Resource.RampUpMwPerMinute);
            Require(market, unit, t, -1, unit.Award(Product.FlexDown, t), unit.Resource.RampDownMwPerMinute);
        }
    }

    private static void Require(MarketModel market, UnitModel unit, int t, int sign, Linear award, double rampMwPerMinute)
    {
        if (award.IsZero || double.IsInfinity(rampMwPerMinute))
            return;
        if (!market.Case.IsRealTime)
        {
            // Day-ahead it shares fifteen minutes of ramp with the spinning reserves.
            var reserves = sign > 0 ? unit.Award(Product.RegUp, t) + unit.Award(Product.Spin, t) : unit.Award(Product.RegDown, t);
            market.Model.Require(award + reserves <= rampMwPerMinute * Math.Max(market.Rules.FlexMin, market.Rules.ReserveMin));
            return;
        }

        // In real time it is ramp for one interval, beyond the movement that is already scheduled into the next.
        var reachMw = rampMwPerMinute * market.Minutes;
        market.Model.Require(award <= reachMw);
        if (t + 1 < market.Intervals && unit.Resource is { Type: ResourceType.Generator, RampCurve: [] })
            market.Model.Require(award + sign * (unit.AboveMinimum[t + 1] - unit.AboveMinimum[t]) <= reachMw + (sign < 0 ? unit.ForcedDropMw(t + 1) : 0));
    }
}
