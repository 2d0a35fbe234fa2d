using MarketSim.Scenarios.Input;

namespace MarketSim.Scenarios.Readers;

/// <summary>Applies recipes: rows that scale or shift the bids of a resource, a coordinator or a type of resource.</summary>
internal static class RecipeReader
{
    public static Columns Columns { get; } = Columns.Of("", "resource, coordinator, type, market, product, hours, day, price_scale, price_add, mw_scale");

    private enum BidMarket { Da, Rt }

    /// <summary>A bid set that has no MW of its own is a recipe.</summary>
    public static bool Recognises(byte[] bytes) =>
        Spelling.Term(Text.Decode(bytes, "", new())) is var text && !text.Contains("from_mw", StringComparison.Ordinal) && !text.Contains("to_mw", StringComparison.Ordinal);

    public static void Apply(ScenarioTables tables, Resource[] resources, BidBook book)
    {
        foreach (var row in tables.Recipes.SelectMany(name => tables.Open(name, Columns, required: true).Rows))
        {
            var (only, type, market) = (tables.Resources.Find(row, "resource"), row.Choice<ResourceType>("type"), row.Choice<BidMarket>("market"));
            var (product, hours, owner) = (row.Choice<Product>("product") ?? Product.Energy, tables.Times.Hours(row).ToHashSet(), row.Optional("coordinator"));
            var change = new Change(row.Share("price_scale", 0, 1e6) ?? 1, row.Number("price_add") ?? 0, row.Share("mw_scale", 0, 1e6) ?? 1);
            if (owner is not null && !Array.Exists(resources, resource => IsOwned(resource, owner)))
                row.Error($"there is no coordinator {owner}{Spelling.Hint(owner, resources.Select(resource => resource.Coordinator).Distinct())}");
            if (row.IsBad)
                continue;

            var matches = (
                from set in market switch { BidMarket.Da => [book.DayAhead], BidMarket.Rt => [book.RealTime], _ => (BidSet[])[book.DayAhead, book.RealTime] }
                from r in Enumerable.Range(0, resources.Length)
                where (only ?? r) == r && (type ?? resources[r].Type) == resources[r].Type && (owner is null || IsOwned(resources[r], owner))
                from t in Enumerable.Range(0, set.Periods.Length)
                where hours.Contains(set.Periods[t].Hour) && set.Offers[r][t].Has(product)
                select (Offers: set.Offers[r], Resource: resources[r], t)).ToList();
            foreach (var (offers, resource, t) in matches)
                offers[t] = offers[t].With(product, Array.ConvertAll(offers[t][product], step => change.Of(step, resource, product, tables.Rules)));
            if (matches.Count == 0)
                row.Error($"no bid matches this recipe");
        }

        static bool IsOwned(Resource resource, string owner) => resource.Coordinator.Equals(owner, StringComparison.OrdinalIgnoreCase);
    }

    private sealed record Change(double PriceScale, double PriceAdd, double MwScale)
    {
        /// <summary>Prices stop at the cap and the floor. MW are scaled above minimum load, and stop at the resource's limits.</summary>
        public BidSegment Of(BidSegment step, Resource resource, Product product, Rules rules)
        {
            var baseMw = product == Product.Energy ? Math.Max(0, resource.PminMw) : 0;
            return step with
            {
                FromMw = Scaled(step.FromMw),
                ToMw = Scaled(step.ToMw),
                Price = step.Price is { } price ? Math.Clamp(Math.Round(price * PriceScale + PriceAdd, 6), product == Product.Energy ? rules.BidFloor : 0, rules.BidCap) : null,
            };

            double Scaled(double mw) => MwScale == 1 || (mw >= 0 && mw <= baseMw) ? mw : Math.Clamp(Math.Round(baseMw + (mw - baseMw) * MwScale, 6), Math.Min(0, resource.PminMw), resource.PmaxMw);
        }
    }
}
