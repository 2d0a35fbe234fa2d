using MarketSim.Clearing.Modelling;

namespace MarketSim.Clearing.Formulation;

/// <summary>
/// Ramp rates that vary with output, and forbidden regions. Output fills the bands in order, and each MW of a band takes
/// its own time, so a ramp limit is a limit on the minutes between two outputs.
/// </summary>
internal static class RampCurves
{
    public static void Add(MarketModel market, UnitModel unit)
    {
        if (unit.Resource.RampCurve is not { Length: > 0 } bands)
            return;

        // By band, then interval from -1: the MW used of it, and whether it is full.
        var initialMw = unit.Case.Initial.Mw;
        var used = Array.ConvertAll(bands, band => new Dictionary<int, Linear> { [-1] = Math.Clamp((initialMw ?? 0) - band.FromMw, 0, band.Mw) });
        var full = Array.ConvertAll(bands, band => new Dictionary<int, Linear> { [-1] = initialMw >= band.ToMw - 1e-6 ? 1 : 0 });
        unit.Band = new Linear[market.Intervals];
        for (var t = 0; t < market.Intervals; t++)
        {
            for (var k = 0; k < bands.Length; k++)
            {
                var off = unit.On[t].IsZero;
                used[k][t] = off ? 0 : market.Model.Variable(0, bands[k].Mw);
                full[k][t] = off || (k == bands.Length - 1 && !bands[k].Forbidden) ? 0 : market.Model.Binary(unit.Index);
                market.Model.Require(used[k][t] >= bands[k].Mw * full[k][t]);
                market.Model.Require(used[k][t] <= bands[k].Mw * (k > 0 ? full[k - 1][t] : unit.On[t]));
                unit.Band[t] += full[k][t];
            }
            market.Model.Require(Linear.Sum(used.Select(band => band[t])).EqualTo(unit.AboveMinimum[t]));

            if (t == 0 && initialMw is null)
                continue;
            market.Model.Require(Linear.Sum(bands.Select((band, k) => 1 / band.UpMwPerMinute * (used[k][t] - used[k][t - 1]))) <= market.Minutes + 1e-6);
            if (unit.ForcedDropMw(t) == 0)
                market.Model.Require(Linear.Sum(bands.Select((band, k) => 1 / band.DownMwPerMinute * (used[k][t - 1] - used[k][t]))) <= market.Minutes + 1e-6);
        }

        foreach (var (k, band) in bands.Index().Where(pair => pair.Item.Forbidden))
            Forbid(market, unit, band, used[k], full[k], t => k > 0 ? full[k - 1][t] : unit.On[t]);
    }

    /// <summary>A unit is inside a forbidden region only if crossing takes more than an interval, and then keeps going at full speed.</summary>
    /// <param name="reached">By interval, whether every band below is full.</param>
    private static void Forbid(MarketModel market, UnitModel unit, RampBand band, Dictionary<int, Linear> used, Dictionary<int, Linear> full, Func<int, Linear> reached)
    {
        var (model, stepMw) = (market.Model, band.UpMwPerMinute * market.Minutes);
        var (known, wasInside) = (unit.Case.Initial.Mw is not null, used[-1].Constant > 1e-6 && full[-1].IsZero);
        Linear rising = wasInside && unit.Case.Initial.Crossing >= 0 ? 1 : 0, falling = wasInside && unit.Case.Initial.Crossing < 0 ? 1 : 0;
        unit.Crossing ??= new Linear[market.Intervals];
        for (var t = 0; t < market.Intervals; t++)
        {
            var slow = stepMw < band.Mw && !unit.On[t].IsZero && (t > 0 || known);
            Linear up = slow ? model.Binary(unit.Index) : 0, down = slow ? model.Binary(unit.Index) : 0;
            var strain = unit.On[t].IsZero ? 0 : market.Relaxations.Strain(unit, t);
            model.Require(used[t] <= band.Mw * (full[t] + up + down) + strain);
            if (slow)
            {
                model.Require(full[t] + up + down <= reached(t));
                model.Require(up <= 1 - full[t - 1] - falling);
                model.Require(down <= full[t - 1] + falling);
                model.Require(used[t] - used[t - 1] >= stepMw - 2 * band.Mw * (1 - rising + full[t] + 1 - unit.On[t]) - strain);
                model.Require(used[t - 1] - used[t] >= stepMw - 2 * band.Mw * (2 - falling - full[t] - up - down) - strain);
                model.Require(rising <= full[t] + up + 1 - unit.On[t] + strain);
            }
            (rising, falling) = (up, down);
            unit.Crossing[t] += up - down;
        }
    }
}
