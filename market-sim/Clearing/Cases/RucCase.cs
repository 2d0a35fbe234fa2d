namespace MarketSim.Clearing.Cases;

/// <summary>The IFM's problem again, with the forecast for bid-in demand, no virtual bids, and capacity bids for energy bids.</summary>
internal sealed class RucCase
{
    private readonly Scenario scenario;
    private readonly MarketResult ifm;
    private readonly CaseBuilder builder;

    private RucCase(Scenario scenario, MarketResult ifm) =>
        (this.scenario, this.ifm, builder) = (scenario, ifm, new(scenario, Market.Ruc, ifm.Case.Periods, ifm.Case.RunAt, ForecastStage.Da));

    public static ClearingCase Build(Scenario scenario, MarketResult ifm)
    {
        var ruc = new RucCase(scenario, ifm);
        return ruc.builder.Case(ruc.Resource, 0, ifm.Case.Periods.Length);
    }

    /// <summary>In the combined design the IFM has already met the forecast. This publishes its second balance.</summary>
    public static MarketResult FromCombined(Scenario scenario, MarketResult ifm)
    {
        var posed = Build(scenario, ifm);
        var schedules = scenario.System.Resources.Select((resource, r) => ifm.Schedules[r] with
        {
            Mw = [.. ifm.Schedules[r].Mw.Select((mw, t) => Rounding.Figure(
                resource.IsVirtual ? 0 : resource.Area is null && ifm.Case.Resources[r].ReferenceMw is { } forecast ? -forecast[t] : mw + ifm.Schedules[r].Award(Product.Ruc, t)))],
        });
        return new(posed, Array.ConvertAll(ifm.Intervals, interval => interval.Reliability!), [.. schedules], new(0, 0, 0));
    }

    private ResourceCase Resource(int r, Resource resource) => resource.Type switch
    {
        // Another balancing area answers for its own forecast, and a wheel supplies nothing.
        ResourceType.Load when resource.Area is not null => AsCleared(r) with { ReferenceMw = ifm.Case.Resources[r].ReferenceMw },
        ResourceType.Import when resource.WheelsWith is not null => AsCleared(r),
        ResourceType.Load => builder.ForecastLoad(r, _ => ifm),
        ResourceType.VirtualSupply or ResourceType.VirtualDemand => builder.Fixed(r, _ => 0),
        ResourceType.Export or ResourceType.Storage => AsCleared(r),
        _ => Supply(r, resource),
    };

    private ResourceCase AsCleared(int r) => builder.Fixed(r, period => ifm.MwAt(r, period.Start));

    private ResourceCase Supply(int r, Resource resource)
    {
        var standby = builder.ByInterval(period => StandbyOffer(r, resource, period));
        var terms = builder.Offered(r, new()
        {
            Initial = ifm.Case.Resources[r].Initial,
            Offers = builder.ByInterval(period => CapacityOffer(r, resource, period)),
            Commitment = !resource.NeedsCommitment ? null : [.. builder.Periods.Select((period, t) =>
                ifm.IsOnAt(r, period.Start) ? Commitment.On
                : standby[t].Length == 0 && ifm.OfferAt(r, period.Start).Has(Product.Energy) && resource.Area is null ? Commitment.Free : Commitment.Off)],
            Configuration = ifm.Schedules[r].Configuration,
            HeldMw = builder.Held((product, period) => ifm.AwardAt(r, product, period.Start) * (product == Product.FlexUp ? 1 - GapShare(period) : 1)),
        });
        return Array.TrueForAll(standby, curve => curve.Length == 0) ? terms : terms with
        {
            Offers = [.. terms.Offers.Select((offer, t) => OnStandby(t) ? Offer.None.With(Product.Energy, standby[t]) : offer)],
            StandbyMw = [.. standby.Select((curve, t) => OnStandby(t) ? Math.Min(curve[^1].ToMw, terms.Capacity(t) - terms.Held(Product.NonSpin, t)) : 0)],
        };

        bool OnStandby(int t) => standby[t].Length > 0 && terms.Commitment![t] == Commitment.Off;
    }

    /// <summary>What a quick unit that the IFM left off can give without a commitment, in the designs that allow it.</summary>
    private BidSegment[] StandbyOffer(int r, Resource resource, Period period) =>
        !Designs.IsQuick(resource) || ifm.IsOnAt(r, period.Start) ? []
        : scenario.Rules.DayAheadDesign is DayAheadDesign.ForecastPass or DayAheadDesign.FinalDispatch ? Designs.CapacityBid(scenario.Rules, resource, ifm.OfferAt(r, period.Start))
        : ifm.AwardAt(r, Product.Ruc, period.Start) is > 0 and var boughtMw ? [new(0, boughtMw, 0)] : [];

    /// <summary>The share of each flexible ramp award that was bought for the forecast, and that RUC may therefore use.</summary>
    private double GapShare(Period period)
    {
        var t = ifm.Case.IntervalAt(period.Start);
        return scenario.Rules.DayAheadDesign is DayAheadDesign.HistoricalGapAsFlex or DayAheadDesign.ActualGapAsFlex && ifm.Case.GapMw?[t] is > 0 and var gapMw
            ? gapMw / ifm.Case.Requirements.First(need => need is { Product: Product.FlexUp, Region: 0 }).Mw[t]
            : 0;
    }

    /// <summary>
    /// The IFM schedule is already paid for. Above it, and above minimum load, lies capacity: at $0 as far as a resource adequacy
    /// or must-run contract reaches, or the IFM has bought it, and then at the RUC bid, or at $0 without one.
    /// </summary>
    private Offer CapacityOffer(int r, Resource resource, Period period)
    {
        var (offer, baseMw) = (ifm.OfferAt(r, period.Start), Math.Max(ifm.MwAt(r, period.Start), resource.PminMw));
        var boughtMw = baseMw + ifm.AwardAt(r, Product.Ruc, period.Start) + GapShare(period) * ifm.AwardAt(r, Product.FlexUp, period.Start);
        var offeredMw = offer.Has(Product.Energy) && resource is { Type: not ResourceType.Import, Area: null } ? offer[Product.Energy][^1].ToMw : 0;
        var bids = resource switch
        {
            { Type: ResourceType.Generator, Area: null, MustRun: false } => offer[Product.Ruc],
            { Type: ResourceType.Import, Area: null } when scenario.Rules.ImportReliabilityCapacity == ImportCapacity.Bid => offer[Product.Ruc],
            { Type: ResourceType.Import, Area: null } when scenario.Rules.ImportReliabilityCapacity == ImportCapacity.Energy =>
                [.. offer[Product.Energy].Where(step => step.ToMw > baseMw).Select(step => new BidSegment(Math.Max(0, step.FromMw - baseMw), step.ToMw - baseMw, Math.Max(0, step.Price ?? 0)))],
            _ => [],
        };
        var freeMw = Math.Max(boughtMw, bids.Length == 0 ? offeredMw : Math.Min(resource.AdequacyMw, offeredMw));
        BidSegment[] steps =
        [
            new(0, baseMw, null, Priority.IfmSchedule),
            .. freeMw > baseMw ? [new BidSegment(baseMw, freeMw, 0)] : Array.Empty<BidSegment>(),
            .. bids.Where(step => baseMw + step.ToMw > freeMw).Select(step => new BidSegment(Math.Max(baseMw + step.FromMw, freeMw), baseMw + step.ToMw, step.Price ?? 0)),
        ];
        return Offer.None.With(Product.Energy, steps);
    }
}
