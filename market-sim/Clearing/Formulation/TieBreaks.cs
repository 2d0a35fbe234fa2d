using MarketSim.Clearing.Modelling;
using MarketSim.Clearing.Solvers;

namespace MarketSim.Clearing.Formulation;

/// <summary>
/// Preferences among schedules of equal cost. They are tiny costs in one last solve with the commitment fixed, so they touch
/// neither the proven bound nor the prices.
/// </summary>
internal sealed class TieBreaks(MarketModel market)
{
    /// <summary>In $/MWh: far below a cent, and far above the solver's tolerance.</summary>
    private const double Weight = 1e-4;

    private readonly List<Linear> freeAwards = [];
    private readonly List<(Linear Cut, double Mw, (int Interval, Priority Priority, bool Supply) Group)> selfSchedules = [];

    /// <summary>An award binds the unit in later markets, so no more is taken than is needed, even when it is free.</summary>
    public void AvoidSurplus(Linear award) => freeAwards.Add(award);

    /// <summary>Self-schedules of equal priority are cut in proportion to their size.</summary>
    public Linear ProRata(Linear cut, double mw, int t, Priority priority, bool supply)
    {
        if (!cut.IsConstant)
            selfSchedules.Add((cut, mw, (t, priority, supply)));
        return cut;
    }

    /// <summary>Solves again with the preferences, if the schedule has anything that they would change.</summary>
    public double[] Apply(LpSolution schedule, Func<double[]> solve)
    {
        var unwanted = Weight * market.Hours * Linear.Sum([.. market.Requirements.HasSurplus(schedule.Values) ? freeAwards : [], .. Unevenness(schedule)]);
        if (unwanted.IsZero)
            return schedule.Values;
        market.Model.Minimise(unwanted);
        var values = solve();
        market.Model.Minimise(-unwanted);
        return values;
    }

    /// <summary>How far each cut is from a common share. Only cuts that relieve the system equally well can trade places.</summary>
    private IEnumerable<Linear> Unevenness(LpSolution schedule)
    {
        var groups = selfSchedules.GroupBy(each => each.Group).Where(group => group.Any(each => each.Cut.ValueIn(schedule.Values) > Relaxations.ToleranceMw)).ToList();
        var reducedCosts = groups.Count > 0 ? market.Model.ReducedCosts(schedule.Duals) : [];
        foreach (var equals in groups.Select(group => group.Where(each => Math.Abs(reducedCosts[each.Cut.Column]) < 1e-6).ToList()).Where(equals => equals.Count > 1))
        {
            var share = market.Model.Variable(0, 1);
            foreach (var (cut, mw, _) in equals)
            {
                var (over, under) = (market.Model.Variable(0, mw), market.Model.Variable(0, mw));
                market.Model.Require((cut - mw * share).EqualTo(over - under));
                yield return over + under;
            }
        }
    }
}
