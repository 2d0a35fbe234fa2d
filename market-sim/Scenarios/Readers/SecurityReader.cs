using MarketSim.Scenarios.Input;

namespace MarketSim.Scenarios.Readers;

/// <summary>Limits that span the network: flowgates, contingencies, and the transfer limits of other balancing areas.</summary>
internal static class SecurityReader
{
    private enum GateType { BranchGroup = ConstraintType.BranchGroup, Nomogram, Nodal, Intertie }

    public static PowerSystem Read(ScenarioTables tables, PowerSystem system)
    {
        List<Flowgate> gates = [.. Flowgates(tables)];
        BalancingArea[] areas = [.. Areas(tables, system, gates)];
        return system with { Flowgates = [.. gates], Areas = areas, Contingencies = Contingencies(tables, system) };
    }

    /// <summary>A flowgate has a row for each term. Its first row gives its limits.</summary>
    private static IEnumerable<Flowgate> Flowgates(ScenarioTables tables)
    {
        var table = tables.Open("flowgates.csv", Columns.Of("flowgate, limit_mw", "type, reverse_limit_mw, competitive, penalty, branch, bus, coefficient"));
        tables.Flowgates.Unreliable = table.IsBroken;
        foreach (var rows in table.Rows.GroupBy(row => row.Needs("flowgate")["flowgate"], StringComparer.OrdinalIgnoreCase))
        {
            var (first, branches, buses) = (rows.First(), new List<BranchShare>(), new List<BusShare>());
            foreach (var row in rows)
            {
                var weight = row.Share("coefficient", -1e3, 1e3) ?? 1;
                if (row.Has("branch") == row.Has("bus"))
                    row.Error($"a row of {rows.Key} names either a branch or a bus");
                if (tables.Branches.Find(row, "branch") is { } branch)
                    branches.Add(new(branch, weight));
                if (tables.Buses.Find(row, "bus") is { } bus)
                    buses.Add(new(bus, weight));
                foreach (var column in ((string[])["limit_mw", "reverse_limit_mw", "type", "competitive", "penalty"]).Where(column => row.Has(column) && row[column] != first[column]))
                    row.Error($"{column} differs from line {first.Line}, which sets it for {rows.Key}");
            }

            var type = (ConstraintType?)first.Choice<GateType>("type")
                ?? (branches.Count == 0 ? ConstraintType.Nodal : buses.Count == 0 && branches.TrueForAll(share => Math.Abs(share.Weight) == 1) ? ConstraintType.BranchGroup : ConstraintType.Nomogram);
            var gate = new Flowgate(rows.Key, type, [.. branches], [.. buses], first.Number("limit_mw") ?? double.PositiveInfinity, first.Number("reverse_limit_mw") ?? double.PositiveInfinity)
            {
                Competitive = NetworkReader.Competitive(first) ?? (type == ConstraintType.Intertie ? true : null),
                Penalty = first.Number("penalty", 1),
            };
            if (!first.Has("limit_mw") && !first.Has("reverse_limit_mw"))
                first.Error($"{gate.Name} needs a limit_mw or a reverse_limit_mw");
            if (gate.LimitMw < -gate.ReverseLimitMw)
                first.Error($"no flow meets both limits of {gate.Name}");
            if (tables.Branches.Knows(gate.Name) || tables.DcLines.Knows(gate.Name))
                first.Error($"{gate.Name} is already the name of a line");
            if (tables.Flowgates.Add(first, gate.Name))
                yield return gate;
        }
    }

    /// <summary>Each area adds a flowgate on its net export, named after it.</summary>
    private static IEnumerable<BalancingArea> Areas(ScenarioTables tables, PowerSystem system, List<Flowgate> gates)
    {
        foreach (var row in tables.Open("areas.csv", Columns.Of("area", "import_limit_mw, export_limit_mw")).Rows)
        {
            var name = row.Needs("area")["area"];
            BusShare[] buses = [.. system.Buses.Index().Where(bus => name.Equals(bus.Item.Area, StringComparison.OrdinalIgnoreCase)).Select(bus => new BusShare(bus.Index, 1))];
            var gate = new Flowgate($"{name}_transfer", ConstraintType.Transfer, [], buses, row.Number("export_limit_mw", 0) ?? double.PositiveInfinity, row.Number("import_limit_mw", 0) ?? double.PositiveInfinity);
            if (buses.Length == 0 && name.Length > 0 && !tables.Buses.Unreliable)
                row.Error($"no bus in buses.csv has the area {name}{Spelling.Hint(name, system.Buses.Select(bus => bus.Area).OfType<string>().Distinct())}");
            if (!tables.Flowgates.Add(row, gate.Name))
                continue;
            gates.Add(gate with { Competitive = true });
            yield return new(name, gates.Count - 1);
        }
    }

    private static Contingency[] Contingencies(ScenarioTables tables, PowerSystem system)
    {
        Contingency[] listed =
        [
            .. tables.Open("contingencies.csv", Columns.Of("branch", "contingency")).Rows
                .GroupBy(row => row.Needs("branch").Optional("contingency") ?? row["branch"], StringComparer.OrdinalIgnoreCase)
                .Select(rows => new Contingency(rows.Key, [.. rows.Select(row => tables.Branches.Find(row, "branch")).OfType<int>().Distinct()])),
        ];
        var covered = listed.Where(each => each.Branches.Length == 1).Select(each => each.Branches[0]).ToHashSet();
        return tables.Rules.Contingencies switch
        {
            ContingencySet.Off => [],
            ContingencySet.All => [.. listed, .. system.Branches.Index().Where(branch => !covered.Contains(branch.Index)).Select(branch => new Contingency(branch.Item.Name, [branch.Index]))],
            _ => listed,
        };
    }
}
