using MarketSim.Clearing.Modelling;

namespace MarketSim.Clearing.Formulation;

/// <summary>A multi-stage generator is in one configuration when on. It moves between them along its transitions, as a flow over time.</summary>
internal static class Configurations
{
    public static void Add(MarketModel market, UnitModel unit)
    {
        if (unit.Resource.Configurations is not { Length: > 0 } stages)
            return;

        var (model, resource, dispatchOnly) = (market.Model, unit.Resource, market.Case.Market == Market.Rtd);
        var active = new Linear[market.Intervals][];
        var entered = Array.ConvertAll(stages, _ => new Linear[market.Intervals]);
        unit.Configuration = new Linear[market.Intervals];
        for (var t = 0; t < market.Intervals; t++)
        {
            var (on, earlier) = (unit.On[t], unit.Case.Configuration?[t] ?? -1);
            var now = active[t] = [.. stages.Select((_, c) => on.IsZero ? 0 : dispatchOnly ? (c == Math.Max(0, earlier) ? on : 0) : model.Binary(unit.Index))];
            unit.Configuration[t] = Weighted((_, c) => c + 1) - 1;
            model.Minimise(market.Hours * Weighted((stage, _) => stage.MinLoadCostPerHour - resource.MinLoadCostPerHour));
            if (unit.Case.Commitment![t] == Commitment.Relaxed)
                model.Binaries.RemoveRange(model.Binaries.Count - stages.Length, stages.Length);
            if (!on.IsZero)
            {
                var strain = market.Relaxations.Strain(unit, t);
                var upward = unit.UpwardReserve(t) + unit.Award(Product.FlexUp, t);
                model.Require(Linear.Sum(now).EqualTo(on));
                model.Require(unit.AboveMinimum[t] + upward <= Weighted((stage, _) => stage.PmaxMw - resource.PminMw) + (unit.Award(Product.NonSpin, t).IsZero ? 0 : resource.PmaxMw * (1 - on)) + strain);
                model.Require(unit.AboveMinimum[t] - unit.Award(Product.RegDown, t) - unit.Award(Product.FlexDown, t) >= Weighted((stage, _) => stage.PminMw - resource.PminMw) - strain);
                if (earlier > 0 && !dispatchOnly)
                    model.Require(Weighted((_, c) => c >= earlier ? 1 : 0) >= on - 1 / resource.PmaxMw * strain);
            }
            if (!dispatchOnly)
                AddTransitions(market, unit, t, t > 0 ? active[t - 1] : Initial(unit), now, entered);

            Linear Weighted(Func<Configuration, int, double> weight) => Linear.Sum(stages.Select((stage, c) => weight(stage, c) * now[c]));
        }
    }

    /// <summary>Null when the first market is free to choose.</summary>
    private static Linear[]? Initial(UnitModel unit) => unit.Case.Initial is { On: false } or { Configuration: not null }
        ? [.. unit.Resource.Configurations.Select((_, c) => (Linear)(c == unit.Case.Initial.Configuration ? 1 : 0))]
        : null;

    private static void AddTransitions(MarketModel market, UnitModel unit, int t, Linear[]? before, Linear[] now, Linear[][] entered)
    {
        if (before is null)
            return;
        var (model, stages, initial) = (market.Model, unit.Resource.Configurations, unit.Case.Initial);
        var moves = Array.ConvertAll(unit.Resource.Transitions, move => (move.From, move.To, Made: before[move.From].IsZero || now[move.To].IsZero ? 0 : model.Variable(0, 1, move.Cost)));
        var stops = Array.ConvertAll(before, was => was.IsZero || unit.Stop[t].IsZero ? 0 : model.Variable(0, 1));
        model.Require(Linear.Sum(stops).EqualTo(unit.Stop[t]));
        for (var c = 0; c < stages.Length; c++)
        {
            var left = Linear.Sum(moves.Where(move => move.From == c).Select(move => move.Made)) + stops[c];
            entered[c][t] = Linear.Sum(moves.Where(move => move.To == c).Select(move => move.Made)) + (c == 0 ? unit.Start[t] : 0);
            model.Require(left <= before[c]);
            model.Require(now[c].EqualTo(before[c] + entered[c][t] - left));

            // A configuration holds for its minimum time, unless the whole plant has stopped since.
            var first = t - UnitCommitment.IntervalsIn(stages[c].MinUpMinutes, market) + 1;
            var carried = initial.Configuration == c && initial.MinutesInConfiguration + t * market.Minutes < stages[c].MinUpMinutes;
            model.Require(UnitCommitment.Sum(entered[c], first, t) + (carried ? 1 : 0) <= now[c] + UnitCommitment.Sum(unit.Stop, first, t));
        }
    }
}
