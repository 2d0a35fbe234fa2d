using MarketSim.Scenarios.Input;

namespace MarketSim.Scenarios.Readers;

/// <summary>One row of a bid table, for one market.</summary>
/// <param name="Unreadable">Whether a cell could not be read. Its curve is then not checked, because that would only echo the error.</param>
internal sealed record BidRow(Row Row, int Resource, bool RealTime, Product Product, List<int> Hours, BidSegment Segment, bool Unreadable);

/// <summary>Reads bids.csv and any changes to it into an offer for each resource, market and hour.</summary>
internal static class BidReader
{
    private static readonly Columns Columns = Columns.Of("resource, from_mw, to_mw", "market, product, hours, day, price, priority");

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
        var hours = Period.Range(0, tables.Calendar.Hours.Length, 60);
        return new(Market(realTime: false), Market(realTime: true));

        BidSet Market(bool realTime) => new(hours, [.. resources.Select((resource, r) => Offers(resource, byOwner[(r, realTime)], hours.Length))]);
    }

    private static List<BidRow> Rows(ScenarioTables tables, Resource[] resources, string name)
    {
        var bids = new List<BidRow>();
        foreach (var row in tables.Open(name, Columns).Rows)
        {
            var index = tables.Resources.Find(row.Needs("resource", "from_mw", "to_mw"), "resource");
            var market = row["market"].Equals("both", StringComparison.OrdinalIgnoreCase) ? null : row.Choice<BidMarket>("market");
            var product = row.Choice<Product>("product") ?? Product.Energy;
            var segment = new BidSegment(row.Number("from_mw") ?? 0, row.Number("to_mw") ?? 0, row.Number("price"), (Priority)(row.Choice<SelfSchedule>("priority") ?? 0));
            var hours = tables.Times.Hours(row);
            if (index is not { } r)
                continue;

            var dayAheadOnly = product == Product.Ruc || resources[r].IsVirtual || resources[r].Type == ResourceType.Load;
            if (dayAheadOnly && market == BidMarket.Rt)
                row.Error($"{(product == Product.Ruc ? "RUC capacity" : resources[r].Name)} is bid only in the day-ahead market");
            var unreadable = row.IsBad;
            if (!unreadable)
                BidChecks.Segment(row, resources[r], product, segment, tables.Rules);
            if (market != BidMarket.Rt)
                bids.Add(new(row, r, false, product, hours, segment, unreadable));
            if (market != BidMarket.Da && !dayAheadOnly)
                bids.Add(new(row, r, true, product, hours, segment, unreadable));
        }
        return bids;
    }

    private static Offer[] Offers(Resource resource, IEnumerable<BidRow> bids, int hours)
    {
        var byHour = new List<BidRow>?[hours];
        foreach (var bid in bids.OrderBy(bid => bid.Segment.FromMw).ThenBy(bid => bid.Segment.ToMw))
        {
            foreach (var hour in bid.Hours)
                (byHour[hour] ??= []).Add(bid);
        }

        var offers = new Offer[hours];
        for (var hour = 0; hour < hours; hour++)
        {
            offers[hour] = byHour[hour] is not { } own ? Offer.None
                : hour > 0 && byHour[hour - 1]?.SequenceEqual(own, ReferenceEqualityComparer.Instance) == true ? offers[hour - 1]
                : own.GroupBy(bid => bid.Product).Aggregate(Offer.None, (offer, curve) => offer.With(curve.Key, BidChecks.Curve(resource, [.. curve])));
        }
        return offers;
    }
}
