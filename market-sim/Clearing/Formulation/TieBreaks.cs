using MarketSim.Clearing.Modelling;

namespace MarketSim.Clearing.Formulation;

/// <summary>
/// Preferences among schedules of equal cost. They are tiny costs in one last solve with the commitment fixed, so they touch
/// neither the proven bound nor the prices.
/// </summary>
internal sealed class TieBreaks(MarketModel market)
{
    /// <summary>In $/MWh: far below a cent, and far above the solver's tolerance.</summary>
    private const double Weight = 1e-4;

    private readonly LinearSum unwanted = new();

    /// <summary>Of two schedules that cost the same, the one with less of this is chosen.</summary>
    public void Avoid(Linear mw) => unwanted.Add(mw, Weight * market.Hours);

    /// <summary>Solves again with the preferences, if the schedule has anything that they would avoid.</summary>
    public double[] Apply(double[] values, Func<double[]> solve)
    {
        var cost = unwanted.Total;
        if (cost.ValueIn(values) == 0)
            return values;
        market.Model.Minimise(cost);
        values = solve();
        market.Model.Minimise(-cost);
        return values;
    }
}
