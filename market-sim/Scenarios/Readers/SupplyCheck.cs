namespace MarketSim.Scenarios.Readers;

/// <summary>A load that no supply can reach, even with every line in service, is a mistake in the data rather than a shortage. So, likely, is a bus that nothing touches.</summary>
internal static class SupplyCheck
{
    public static void Run(ScenarioTables tables, PowerSystem system)
    {
        if (system.Branches.Length + system.DcLines.Length == 0)
            return;
        var neighbours = system.Branches.Select(branch => (branch.From, branch.To)).Concat(system.DcLines.Select(line => (line.From, line.To)))
            .SelectMany(line => new[] { line, (From: line.To, To: line.From) }).ToLookup(line => line.From, line => line.To);

        var reached = system.Resources.Where(resource => !resource.IsDemand && !resource.IsVirtual).SelectMany(BusesOf).ToHashSet();
        for (var open = new Stack<int>(reached); open.TryPop(out var bus);)
        {
            foreach (var next in neighbours[bus].Where(reached.Add))
                open.Push(next);
        }

        foreach (var (r, load) in system.Resources.Index().Where(pair => pair.Item.Type == ResourceType.Load))
        {
            foreach (var bus in BusesOf(load).Where(bus => !reached.Contains(bus)).Take(1))
                tables.ResourceRows[r].Error($"{load.Name} takes power at bus {system.Buses[bus].Name}, which is on an island with no supply");
        }

        string[] stray = [.. system.Buses.Where((_, bus) => !neighbours.Contains(bus) && !reached.Contains(bus)).Select(bus => bus.Name)];
        if (stray is [var first, .. var others] && tables.Buses.SourceOf(first) is var (file, line))
            tables.Problems.Warn(file, line, $"bus {first} has no line and no supply{(others.Length > 0 ? $", like {others.Length} more" : "")}");

        IEnumerable<int> BusesOf(Resource resource) => system.Locations[resource.Location].Buses.Select(share => share.Bus);
    }
}
