using MarketSim.Clearing.Modelling;

namespace MarketSim.Clearing.Formulation;

/// <summary>
/// Start-up cost by time off, as the matching of Knueven, Ostrowski and Watson (2020): every start costs the coldest price,
/// less a saving when it is matched with a recent stop. A stop can be matched once.
/// </summary>
internal static class StartupCosts
{
    public static void Add(MarketModel market, UnitModel unit)
    {
        var (model, resource) = (market.Model, unit.Resource);
        if (resource.StartupCosts.Length == 0)
            return;

        var coldest = resource.StartupCosts[^1].Cost;
        var matches = new Dictionary<int, LinearSum>();
        for (var t = 0; t < market.Intervals; t++)
        {
            if (unit.Start[t].IsZero)
                continue;
            model.Minimise(coldest * unit.Start[t]);

            var matched = new LinearSum();
            for (var stop = -1; stop < t; stop++)
            {
                var minutesOff = stop < 0 ? unit.Case.Initial.MinutesInState + t * market.Minutes : (t - stop) * market.Minutes;
                var saving = coldest - resource.StartupCostAfter(minutesOff);
                if (saving <= 0 || minutesOff < resource.MinDownMinutes || Stopped(unit, stop).IsZero)
                    continue;
                var match = model.Variable(0, 1, -saving);
                matched.Add(match);
                matches.TryAdd(stop, new());
                matches[stop].Add(match);
            }
            model.Require(matched.Total <= unit.Start[t]);
        }
        foreach (var (stop, matched) in matches)
            model.Require(matched.Total <= Stopped(unit, stop));
    }

    /// <summary>Interval -1 stands for the stop before the horizon.</summary>
    private static Linear Stopped(UnitModel unit, int t) => t >= 0 ? unit.Stop[t] : unit.Case.Initial.On == false ? 1 : 0;
}
