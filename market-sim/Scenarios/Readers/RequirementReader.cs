using MarketSim.Scenarios.Input;

namespace MarketSim.Scenarios.Readers;

/// <summary>Reads requirements.csv. The more specific row wins: one market over all, one day over all, some hours over all.</summary>
internal static class RequirementReader
{
    private const string OnlineCapacity = "online_capacity";

    private enum Scope { Da, Rt, Fmm, Rtd }

    /// <returns>A minimum of online capacity has energy as its product.</returns>
    public static Requirement[] Read(ScenarioTables tables)
    {
        // By product and region: for the day-ahead market, the FMM and RTD, each hour's MW and the row that set it.
        var set = new SortedDictionary<(Product Product, int Region), (double Mw, int Rank, int Line)[][]>();
        foreach (var row in tables.Open("requirements.csv", Columns.Of("product, mw", "region, hours, day, market")).Rows)
        {
            var online = Spelling.Term(row.Needs("product", "mw")["product"]) == OnlineCapacity;
            var (product, mw, scope) = (online ? Product.Energy : row.Choice<Product>("product"), row.Number("mw", 0), row.Choice<Scope>("market"));
            var (region, hours) = (tables.Regions.Find(row, "region") ?? 0, tables.Times.Hours(row));
            if (product is { } named && !online && !Products.Capacity.Contains(named))
                row.Error($"{named.Name()} has no requirement; use one of {string.Join(", ", Products.Capacity.Select(each => each.Name()))}, {OnlineCapacity}");
            else if (scope == Scope.Rtd && product?.IsFlex() == false)
                row.Error($"RTD buys only flexible ramp");
            if (row.IsBad)
                continue;

            if (!set.TryGetValue((product!.Value, region), out var markets))
                set[(product.Value, region)] = markets = [.. Enumerable.Range(0, 3).Select(_ => new (double, int, int)[tables.Calendar.Hours.Length])];
            var rank = 1 + scope switch { null => 0, Scope.Da or Scope.Rt => 4, _ => 8 } + (row.Has("day") ? 2 : 0) + (row.Has("hours") ? 1 : 0);
            foreach (var byHour in markets[scope switch { Scope.Da => ..1, Scope.Rt => 1.., Scope.Fmm => 1..2, Scope.Rtd => 2.., _ => .. }])
            {
                foreach (var hour in hours)
                {
                    if (byHour[hour].Rank == rank)
                        row.Error($"line {byHour[hour].Line} already sets this requirement for some of these hours");
                    else if (byHour[hour].Rank < rank)
                        byHour[hour] = (mw!.Value, rank, row.Line);
                }
            }
        }
        return
        [
            .. from pair in set
               let mw = Array.ConvertAll(pair.Value, byHour => Array.ConvertAll(byHour, hour => hour.Mw))
               select new Requirement(pair.Key.Product, pair.Key.Region, mw[0]) { FmmMwByHour = mw[1], RtdMwByHour = mw[2] },
        ];
    }
}
