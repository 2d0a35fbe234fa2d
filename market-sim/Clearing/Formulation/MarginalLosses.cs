using MarketSim.Clearing.Network;

namespace MarketSim.Clearing.Formulation;

/// <summary>
/// Losses grow with the square of each flow. The model holds their tangent at some dispatch, whose slopes are the loss factors,
/// and moves that tangent when a solution lands far from it.
/// </summary>
internal sealed class MarginalLosses(MarketModel market)
{
    /// <summary>By interval, the injections at which the tangent was taken.</summary>
    private readonly double[]?[] basis = new double[market.Intervals][];

    public bool Apply { get; } = market.Rules.Losses && Array.Exists(market.System.Branches, branch => branch.ResistancePu > 0);

    /// <summary>By interval, then bus; null until a tangent has been taken.</summary>
    public double[]?[] Factors { get; } = new double[market.Intervals][];

    /// <summary>Moves the tangent in each interval whose losses it misses by more than its share. Returns whether there was one.</summary>
    /// <param name="halfway">Goes only half way to the solution, which stops a dispatch from swinging between two units.</param>
    public bool Update(double[] values, Func<int, double> share, bool halfway)
    {
        using var timed = Profile.Of(Work.ShiftFactors);
        var moved = false;
        for (var t = 0; t < market.Intervals && Apply; t++)
        {
            var (grid, injection) = (market.Balance.Grids[t], market.Balance.InjectionByBus(t, values));
            var trueMw = grid.Topology.Losses(grid.Flows(injection)).Sum();
            if (Math.Abs(trueMw - market.Balance.Islands[t].Sum(island => island.LossesMw(values))) <= share(t) * trueMw + 1e-6)
                continue;
            Restate(t, grid, halfway && basis[t] is { } before ? [.. injection.Zip(before, (now, then) => (now + then) / 2)] : injection);
            moved = true;
        }
        return moved;
    }

    public void StartFrom(int t, double[] injectionMw) => Restate(t, market.Balance.Grids[t], injectionMw);

    private void Restate(int t, IntervalGrid grid, double[] injection)
    {
        var flows = grid.Flows(injection);
        var factors = grid.AtReference(grid.Topology.LossFactors(flows));
        var (losses, marginal) = (grid.Topology.Losses(flows), grid.ByIsland([.. injection.Zip(factors, (mw, factor) => mw * factor)]));
        for (var island = 0; island < losses.Length; island++)
        {
            market.Balance.Restate(t, island, factors, losses[island] - marginal[island]);
            market.ForecastLimits?.Balance.Restate(t, island, factors, losses[island] - marginal[island]);
        }
        (basis[t], Factors[t]) = (injection, factors);
    }
}
