using MarketSim.Scenarios.Input;

namespace MarketSim.Scenarios.Readers;

/// <summary>Congestion revenue rights, bids for them, and existing transmission rights.</summary>
internal static class RightsReader
{
    public static Crr[] Crrs(ScenarioTables tables, Resource[] resources, string table, NameIndex names)
    {
        var holders = resources.Select(resource => resource.Coordinator).ToHashSet(StringComparer.OrdinalIgnoreCase);
        var crrs = new List<Crr>();
        foreach (var row in tables.Open(table, Columns.Of("holder, source, sink, mw", "crr, time_of_use, price")).Rows)
        {
            var (source, sink) = (tables.Locations.Find(row.Needs("holder", "source", "sink", "mw"), "source"), tables.Locations.Find(row, "sink"));
            holders.Add(row["holder"]);
            holders.TryGetValue(row["holder"], out var holder);
            var name = row.Optional("crr") ?? Enumerable.Range(names.Count + 1, int.MaxValue / 2).Select(n => FormattableString.Invariant($"CRR{n}")).First(free => !names.Knows(free));
            var crr = new Crr(name, holder!, source ?? 0, sink ?? 0, row.Number("mw", 0) ?? 0, row.Choice<TimeOfUse>("time_of_use") ?? TimeOfUse.All, row.Number("price"));
            if (source is not null && source == sink)
                row.Error($"source and sink are both {row["sink"]}");
            if (holder is Accounts.CrrBalancing or Accounts.Unallocated)
                row.Error($"{holder} is the name of one of the operator's accounts");
            if (names.Add(row, name))
                crrs.Add(crr);
        }
        return [.. crrs];
    }

    public static ExistingRight[] ExistingRights(ScenarioTables tables, Resource[] resources)
    {
        var (names, rights) = (new NameIndex("a right"), new List<ExistingRight>());
        foreach (var row in tables.Open("rights.csv", Columns.Of("right, source, sink, mw", "kind, hours, day")).Rows)
        {
            var (source, sink) = (tables.Resources.Find(row.Needs("right", "source", "sink", "mw"), "source"), tables.Resources.Find(row, "sink"));
            var (mw, kind, byHour) = (row.Number("mw", 0) ?? 0, row.Choice<RightKind>("kind") ?? RightKind.Etc, new double[tables.Calendar.Hours.Length]);
            tables.Times.Hours(row).ForEach(hour => byHour[hour] = mw);
            if (source is { } from && (resources[from] is { IsDemand: true } or { IsVirtual: true } or { Area: not null }))
                row.Error($"the source of a right is physical supply in the operator's own area, and {resources[from].Name} is not");
            if (sink is { } to && resources[to] is not { Type: ResourceType.Load or ResourceType.Export, Area: null })
                row.Error($"the sink of a right is a load or an export in the operator's own area, and {resources[to].Name} is not");
            if (names.Add(row, row["right"]) && source is not null && sink is not null)
                rights.Add(new(row["right"], kind, source.Value, sink.Value, byHour));
        }
        return [.. rights];
    }
}
