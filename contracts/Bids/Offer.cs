namespace MarketSim.Contracts;

/// <summary>The order in which self-schedules are cut.</summary>
public enum Priority
{
    PriceTaker,
    MustTake,
    ExistingRight,

    /// <summary>An IFM schedule as RUC sees it: used first, and given up for nothing when the forecast is lower.</summary>
    IfmSchedule,
}

/// <summary>A step of a bid. A buyer's MW are withdrawals; storage charges below zero.</summary>
/// <param name="Price">$/MWh, or $/MW an hour for capacity. Null for a self-schedule.</param>
public readonly record struct BidSegment(double FromMw, double ToMw, double? Price, Priority Priority = Priority.PriceTaker)
{
    /// <summary>How many of its MW lie between two levels.</summary>
    public double MwBetween(double lowMw, double highMw) => Math.Max(0, Math.Min(ToMw, highMw) - Math.Max(FromMw, lowMw));
}

/// <summary>One resource's bids for one period.</summary>
/// <param name="Curves">By <see cref="Product"/>. Each curve's segments join end to end, in ascending MW.</param>
public sealed record Offer(BidSegment[][] Curves)
{
    public static Offer None { get; } = new([.. Enumerable.Repeat(Array.Empty<BidSegment>(), Products.Count)]);

    /// <summary>Consecutive periods with the same number here, other than zero, clear the same energy.</summary>
    public int Block { get; init; }

    public BidSegment[] this[Product product] => Curves[(int)product];

    public static Offer SelfSchedule(double mw, Priority priority = Priority.PriceTaker) =>
        None.With(Product.Energy, [new(Math.Min(0, mw), Math.Max(0, mw), null, priority)]);

    public Offer With(Product product, BidSegment[] curve)
    {
        BidSegment[][] curves = [.. Curves];
        curves[(int)product] = curve;
        return this with { Curves = curves };
    }

    public bool Has(Product product) => this[product].Length > 0;

    /// <summary>Whether any energy is self-scheduled, which commits the unit at its owner's cost.</summary>
    public bool IsSelfScheduled() => Array.Exists(this[Product.Energy], segment => segment.Price is null);

    /// <summary>The top of a product's self-schedule; zero without one.</summary>
    public double SelfScheduledMw(Product product) => Math.Max(0, Array.FindLast(this[product], segment => segment.Price is null).ToMw);

    /// <summary>The area under a curve's priced segments, in $ an hour; negative when moving down.</summary>
    public double CostPerHour(Product product, double fromMw, double toMw)
    {
        var cost = 0.0;
        foreach (var segment in this[product])
            cost += (segment.Price ?? 0) * (segment.MwBetween(fromMw, toMw) - segment.MwBetween(toMw, fromMw));
        return cost;
    }
}

/// <summary>Bids for consecutive periods of equal length.</summary>
/// <param name="Offers">By resource, then by period.</param>
public sealed record BidSet(Period[] Periods, Offer[][] Offers)
{
    public bool Covers(int minute) => minute >= Periods[0].Start && minute < Periods[^1].End;

    public Offer At(int resource, int minute) => Offers[resource][(minute - Periods[0].Start) / Periods[0].Minutes];

    /// <summary>The same bids, cut to other periods that these cover.</summary>
    public BidSet For(Period[] periods) =>
        new(periods, [.. Offers.Select((_, resource) => Array.ConvertAll(periods, period => At(resource, period.Start)))]);
}

/// <summary>All the bids of a run, by hour.</summary>
public sealed record BidBook(BidSet DayAhead, BidSet RealTime);
