using MarketSim.Clearing.Modelling;

namespace MarketSim.Clearing.Formulation;

/// <summary>On, start and stop, with the minimum up and down times of Rajan and Takriti (2005).</summary>
internal static class UnitCommitment
{
    public static void Add(MarketModel market, UnitModel unit)
    {
        if (unit.Case.Commitment is not { } commitment)
        {
            Array.Fill(unit.On, 1);
            return;
        }

        var model = market.Model;
        for (var t = 0; t < market.Intervals; t++)
        {
            unit.On[t] = commitment[t] switch { Commitment.Free => model.Binary(unit.Index), Commitment.Relaxed => model.Variable(0, 1), Commitment.On => 1, _ => 0 };
            model.Minimise(unit.Resource.MinLoadCostPerHour * market.Hours * unit.On[t]);
            if (t > 0 || unit.Case.Initial.On is not null)
                (unit.Start[t], unit.Stop[t]) = Change(model, unit.OnBefore(t), unit.On[t]);
        }

        // The case has already fixed whatever the initial state decides.
        var up = IntervalsIn(unit.Resource.MinUpMinutes, market);
        var down = IntervalsIn(unit.Resource.MinDownMinutes, market);
        var lastOutage = -1;
        for (var t = 0; t < market.Intervals; t++)
        {
            // A unit that started within its minimum up time is still on, unless an outage has stopped it since.
            if (commitment[t] == Commitment.Outage)
                lastOutage = t;
            else
                model.Require(Sum(unit.Start, Math.Max(t - up, lastOutage) + 1, t) <= unit.On[t]);

            // A unit that stopped within its minimum down time is still off.
            model.Require(Sum(unit.Stop, t - down + 1, t) <= 1 - unit.On[t]);

            if (market.Case.Periods[t].Start >= unit.Case.NoStopFrom && !unit.On[t].IsConstant)
                model.Require(unit.Stop[t] <= 0);
        }
    }

    /// <summary>One in an interval in which the unit is off and free to start.</summary>
    public static Linear Ready(MarketModel market, UnitModel unit, int t)
    {
        var initial = unit.Case.Initial;
        var resting = initial.On == false && initial.MinutesInState + t * market.Minutes < unit.Resource.MinDownMinutes;
        return resting || unit.Case.Commitment![t] == Commitment.Outage
            ? 0
            : 1 - unit.On[t] - Sum(unit.Stop, t - Covering(unit.Resource.MinDownMinutes, market) + 1, t);
    }

    /// <summary>The sum over the intervals from one to another, both included, that lie in the horizon.</summary>
    public static Linear Sum(Linear[] values, int first, int last)
    {
        var sum = new LinearSum();
        for (var t = Math.Max(0, first); t <= last; t++)
            sum.Add(values[t]);
        return sum.Total;
    }

    /// <summary>How many intervals cover a time: at least one.</summary>
    public static int IntervalsIn(double minutes, MarketModel market) => Math.Max(1, Covering(minutes, market));

    private static int Covering(double minutes, MarketModel market) => (int)Math.Min(Math.Ceiling(minutes / market.Minutes - 1e-9), market.Intervals + 1);

    private static (Linear Start, Linear Stop) Change(LinearModel model, Linear before, Linear now)
    {
        if (before.IsConstant)
            return before.IsZero ? (now, 0) : (0, 1 - now);
        if (now.IsConstant)
            return now.IsZero ? (0, before) : (1 - before, 0);
        var (start, stop) = (model.Variable(0, 1), model.Variable(0, 1));
        model.Require((now - before).EqualTo(start - stop));
        return (start, stop);
    }
}
