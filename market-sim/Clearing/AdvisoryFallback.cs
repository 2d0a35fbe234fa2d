using MarketSim.Clearing.Solvers;

namespace MarketSim.Clearing;

/// <summary>Real time cannot wait. When no solver clears a run, what earlier runs advised for its intervals stands in for it.</summary>
internal static class AdvisoryFallback
{
    /// <param name="earlier">In order of preference. Each interval comes from the first that looked that far.</param>
    public static MarketResult Clear(Scenario scenario, ClearingCase posed, MarketResult?[] earlier, MarketResult? mitigationRun = null)
    {
        try
        {
            return MarketClearing.Clear(scenario.System, scenario.Rules, posed, [mitigationRun, .. earlier]);
        }
        catch (SolverException failure)
        {
            return From(posed, [.. earlier.OfType<MarketResult>()]) with { Disruption = new(failure.Message, Fallback.AdvisoryInterval) };
        }
    }

    private static MarketResult From(ClearingCase posed, MarketResult[] earlier)
    {
        var sources = Array.ConvertAll(posed.Periods, period =>
        {
            var run = earlier.First(run => run.Case.Covers(period.Start));
            return (Run: run, T: run.Case.IntervalAt(period.Start));
        });
        return new(posed, Array.ConvertAll(sources, source => source.Run.Intervals[source.T]), [.. posed.Resources.Select(Schedule)], new(0, 0, 0));

        Schedule Schedule(ResourceCase terms, int r)
        {
            T[] Advised<T>(Func<Schedule, int, T> value) => Array.ConvertAll(sources, source => value(source.Run.Schedules[r], source.T));
            return new(Advised((schedule, t) => schedule.Mw[t]))
            {
                On = terms.Commitment is null ? null : Advised((schedule, t) => schedule.IsOn(t)),
                Configuration = earlier[0].Schedules[r].Configuration is null ? null : Advised((schedule, t) => schedule.Configuration![t]),
                StoredMwh = terms.Target is null ? null : Advised((schedule, t) => schedule.StoredMwh?[t] ?? terms.Initial.StoredMwh),
                AwardMw = [.. Enum.GetValues<Product>().Select(product => Advised((schedule, t) => schedule.Award(product, t))).Select(mw => mw.Any(each => each != 0) ? mw : null)],
            };
        }
    }
}
