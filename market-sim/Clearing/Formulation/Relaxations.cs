using MarketSim.Clearing.Modelling;

namespace MarketSim.Clearing.Formulation;

/// <summary>
/// The constraints that may give way. The scheduling run relaxes them at high penalties. The pricing run lets each give
/// only as far as it did, plus an epsilon, at a lower penalty; the others are then hard.
/// </summary>
internal sealed class Relaxations(MarketModel market)
{
    /// <summary>A relaxation smaller than this is the solver's noise.</summary>
    public const double ToleranceMw = 1e-5;

    private readonly List<(int Column, int Interval, double PricingPenalty, bool Routine)> all = [];
    private readonly List<(int Column, double Upper, double Cost)> hardened = [];
    private bool pricing;

    /// <summary>The MW by which a constraint gives way. Penalties are in $/MWh.</summary>
    /// <param name="routine">Whether giving way is ordinary, and so not worth reporting.</param>
    public Linear Add(int t, double mostMw, double schedulingPenalty, double pricingPenalty, bool routine = false)
    {
        if (pricing || market.Case.IsHard)
            return 0;
        var slack = market.Penalised(mostMw, schedulingPenalty * market.Hours);
        all.Add((slack.Column, t, pricingPenalty, routine));
        return slack;
    }

    /// <summary>
    /// How far one of a unit's own limits gives way. That costs more than shedding load, so it happens only when the unit's
    /// state, an outage and its limits cannot all be squared. It never sets a price.
    /// </summary>
    public Linear Strain(UnitModel unit, int t)
    {
        unit.Strains.Add((t, Add(t, double.PositiveInfinity, 2 * market.Rules.BalancePenalty, 0, routine: true)));
        return unit.Strains[^1].Mw;
    }

    public HashSet<int> IntervalsRelaxedIn(double[] values) =>
        [.. all.Where(slack => !slack.Routine && Value(slack.Column, values) > ToleranceMw).Select(slack => slack.Interval)];

    /// <summary>Turns the scheduling run into the pricing run. Returns whether anything was relaxed.</summary>
    public bool ForPricing(double[] scheduled)
    {
        pricing = true;
        var model = market.Model;
        var any = false;
        foreach (var (column, _, penalty, _) in all)
        {
            var given = Value(column, scheduled);
            var relaxed = given > ToleranceMw;
            any |= relaxed;
            if (!relaxed)
                hardened.Add((column, model.Upper[column], model.Cost[column]));
            model.Upper[column] = Math.Clamp(given + (relaxed ? market.Rules.PricingEpsilonMw : 0), model.Lower[column], model.Upper[column]);
            model.Cost[column] = Math.Min(model.Cost[column], penalty * market.Hours);
        }
        return any;
    }

    /// <summary>Lets the constraints that did not give way do so again, at the scheduling run's penalties.</summary>
    public void Soften()
    {
        foreach (var (column, upper, cost) in hardened)
            (market.Model.Upper[column], market.Model.Cost[column]) = (upper, cost);
    }

    private static double Value(int column, double[] values) => column < values.Length ? values[column] : 0;
}
