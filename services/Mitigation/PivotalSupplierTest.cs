namespace MarketSim.Services.Mitigation;

/// <summary>Whether a constraint could still be relieved if its three largest sellers of counterflow withheld all of theirs.</summary>
internal static class PivotalSupplierTest
{
    /// <summary>The counterflow available from the others, over the counterflow dispatched. Below one, the constraint is not competitive.</summary>
    /// <param name="shiftFactors">By resource; a negative one gives counterflow.</param>
    /// <returns>Null when no counterflow was dispatched.</returns>
    public static double? ResidualSupplyIndex(Scenario scenario, MarketResult run, int t, double[] shiftFactors)
    {
        var portfolios = scenario.System.Resources
            .Select((resource, r) => (
                resource.Coordinator,
                Counterflow: resource.IsDemand ? 0 : Math.Max(0, -shiftFactors[r]),
                DispatchedMw: run.Schedules[r].Mw[t],
                AvailableMw: resource.IsDemand || resource.IsVirtual ? run.Schedules[r].Mw[t] : AvailableMw(run.Case.Resources[r], t)))
            .GroupBy(resource => resource.Coordinator)
            .Select(own => (
                NetSeller: own.Sum(resource => resource.AvailableMw) > 0,
                Available: own.Sum(resource => resource.Counterflow * Math.Max(0, resource.AvailableMw)),
                Dispatched: own.Sum(resource => resource.Counterflow * Math.Max(0, resource.DispatchedMw))))
            .ToList();

        var dispatched = portfolios.Sum(portfolio => portfolio.Dispatched);
        var pivotal = portfolios.Where(portfolio => portfolio.NetSeller).Select(portfolio => portfolio.Available).OrderDescending().Take(scenario.Rules.PivotalSuppliers).Sum();
        return dispatched < 1e-6 ? null : Math.Round(Math.Max(0, portfolios.Sum(portfolio => portfolio.Available) - pivotal) / dispatched, 6);
    }

    private static double AvailableMw(ResourceCase resource, int t) => resource.Commitment?[t] is Commitment.Off or Commitment.Outage ? 0 : resource.MaxMw[t];
}
