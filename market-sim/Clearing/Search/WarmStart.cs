using MarketSim.Clearing.Formulation;
using MarketSim.Clearing.Network;

namespace MarketSim.Clearing.Search;

/// <summary>What earlier runs found for the same intervals. They are named inputs of the step, so its result stays repeatable.</summary>
/// <param name="earlier">In order of preference.</param>
internal sealed class WarmStart(MarketModel market, MarketResult[] earlier)
{
    /// <summary>Takes the first loss factors from their flows, and with the tuned strategy writes out the limits that bound them.</summary>
    public void Apply()
    {
        using var timed = Profile.Of(Work.ShiftFactors);
        for (var t = 0; t < market.Intervals && earlier.Length > 0; t++)
        {
            var minute = market.Case.Periods[t].Start;
            var run = Array.Find(earlier, run => run.Case.Covers(minute)) ?? earlier[0];
            var at = Math.Clamp(run.Case.IntervalAt(minute), 0, run.Intervals.Length - 1);
            if (market.Losses.Apply)
                market.Losses.StartFrom(t, Injections.ByBus(market.System, r => run.Schedules[r].Mw[at], run.Intervals[at].DcFlowMw));
            if (market.Rules.Strategy == Strategy.Tuned)
                market.Limits.AddNamed(t, run.Intervals[at].Constraints.Select(limit => limit.Name));
        }
    }

    /// <summary>The mitigation run's commitment, as values of the binaries; NaN for their other choices. Null without such a run.</summary>
    public double[]? Commitment()
    {
        if (Array.Find(earlier, run => run.Market is Market.Mpm or Market.RealTimeMpm && run.Case.Periods.SequenceEqual(market.Case.Periods)) is not { } same)
            return null;
        var values = Array.ConvertAll(new double[market.Model.Columns], _ => double.NaN);
        foreach (var unit in market.Units.Where(unit => unit.Case.Commitment is not null))
        {
            foreach (var (t, on) in unit.On.Index().Where(pair => !pair.Item.IsConstant))
                values[on.Column] = same.Schedules[unit.Index].IsOn(t) ? 1 : 0;
        }

        return values;
    }
}
