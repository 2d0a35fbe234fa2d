using MarketSim.Clearing.Cases;

namespace MarketSim.Services.Ruc;

/// <summary>The IFM's problem again, with the forecast for bid-in demand, no virtual bids, and capacity bids for energy bids.</summary>
internal static class RucCase
{
    public static ClearingCase Build(Scenario scenario, MarketResult ifm)
    {
        var builder = new CaseBuilder(scenario, Market.Ruc, ifm.Case.Periods, ifm.Case.RunAt, ForecastStage.Da);
        return builder.Case(Resource, 0, ifm.Case.Periods.Length);

        ResourceCase Resource(int r, Resource resource) => resource.Type switch
        {
            // Another balancing area answers for its own forecast, and a wheel supplies nothing.
            ResourceType.Load when resource.Area is not null => builder.Fixed(r, period => ifm.MwAt(r, period.Start)) with { ReferenceMw = ifm.Case.Resources[r].ReferenceMw },
            ResourceType.Import when resource.WheelsWith is not null => builder.Fixed(r, period => ifm.MwAt(r, period.Start)),
            ResourceType.Load => builder.ForecastLoad(r, _ => ifm),
            ResourceType.VirtualSupply or ResourceType.VirtualDemand => builder.Fixed(r, _ => 0),
            ResourceType.Export or ResourceType.Storage => builder.Fixed(r, period => ifm.MwAt(r, period.Start)),
            _ => builder.Offered(r, new()
            {
                Initial = ifm.Case.Resources[r].Initial,
                Offers = builder.ByInterval(period => CapacityOffer(resource, ifm.OfferAt(r, period.Start), ifm.MwAt(r, period.Start))),
                Commitment = !resource.NeedsCommitment ? null : builder.ByInterval(period =>
                    ifm.IsOnAt(r, period.Start) ? Commitment.On : ifm.OfferAt(r, period.Start).Has(Product.Energy) && resource.Area is null ? Commitment.Free : Commitment.Off),
                Configuration = ifm.Schedules[r].Configuration,
                HeldMw = builder.Held((product, period) => ifm.AwardAt(r, product, period.Start)),
            }),
        };
    }

    /// <summary>
    /// The IFM schedule is already paid for. Above it, and above minimum load, lies capacity: at $0 as far as a resource adequacy
    /// or must-run contract reaches, and then at the RUC bid, or at $0 without one.
    /// </summary>
    private static Offer CapacityOffer(Resource resource, Offer offer, double scheduledMw)
    {
        var baseMw = Math.Max(scheduledMw, resource.PminMw);
        var offeredMw = offer.Has(Product.Energy) && resource is { Type: not ResourceType.Import, Area: null } ? offer[Product.Energy][^1].ToMw : 0;
        var bids = resource is { Type: ResourceType.Generator, Area: null, MustRun: false } ? offer[Product.Ruc] : [];
        var freeMw = bids.Length == 0 ? offeredMw : Math.Min(resource.AdequacyMw, offeredMw);
        BidSegment[] steps =
        [
            new(0, baseMw, null, Priority.IfmSchedule),
            .. freeMw > baseMw ? [new BidSegment(baseMw, freeMw, 0)] : Array.Empty<BidSegment>(),
            .. bids.Where(step => baseMw + step.ToMw > freeMw).Select(step => new BidSegment(Math.Max(baseMw + step.FromMw, freeMw), baseMw + step.ToMw, step.Price ?? 0)),
        ];
        return Offer.None.With(Product.Energy, steps);
    }
}
