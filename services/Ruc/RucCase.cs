using MarketSim.Clearing.Cases;

namespace MarketSim.Services.Ruc;

/// <summary>The IFM's problem again, with the forecast for bid-in demand, no virtual bids, and capacity bids for energy bids.</summary>
internal static class RucCase
{
    public static ClearingCase Build(Scenario scenario, MarketResult ifm)
    {
        var builder = new CaseBuilder(scenario, Market.Ruc, ifm.Case.Periods, ifm.Case.RunAt, ForecastStage.Da);
        return builder.Case(Resource, 0, ifm.Case.Periods.Length, buysReserves: false);

        ResourceCase Resource(int r, Resource resource) => resource.Type switch
        {
            ResourceType.Load => builder.ForecastLoad(r, _ => ifm),
            ResourceType.VirtualSupply or ResourceType.VirtualDemand => builder.Fixed(r, _ => 0),
            ResourceType.Export or ResourceType.Storage => builder.Fixed(r, period => ifm.MwAt(r, period.Start)),
            _ => builder.Offered(r, new()
            {
                Initial = ifm.Case.Resources[r].Initial,
                Offers = builder.ByInterval(period => CapacityOffer(resource, ifm.OfferAt(r, period.Start), ifm.MwAt(r, period.Start))),
                Commitment = !resource.NeedsCommitment ? null : builder.ByInterval(period =>
                    ifm.IsOnAt(r, period.Start) ? Commitment.On : ifm.OfferAt(r, period.Start).Has(Product.Energy) ? Commitment.Free : Commitment.Off),
                HeldMw = builder.Held((product, period) => ifm.AwardAt(r, product, period.Start)),
            }),
        };
    }

    /// <summary>The IFM schedule is already paid for. Above it, and above minimum load, lies capacity at the RUC bid, or at $0 without one.</summary>
    private static Offer CapacityOffer(Resource resource, Offer offer, double scheduledMw)
    {
        var baseMw = Math.Max(scheduledMw, resource.PminMw);
        var offeredMw = offer.Has(Product.Energy) && resource.Type != ResourceType.Import ? offer[Product.Energy][^1].ToMw : 0;
        BidSegment[] capacity = resource.Type == ResourceType.Generator && offer.Has(Product.Ruc)
            ? [.. offer[Product.Ruc].Select(step => new BidSegment(baseMw + step.FromMw, baseMw + step.ToMw, step.Price ?? 0))]
            : offeredMw > baseMw ? [new(baseMw, offeredMw, 0)] : [];
        return Offer.None.With(Product.Energy, [new(0, baseMw, null, Priority.IfmSchedule), .. capacity]);
    }
}
