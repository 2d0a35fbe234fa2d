using MarketSim.Scenarios.Input;

namespace MarketSim.Scenarios.Readers;

/// <summary>Reads requirements.csv. A row for one day overrides a row for all days, and one for some hours a row for all hours.</summary>
internal static class RequirementReader
{
    public static Requirement[] Read(ScenarioTables tables)
    {
        var set = new SortedDictionary<(Product Product, int Region), (double Mw, int Rank, int Line)[]>();
        foreach (var row in tables.Open("requirements.csv", Columns.Of("product, mw", "region, hours, day")).Rows)
        {
            var (product, mw) = (row.Needs("product", "mw").Choice<Product>("product"), row.Number("mw", 0));
            var (region, hours) = (tables.Regions.Find(row, "region") ?? 0, tables.Times.Hours(row));
            if (product is { } named && !Products.Capacity.Contains(named))
                row.Error($"{named.Name()} has no requirement; use one of {string.Join(", ", Products.Capacity.Select(each => each.Name()))}");
            if (row.IsBad)
                continue;

            if (!set.TryGetValue((product!.Value, region), out var byHour))
                set[(product.Value, region)] = byHour = new (double, int, int)[tables.Calendar.Hours.Length];
            var rank = 1 + (row.Has("day") ? 2 : 0) + (row.Has("hours") ? 1 : 0);
            foreach (var hour in hours)
            {
                if (byHour[hour].Rank == rank)
                    row.Error($"line {byHour[hour].Line} already sets this requirement for some of these hours");
                else if (byHour[hour].Rank < rank)
                    byHour[hour] = (mw!.Value, rank, row.Line);
            }
        }
        return [.. set.Select(pair => new Requirement(pair.Key.Product, pair.Key.Region, Array.ConvertAll(pair.Value, hour => hour.Mw)))];
    }
}
