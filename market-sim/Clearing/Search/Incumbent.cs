using MarketSim.Clearing.Solvers;

namespace MarketSim.Clearing.Search;

/// <summary>The best schedule so far, and the best bound.</summary>
internal sealed class Incumbent(double gap)
{
    public LpSolution? Best { get; private set; }

    public double Bound { get; private set; } = double.NegativeInfinity;

    public bool IsProven => Best?.Objective <= GoodEnough;

    /// <summary>The highest objective that the bound proves to be within the gap.</summary>
    public double GoodEnough => (Bound >= 0 ? Bound / Math.Max(1e-9, 1 - gap) : Bound / (1 + gap)) + 1e-6 + 1e-10 * Math.Abs(Bound);

    public void Consider(LpSolution? schedule)
    {
        if (schedule is not null && (Best is null || schedule.Objective < Best.Objective - 1e-7))
            Best = schedule;
    }

    public void Prove(double bound) => Bound = double.IsFinite(bound) ? Math.Max(Bound, bound) : Bound;
}
