namespace MarketSim.Clearing.Cases;

/// <summary>What each day-ahead design adds to the IFM's case, to provide for load that the forecast has and the bids do not.</summary>
internal static class Designs
{
    /// <summary>A unit that starts within this gives reliability capacity without being committed.</summary>
    private const double QuickStartMinutes = 60;

    public static ClearingCase Pose(Scenario scenario, ClearingCase ifm) => scenario.Rules.DayAheadDesign switch
    {
        DayAheadDesign.HistoricalGapAsFlex => Covering(ifm, Product.FlexUp, HistoricalGap(scenario, ifm)),
        DayAheadDesign.HistoricalGapAsCapacity => Covering(WithCapacityOffers(scenario, ifm), Product.Ruc, HistoricalGap(scenario, ifm)),
        DayAheadDesign.Combined => WithCapacityOffers(scenario, ifm) with { MeetsForecast = true },
        _ => ifm,
    };

    /// <summary>The case of a further pass, for the designs whose IFM depends on its own first result. Null for the others.</summary>
    public static ClearingCase? SecondPass(Scenario scenario, MarketResult first) => scenario.Rules.DayAheadDesign switch
    {
        DayAheadDesign.ActualGapAsFlex => Covering(first.Case, Product.FlexUp, ByHour(scenario, first.Case, (r, resource, t) =>
            resource.IsVirtual ? first.Schedules[r].Mw[t] : first.Case.Resources[r].ReferenceMw?[t] + first.Schedules[r].Mw[t] ?? 0)),
        DayAheadDesign.FinalDispatch => Committed(first.Case, MarketClearing.Clear(scenario.System, scenario.Rules, RucCase.Build(scenario, first))),
        _ => null,
    };

    public static bool IsQuick(Resource unit) => unit is { NeedsCommitment: true, StartMinutes: <= QuickStartMinutes, Area: null, StartupRampMinutes: 0, ShutdownRampMinutes: 0 };

    /// <summary>Its ruc bid. Without one, or under a contract, a generator offers all that it bids as energy at $0.</summary>
    public static BidSegment[] CapacityBid(Rules rules, Resource resource, Offer offer)
    {
        var energy = offer[Product.Energy];
        return resource switch
        {
            { Area: not null } or { WheelsWith: not null } => [],
            { Type: ResourceType.Generator, MustRun: false } when offer.Has(Product.Ruc) && resource.AdequacyMw < resource.PmaxMw => Priced(offer[Product.Ruc]),
            { Type: ResourceType.Generator or ResourceType.Variable } when energy.Length > 0 => [new(0, energy[^1].ToMw, 0)],
            { Type: ResourceType.Import } when rules.ImportReliabilityCapacity == ImportCapacity.Bid => Priced(offer[Product.Ruc]),
            { Type: ResourceType.Import } when rules.ImportReliabilityCapacity == ImportCapacity.Energy && energy is [.., { Price: { } top } last] => [new(0, last.ToMw, top)],
            _ => [],
        };

        static BidSegment[] Priced(BidSegment[] curve) => Array.ConvertAll(curve, step => step with { Price = step.Price ?? 0 });
    }

    private static double[] HistoricalGap(Scenario scenario, ClearingCase ifm) => ByHour(scenario, ifm, (r, _, t) => scenario.Rules.HistoricalGapShare * ifm.Resources[r].ReferenceMw?[t] ?? 0);

    private static double[] ByHour(Scenario scenario, ClearingCase ifm, Func<int, Resource, int, double> mw) =>
        [.. ifm.Periods.Select((_, t) => Rounding.Figure(Math.Max(0, scenario.System.Resources.Select((resource, r) => resource.Area is null ? mw(r, resource, t) : 0).Sum())))];

    private static ClearingCase Covering(ClearingCase ifm, Product product, double[] gapMw)
    {
        var own = Array.Find(ifm.Requirements, need => need.Product == product && need.Region == 0);
        return ifm with { GapMw = gapMw, Requirements = [.. ifm.Requirements.Where(need => need != own), new(product, 0, [.. gapMw.Select((mw, t) => mw + (own?.Mw[t] ?? 0))])] };
    }

    private static ClearingCase WithCapacityOffers(Scenario scenario, ClearingCase ifm) => ifm with
    {
        Resources = [.. ifm.Resources.Zip(scenario.System.Resources, (terms, resource) => terms with
        {
            Offers = Array.ConvertAll(terms.Offers, offer => offer.With(Product.Ruc, CapacityBid(scenario.Rules, resource, offer))),
            StandbyMw = IsQuick(resource) ? [.. terms.Commitment!.Select((state, t) => state == Commitment.Outage ? 0 : terms.Capacity(t))] : null,
        })],
    };

    private static ClearingCase Committed(ClearingCase ifm, MarketResult forecastPass) => ifm with
    {
        Resources = [.. ifm.Resources.Zip(forecastPass.Schedules, (terms, schedule) => terms.Commitment is null ? terms : terms with
        {
            Commitment = [.. terms.Commitment.Select((state, t) => state != Commitment.Free ? state : schedule.IsOn(t) ? Commitment.On : Commitment.Off)],
        })],
    };
}
