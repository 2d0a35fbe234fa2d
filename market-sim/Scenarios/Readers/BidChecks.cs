using MarketSim.Scenarios.Input;

namespace MarketSim.Scenarios.Readers;

/// <summary>Bid validation. Each refusal gives its reason.</summary>
internal static class BidChecks
{
    private const double ToleranceMw = 1e-4;

    /// <summary>A curve that turns the wrong way by no more than this, in $/MWh, was only rounded.</summary>
    private const double RoundingPrice = 0.0101;

    public static void Segment(Row row, Resource resource, Product product, BidSegment segment, Rules rules)
    {
        var (name, energy) = (resource.Name, product == Product.Energy);
        var storing = energy && resource.Type == ResourceType.Storage;
        var mostMw = !energy && resource.Type == ResourceType.Storage ? resource.PmaxMw - resource.PminMw : resource.PmaxMw;
        if (segment.ToMw < segment.FromMw)
            row.Error($"from_mw is {segment.FromMw}, above the to_mw of {segment.ToMw}");
        if (segment.ToMw > mostMw + ToleranceMw)
            row.Error($"{name} bids to {segment.ToMw} MW, but its pmax_mw is {resource.PmaxMw}");
        if (storing && segment.FromMw < resource.PminMw - ToleranceMw)
            row.Error($"{name} bids to charge at {-segment.FromMw} MW, but its pmin_mw is {resource.PminMw}");
        if (!storing && segment.FromMw < 0)
            row.Error($"{name} bids from {segment.FromMw} MW; only storage bids below zero, and buyers bid their MW as positive numbers");

        if (segment.Price > rules.BidCap)
            row.Error($"{name} bids ${segment.Price}, above the bid_cap of ${rules.BidCap}");
        if (energy && segment.Price < rules.BidFloor)
            row.Error($"{name} bids {segment.Price} $/MWh, below the bid_floor of {rules.BidFloor}");
        if (!energy && segment.Price < 0)
            row.Error($"{name} bids a negative price for {product.Name()}");
        if (segment.Price is null && resource.IsVirtual)
            row.Error($"{name} is virtual, so its bid needs a price");
        if (segment.Price is not null && segment.Priority != Priority.PriceTaker)
            row.Error($"a priority belongs to a self-schedule, so leave the price blank");
        if (!energy && (resource.IsDemand || resource.IsVirtual))
            row.Error($"{name} cannot provide {product.Name()}, because its type is {resource.Type.Name()}");
        else if (!energy && resource.Area is not null)
            row.Error($"{name} is in another balancing area, and so sells only energy");
        if (segment.Price is null && product.IsFlex())
            row.Error($"{product.Name()} cannot be self-provided, so its bid needs a price");
    }

    /// <summary>Checks that the rows of one curve, in order of MW, join up and turn the right way, and returns the curve.</summary>
    public static BidSegment[] Curve(Resource resource, BidRow[] bids)
    {
        var curve = Array.ConvertAll(bids, bid => bid.Segment);
        if (Array.Exists(bids, bid => bid.Unreadable))
            return curve;

        var (name, energy) = (resource.Name, bids[0].Product == Product.Energy);
        var startMw = energy ? Math.Max(0, resource.PminMw) : 0;
        if (curve[0].FromMw > startMw + ToleranceMw)
            bids[0].Row.Error($"{name}'s {bids[0].Product.Name()} bid starts at {curve[0].FromMw} MW, but must start at {(startMw > 0 ? "its pmin_mw of " : "")}{startMw}");
        if (curve[^1].ToMw < -ToleranceMw)
            bids[^1].Row.Error($"{name}'s bid to charge ends at {curve[^1].ToMw} MW, but must reach 0");
        curve[0] = curve[0] with { FromMw = Math.Min(curve[0].FromMw, startMw) };

        var sign = resource.IsDemand ? -1 : 1;
        for (var i = 1; i < curve.Length; i++)
        {
            var (before, step, row, other) = (curve[i - 1], curve[i], bids[i].Row, bids[i - 1].Row.Line);
            if (step.FromMw < before.ToMw - ToleranceMw)
                row.Error($"{name}'s bid from {step.FromMw} MW overlaps the one on line {other}, which runs to {before.ToMw} MW in the same market and hour");
            else if (step.FromMw > before.ToMw + ToleranceMw)
                row.Error($"{name}'s bid leaves a gap from {before.ToMw} MW (line {other}) to {step.FromMw} MW");
            else if (step.FromMw >= 0 && before.FromMw >= 0 ? step.Price is null && before.Price is not null : step.ToMw <= 0 && before.Price is null && step.Price is not null)
                row.Error($"{name}'s self-schedule must come before its priced segments (see line {other}), counting from zero");
            else if (sign * (before.Price - step.Price) > RoundingPrice)
                row.Error($"{name}'s price {(sign > 0 ? "falls" : "rises")} from {before.Price} (line {other}) to {step.Price}; {(sign > 0 ? "an offer to sell must not fall" : "a bid to buy must not rise")}");
            curve[i] = step with { FromMw = before.ToMw, ToMw = Math.Max(step.ToMw, before.ToMw), Price = sign * (before.Price - step.Price) > 0 ? before.Price : step.Price };
        }
        return curve;
    }
}
