using MarketSim.Clearing.Network;

namespace MarketSim.Services.Mitigation;

/// <summary>One interval's congestion, split by whether it is competitive (Xu, CAISO, 2011). Arrays are by resource.</summary>
/// <param name="NonCompetitive">The part of its LMP that non-competitive constraints make.</param>
/// <param name="Relieves">Whether it gives counterflow on any of them.</param>
internal sealed record Decomposition(PathAssessment[] Paths, double[] NonCompetitive, bool[] Relieves);

internal sealed class PathAssessor(Scenario scenario, MarketResult run)
{
    private readonly MitigationReference reference = new(scenario);

    /// <summary>The branch that a constraint limits, before or after a contingency; -1 for a flowgate.</summary>
    public static int BranchOf(PowerSystem system, string constraint) =>
        FlowLimit.Named(system, constraint.Replace(" (forecast)", "", StringComparison.Ordinal)) is { IsFlowgate: false } limit ? limit.Index : -1;

    public Decomposition At(int t)
    {
        var (interval, resources) = (run.Intervals[t], scenario.System.Resources.Length);
        var (paths, nonCompetitive, relieves) = (new List<PathAssessment>(), new double[resources], new bool[resources]);
        foreach (var constraint in interval.Constraints.Where(constraint => constraint.ShadowPrice > 0 && constraint.ShiftFactors.Length > 0))
        {
            var byBus = reference.ShiftFactors(interval, constraint);
            var factors = Array.ConvertAll(scenario.System.Resources, resource => Math.Round(scenario.System.Locations[resource.Location].Mean(byBus), 9));
            var supplyIndex = constraint.Competitive is null ? PivotalSupplierTest.ResidualSupplyIndex(scenario, run, t, factors) : null;
            paths.Add(Measured(new(run.Case.Periods[t], constraint.Name, constraint.Competitive ?? supplyIndex is not < 1, supplyIndex), constraint, byBus));
            for (var r = 0; r < resources && !paths[^1].Competitive; r++)
                (nonCompetitive[r], relieves[r]) = (nonCompetitive[r] - factors[r] * constraint.ShadowPrice, relieves[r] || factors[r] < -1e-6);
        }
        return new([.. paths], Array.ConvertAll(nonCompetitive, part => Math.Round(part, 6)), relieves);
    }

    private PathAssessment Measured(PathAssessment path, ConstraintResult constraint, double[] byBus)
    {
        if (BranchOf(scenario.System, constraint.Name) is not (>= 0 and var index))
            return path;

        var branch = scenario.System.Branches[index];
        var (from, to) = constraint.Direction > 0 ? (byBus[branch.From], byBus[branch.To]) : (byBus[branch.To], byBus[branch.From]);
        return path with { Radiality = Math.Round(from - to, 6), ReferenceDistance = Math.Abs(from - to) < 1e-9 ? null : Math.Round(from / (from - to), 6) + 0.0 };
    }
}
