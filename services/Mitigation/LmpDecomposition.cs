namespace MarketSim.Services.Mitigation;

/// <summary>Mitigation by LMP decomposition (Xu, CAISO, 2011): a bid is lowered where non-competitive congestion raises its price.</summary>
internal static class LmpDecomposition
{
    /// <summary>A non-competitive part below this, in $/MWh, is rounding.</summary>
    private const double Threshold = 1e-4;

    public static MitigationOutcome Mitigate(Scenario scenario, BidSet bids, MarketResult run)
    {
        var resources = scenario.System.Resources;
        var reference = new MitigationReference(scenario);
        var offers = Array.ConvertAll(bids.Offers, own => own.ToArray());
        var (segments, assessments) = (new List<MitigatedSegment>(), new List<PathAssessment>());

        foreach (var t in run.Case.Binding)
        {
            var (period, interval, index) = (run.Case.Periods[t], run.Intervals[t], t - run.Case.FirstBinding);
            var nonCompetitive = new double[resources.Length];
            foreach (var constraint in interval.Constraints.Where(constraint => constraint.ShadowPrice > 0 && constraint.ShiftFactors.Length > 0))
            {
                var factors = reference.ShiftFactors(interval, constraint);
                var supplyIndex = constraint.Competitive is null ? PivotalSupplierTest.ResidualSupplyIndex(scenario, run, t, factors) : null;
                var competitive = constraint.Competitive ?? supplyIndex is not < 1;
                assessments.Add(new(period, constraint.Name, competitive, supplyIndex));
                for (var r = 0; r < resources.Length && !competitive; r++)
                    nonCompetitive[r] -= factors[r] * constraint.ShadowPrice;
            }

            for (var r = 0; r < resources.Length; r++)
            {
                if (nonCompetitive[r] <= Threshold || !resources[r].IsPlant || (resources[r].Area is not null && !run.Case.IsRealTime)
                    || resources[r].DefaultEnergyBid is not { } defaultBid)
                    continue;
                var part = Math.Round(nonCompetitive[r], 6);
                var competitiveLmp = Math.Round(interval.PriceAt(resources[r].Location).Lmp - part, 6);
                var submitted = offers[r][index][Product.Energy];
                var lowered = Lower(submitted, Math.Max(defaultBid, competitiveLmp));
                offers[r][index] = offers[r][index].With(Product.Energy, lowered);
                segments.AddRange(
                    from pair in submitted.Zip(lowered)
                    where pair.Second.Price < pair.First.Price
                    select new MitigatedSegment(period, r, pair.First.FromMw, pair.First.ToMw, part, competitiveLmp, pair.First.Price!.Value, pair.Second.Price!.Value));
            }
        }
        return new(bids with { Offers = offers }, run, [.. segments], [.. assessments]);
    }

    /// <summary>Only offers to sell are lowered, and for storage never below its own bid to charge, so that the curve still rises.</summary>
    private static BidSegment[] Lower(BidSegment[] curve, double ceiling)
    {
        ceiling = curve.Where(segment => segment.ToMw <= 0).Select(segment => segment.Price ?? ceiling).Append(ceiling).Max();
        return Array.ConvertAll(curve, segment => segment.Price > ceiling ? segment with { Price = ceiling } : segment);
    }
}
