using MarketSim.Scenarios.Input;

namespace MarketSim.Scenarios.Readers;

/// <summary>One row of a bid table, for one market.</summary>
/// <param name="Unreadable">Whether a cell could not be read. Its curve is then not checked, because that would only echo the error.</param>
internal sealed record BidRow(Row Row, int Resource, bool RealTime, Product Product, List<int> Hours, BidSegment Segment, bool Unreadable)
{
    /// <summary>The quarter of each hour that it is for, from zero; null for all four.</summary>
    public int? Quarter { get; init; }

    /// <summary>Whether its hours clear as one block.</summary>
    public bool IsBlock { get; init; }
}

/// <summary>Reads bids.csv and any changes to it into an offer for each resource, market and hour.</summary>
internal static class BidReader
{
    private static readonly Columns Columns = Columns.Of("resource, from_mw, to_mw", "market, product, hours, day, price, priority, interval, block");

    private enum BidMarket { Da, Rt }

    private enum SelfSchedule { PriceTaker, MustTake, ExistingRight }

    public static BidBook Read(ScenarioTables tables, Resource[] resources)
    {
        var rows = Rows(tables, resources, "bids.csv");
        foreach (var changed in tables.BidChanges.Select(name => Rows(tables, resources, name)))
        {
            var replaced = changed.Select(bid => (bid.Resource, bid.RealTime, bid.Product)).ToHashSet();
            rows = [.. rows.Where(bid => !replaced.Contains((bid.Resource, bid.RealTime, bid.Product))), .. changed];
        }

        var byOwner = rows.ToLookup(bid => (bid.Resource, bid.RealTime));
        var (hours, perHour) = (tables.Calendar.Hours.Length, rows.Exists(bid => bid.Quarter is not null) ? 4 : 1);
        Offer[][] dayAhead = [.. resources.Select((resource, r) => Offers(resource, byOwner[(r, false)], hours, 1))];
        Offer[][] realTime = [.. resources.Select((resource, r) => IsSameInBoth(r) ? [.. dayAhead[r]] : Offers(resource, byOwner[(r, true)], hours, perHour))];
        return new(new(Period.Range(0, hours, 60), dayAhead), new(Period.Range(0, hours * perHour, 60 / perHour), realTime));

        bool IsSameInBoth(int r) => perHour == 1 && byOwner[(r, false)].Select(bid => bid.Row).SequenceEqual(byOwner[(r, true)].Select(bid => bid.Row));
    }

    private static List<BidRow> Rows(ScenarioTables tables, Resource[] resources, string name)
    {
        var bids = new List<BidRow>();
        foreach (var row in tables.Open(name, Columns, required: name != "bids.csv").Rows)
        {
            var index = tables.Resources.Find(row.Needs("resource", "from_mw", "to_mw"), "resource");
            var market = row["market"].Equals("both", StringComparison.OrdinalIgnoreCase) ? null : row.Choice<BidMarket>("market");
            var product = row.Choice<Product>("product") ?? Product.Energy;
            var segment = new BidSegment(row.Number("from_mw") ?? 0, row.Number("to_mw") ?? 0, row.Number("price"), (Priority)(row.Choice<SelfSchedule>("priority") ?? 0));
            var hours = tables.Times.Hours(row);
            if (hours.Count == 0 && name != "bids.csv" && !row.IsBad)
                row.Warn($"this bid is for no hour of the run, and still replaces the resource's own");
            if (row.EndsBefore("price"))
                row.Warn($"this row ends before its price, and so is a self-schedule; if that is meant, give it an empty price");
            var (quarter, isBlock) = ((int?)row.Number("interval", 1, 4) - 1, row.Flag("block") ?? false);
            if (index is not { } r)
                continue;

            var dayAheadOnly = product == Product.Ruc || product.IsFlex() ? product.Name() : isBlock ? "a block" : resources[r].IsVirtual || resources[r].Type == ResourceType.Load ? resources[r].Name : null;
            if (dayAheadOnly is not null && market == BidMarket.Rt)
                row.Error($"{dayAheadOnly} is bid only in the day-ahead market");
            if (quarter is not null && market != BidMarket.Rt)
                row.Error($"only a real-time bid has an interval; set market to rt");
            if (isBlock && (resources[r].IsPlant || product != Product.Energy))
                row.Error($"only the energy of an intertie, a load or a virtual bidder can be a block");
            var bid = new BidRow(row, r, false, product, hours, segment, row.IsBad) { Quarter = quarter, IsBlock = isBlock };
            if (!bid.Unreadable)
                BidChecks.Segment(row, resources[r], product, segment, tables.Rules);
            if (market != BidMarket.Rt)
                bids.Add(bid with { Quarter = null });
            if (market != BidMarket.Da && dayAheadOnly is null)
                bids.Add(bid with { RealTime = true });
        }
        return bids;
    }

    private static Offer[] Offers(Resource resource, IEnumerable<BidRow> bids, int hours, int perHour)
    {
        var byPeriod = new List<BidRow>?[hours * perHour];
        foreach (var bid in bids.OrderBy(bid => bid.Segment.FromMw).ThenBy(bid => bid.Segment.ToMw))
        {
            foreach (var period in bid.Hours.SelectMany(hour => Enumerable.Range(hour * perHour + (bid.Quarter ?? 0), bid.Quarter is null ? perHour : 1)))
                (byPeriod[period] ??= []).Add(bid);
        }

        var offers = new Offer[byPeriod.Length];
        for (var i = 0; i < offers.Length; i++)
        {
            offers[i] = byPeriod[i] is not { } own ? Offer.None
                : i > 0 && byPeriod[i - 1]?.SequenceEqual(own, ReferenceEqualityComparer.Instance) == true ? offers[i - 1]
                : own.GroupBy(bid => bid.Product).Aggregate(
                    Offer.None with { Block = own.Find(bid => bid.IsBlock)?.Row.Line ?? 0 }, (offer, curve) => offer.With(curve.Key, BidChecks.Curve(resource, [.. curve])));
        }
        return offers;
    }
}
