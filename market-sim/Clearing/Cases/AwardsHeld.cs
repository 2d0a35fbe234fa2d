namespace MarketSim.Clearing.Cases;

/// <summary>The reserve that a resource must hold in a run, whatever the prices.</summary>
internal static class AwardsHeld
{
    /// <summary>Reserve that is bid with no price is self-provided. It is held like an earlier award, where the product is bought at all.</summary>
    public static ResourceCase WithSelfProvision(PowerSystem system, int r, RequirementCase[] requirements, ResourceCase resource)
    {
        foreach (var need in requirements)
        {
            if (!Array.Exists(resource.Offers, offer => offer.SelfScheduledMw(need.Product) > 0) || !system.IsIn(system.Resources[r].Location, need.Region))
                continue;
            var held = resource.HeldMw?.ToArray() ?? new double[Products.Count][];
            held[(int)need.Product] = [.. resource.Offers.Select((offer, t) => Math.Max(resource.Held(need.Product, t), need.Mw[t] > 0 ? offer.SelfScheduledMw(need.Product) : 0))];
            resource = resource with { HeldMw = held };
        }
        return resource;
    }

    /// <summary>An award that an outage, a derate or the weather has left no room for is lost, the lesser products first.</summary>
    public static ResourceCase ThatFit(ResourceCase resource)
    {
        if (resource.HeldMw is null)
            return resource;
        var held = Array.ConvertAll(resource.HeldMw, mw => mw?.ToArray());
        for (var t = 0; t < resource.MinMw.Length; t++)
        {
            var roomMw = resource.Commitment?[t] == Commitment.Outage ? 0 : resource.Capacity(t) - resource.MinMw[t];
            foreach (var product in Products.Capacity.Where(product => held[(int)product] is not null))
            {
                var offlineMw = product == Product.NonSpin && resource.Commitment?[t] is Commitment.Free or Commitment.Off ? resource.MinMw[t] : 0;
                roomMw -= held[(int)product]![t] = Rounding.Figure(Math.Clamp(roomMw + offlineMw, 0, held[(int)product]![t]));
            }
        }
        return resource with { HeldMw = held };
    }
}
