using MarketSim.Clearing.Modelling;

namespace MarketSim.Clearing.Formulation;

/// <summary>Regional requirements that cascade from better products to lesser ones, each with a stepped demand curve.</summary>
internal sealed class ReserveRequirements
{
    private readonly MarketModel market;
    private readonly List<Row>[] rows;

    public ReserveRequirements(MarketModel market)
    {
        this.market = market;
        rows = [.. market.Case.Periods.Select(_ => new List<Row>())];
        foreach (var requirement in market.Case.Requirements)
        {
            var (product, region) = (requirement.Product, requirement.Region);
            var suppliers = Array.FindAll(market.Units, unit => market.System.IsIn(unit.Resource.Location, region));
            Product[] counted = [.. Products.Awarded.Where(better => better.CountsTowards(product))];
            for (var t = 0; t < market.Intervals; t++)
            {
                if (requirement.Mw[t] <= 0)
                    continue;
                var requiredMw = market.Case.Requirements.Where(other => other.Region == region && counted.Contains(other.Product)).Sum(other => other.Mw[t]);
                var supplied = Linear.Sum(from unit in suppliers from better in counted select unit.Award(better, t));
                var shortage = market.Case.IsHard ? 0 : DemandCurve(product);
                rows[t].Add(new(product, region, requiredMw, supplied, shortage, market.Model.AddRow(supplied + shortage >= requiredMw)));
            }
        }
    }

    /// <summary>A product is bought only where a region has a requirement for it.</summary>
    public static bool IsBought(MarketModel market, Product product, int location, int t)
    {
        foreach (var requirement in market.Case.Requirements)
        {
            if (requirement.Product == product && requirement.Mw[t] > 0 && market.System.IsIn(location, requirement.Region))
                return true;
        }
        return product == Product.Ruc && market.Case.MeetsForecast;
    }

    public bool HasSurplus(double[] values) => rows.Any(own => own.Exists(row => row.Supplied.ValueIn(values) > row.RequiredMw + 1e-6));

    /// <summary>A price for each product that is bought, in each region that has any requirement.</summary>
    public RequirementResult[] Read(int t, double[] scheduled, double[] duals)
    {
        var regions = market.System.Regions;
        return
        [
            .. from product in rows[t].Select(row => row.Product).Distinct().Order()
               from region in rows[t].Select(row => row.Region).Distinct().Order()
               let met = rows[t].FindAll(row => product.CountsTowards(row.Product) && regions[row.Region].Contains(regions[region]))
               let own = met.Find(row => row.Product == product && row.Region == region)
               where met.Count > 0
               select new RequirementResult(
                   product, region, Rounding.Figure(own?.RequiredMw ?? 0), Rounding.Figure(own?.Shortage.ValueIn(scheduled) ?? 0),
                   own is null ? 0 : ShadowPrice(own), Rounding.Figure(met.Sum(ShadowPrice))),
        ];

        double ShadowPrice(Row row) => Rounding.Figure(duals[row.Index] / market.Hours);
    }

    private Linear DemandCurve(Product product)
    {
        var steps = market.Rules.ShortageCurve(product);
        return Linear.Sum(steps.Select((step, i) => market.Penalised(
            i + 1 < steps.Length ? steps[i + 1].BeyondMw - step.BeyondMw : double.PositiveInfinity,
            step.ShareOfCap * market.Rules.BidCap * market.Hours)));
    }

    private sealed record Row(Product Product, int Region, double RequiredMw, Linear Supplied, Linear Shortage, int Index);
}
