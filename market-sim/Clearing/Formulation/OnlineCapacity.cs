using MarketSim.Clearing.Modelling;

namespace MarketSim.Clearing.Formulation;

/// <summary>A region keeps so many MW of generators committed, for voltage or inertia. It moves the commitment, and has no price.</summary>
internal sealed class OnlineCapacity
{
    private readonly List<(int Interval, RequirementCase Need, Linear OnlineMw)> rows = [];

    public OnlineCapacity(MarketModel market)
    {
        foreach (var need in market.Case.OnlineCapacity)
        {
            var units = Array.FindAll(market.Units, unit => unit.Resource.Type == ResourceType.Generator && market.System.IsIn(unit.Resource.Location, need.Region));
            for (var t = 0; t < market.Intervals; t++)
            {
                if (need.Mw[t] <= 0)
                    continue;
                rows.Add((t, need, Linear.Sum(units.Select(unit => unit.Case.Capacity(t) * unit.On[t]))));
                market.Model.Require(rows[^1].OnlineMw + market.Penalised(need.Mw[t], market.Rules.OnlineCapacityPenalty * market.Hours) >= need.Mw[t]);
            }
        }
    }

    public RequirementResult[] Read(int t, double[] values) =>
    [
        .. from row in rows
           where row.Interval == t
           select new RequirementResult(Product.Energy, row.Need.Region, row.Need.Mw[t], Rounding.Figure(Math.Max(0, row.Need.Mw[t] - row.OnlineMw.ValueIn(values))), 0, 0),
    ];
}
