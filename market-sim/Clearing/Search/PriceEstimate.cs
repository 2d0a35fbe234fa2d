using MarketSim.Clearing.Formulation;

namespace MarketSim.Clearing.Search;

/// <summary>Guesses an interval's energy price from the merit order, with each resource at its average cost at full output.</summary>
internal static class PriceEstimate
{
    /// <returns>In $/MWh.</returns>
    public static double At(MarketModel market, int t)
    {
        var neededMw = -market.Units.Sum(unit => Math.Min(0, unit.Case.MinMw[t]));
        var offers =
            from unit in market.Units
            let mw = unit.Case.MaxMw[t]
            where mw > 0 && !unit.On[t].IsZero
            select (Mw: mw, Price: (unit.Resource.MinLoadCostPerHour + unit.Case.Offers[t].CostPerHour(Product.Energy, unit.MinimumMw, mw)) / mw);
        return offers.OrderBy(offer => offer.Price).FirstOrDefault(offer => (neededMw -= offer.Mw) <= 0, (Mw: 0, Price: market.Rules.BidCap)).Price;
    }
}
