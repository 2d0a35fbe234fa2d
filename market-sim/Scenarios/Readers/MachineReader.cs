using MarketSim.Scenarios.Input;

namespace MarketSim.Scenarios.Readers;

/// <summary>The finer points of a generator: its ramps, forbidden regions, configurations, regulation range and daily limits.</summary>
internal static class MachineReader
{
    /// <summary>Its columns in resources.csv.</summary>
    public static IReadOnlyList<string> Columns { get; } =
    [
        "startup_ramp_min", "shutdown_ramp_min", "reg_min_mw", "reg_max_mw", "reg_ramp_mw_per_min", "min_daily_mwh", "max_daily_mwh", "max_daily_starts",
        "ra_mw", "default_startup_cost", "default_min_load_cost",
    ];

    public static void Read(ScenarioTables tables, List<Resource> resources)
    {
        var curves = Rows("ramp_curves.csv", "from_mw, to_mw, ramp_mw_per_min", "ramp_down_mw_per_min");
        var regions = Rows("forbidden_regions.csv", "from_mw, to_mw", "crossing_min");
        var stages = Rows("configurations.csv", "configuration, pmin_mw, pmax_mw", "min_load_cost, min_up_h");
        var transitions = Rows("transitions.csv", "from, to", "cost");
        for (var r = 0; r < resources.Count; r++)
        {
            if (resources[r].Type != ResourceType.Generator)
                continue;
            var (row, unit) = (tables.ResourceRows[r], resources[r]);
            unit = WithConfigurations(WithRampCurve(WithColumns(unit, row), [.. curves[r]], [.. regions[r]]), [.. stages[r]], [.. transitions[r]]);
            resources[r] = WithCappedCosts(unit, row, tables.Rules.CommitmentCostCap);
        }

        ILookup<int, Row> Rows(string name, string required, string optional)
        {
            var columns = Input.Columns.Of($"resource, {required}", optional);
            var rows = tables.Open(name, columns).Rows.Select(row => (Row: row, Unit: tables.Resources.Find(row.Needs(columns.Required), "resource"))).ToList();
            foreach (var (row, _) in rows.Where(each => each.Unit is { } r && (resources[r].Type != ResourceType.Generator || double.IsInfinity(resources[r].PmaxMw))))
                row.Error($"{row["resource"]} is not a generator with a pmax_mw");
            return rows.Where(each => each.Unit is not null && !each.Row.IsBad).ToLookup(each => each.Unit!.Value, each => each.Row);
        }
    }

    /// <summary>A start cannot be quicker than its ramp, nor a stop and a start closer than their two ramps.</summary>
    private static Resource WithColumns(Resource unit, Row row)
    {
        var (up, down) = (row.Number("startup_ramp_min", 0, 1440) ?? 0, row.Number("shutdown_ramp_min", 0, 1440) ?? 0);
        var regMinMw = row.Number("reg_min_mw", unit.PminMw, unit.PmaxMw) ?? unit.PminMw;
        var regulation = new RegulationLimits(regMinMw, row.Number("reg_max_mw", regMinMw, unit.PmaxMw) ?? unit.PmaxMw, row.Number("reg_ramp_mw_per_min", 0) ?? double.PositiveInfinity);
        var maxMwh = row.Number("max_daily_mwh", 0) ?? double.PositiveInfinity;
        var daily = new DailyLimits(row.Number("min_daily_mwh", 0, maxMwh) ?? 0, maxMwh, Math.Floor(row.Number("max_daily_starts", 0) ?? double.PositiveInfinity));
        var regulates = regulation != new RegulationLimits(unit.PminMw, unit.PmaxMw, double.PositiveInfinity);
        if (regulates)
            row.Needs("pmax_mw");
        return unit with
        {
            StartupRampMinutes = up,
            ShutdownRampMinutes = down,
            StartMinutes = Math.Max(unit.StartMinutes, up),
            MinDownMinutes = Math.Max(unit.MinDownMinutes, up + down),
            Regulation = regulates ? regulation : null,
            Daily = daily == new DailyLimits(0, double.PositiveInfinity, double.PositiveInfinity) ? null : daily,
            AdequacyMw = row.Number("ra_mw", 0, unit.PmaxMw) ?? 0,
        };
    }

    /// <summary>Cuts the range at every level that a row names. Where no row gives a rate, the unit's own holds.</summary>
    private static Resource WithRampCurve(Resource unit, Row[] curve, Row[] regions)
    {
        var (rates, forbidden) = (Stretches(curve), Stretches(regions));
        if (rates.Count + forbidden.Count == 0)
            return unit;

        double[] levels =
        [
            .. rates.SelectMany(each => new[] { each.FromMw, each.ToMw }).Where(mw => !forbidden.Exists(region => mw > region.FromMw && mw < region.ToMw))
                .Concat(forbidden.SelectMany(each => new[] { each.FromMw, each.ToMw })).Concat([unit.PminMw, unit.PmaxMw]).Distinct().Order(),
        ];
        RampBand[] bands = [.. levels.Zip(levels.Skip(1), Band)];

        // Reserve awards need one rate. Without the unit's own, it is the slowest.
        var (slowestUp, slowestDown) = (bands.Min(band => band.Forbidden ? double.PositiveInfinity : band.UpMwPerMinute), bands.Min(band => band.Forbidden ? double.PositiveInfinity : band.DownMwPerMinute));
        return unit with
        {
            RampCurve = bands,
            RampUpMwPerMinute = double.IsFinite(unit.RampUpMwPerMinute) ? unit.RampUpMwPerMinute : slowestUp,
            RampDownMwPerMinute = double.IsFinite(unit.RampDownMwPerMinute) ? unit.RampDownMwPerMinute : slowestDown,
        };

        RampBand Band(double fromMw, double toMw)
        {
            var row = rates.Find(each => each.FromMw <= fromMw && fromMw < each.ToMw).Row;
            var up = row?.Number("ramp_mw_per_min", 1e-3);
            var band = new RampBand(fromMw, toMw, Math.Max(1e-3, up ?? unit.RampUpMwPerMinute), Math.Max(1e-3, row?.Number("ramp_down_mw_per_min", 1e-3) ?? up ?? unit.RampDownMwPerMinute));
            if (forbidden.Find(each => each.FromMw == fromMw).Row is not { } region)
                return band;
            var crossing = band.Mw / region.Number("crossing_min", 0, 1440) ?? Math.Min(band.UpMwPerMinute, band.DownMwPerMinute);
            return new(fromMw, toMw, crossing, crossing, Forbidden: true);
        }

        List<(Row? Row, double FromMw, double ToMw)> Stretches(Row[] rows)
        {
            var stretches = rows.Select(row => (Row: (Row?)row, FromMw: row.Number("from_mw", unit.PminMw, unit.PmaxMw) ?? 0, ToMw: row.Number("to_mw", unit.PminMw, unit.PmaxMw) ?? 0))
                .Where(each => !each.Row!.IsBad).OrderBy(each => each.FromMw).ToList();
            foreach (var (_, each) in stretches.Index().Where(pair => pair.Item.ToMw <= pair.Item.FromMw || (pair.Index > 0 && pair.Item.FromMw < stretches[pair.Index - 1].ToMw)))
                each.Row!.Error($"{unit.Name}'s stretch from {each.FromMw} to {each.ToMw} MW is empty, or overlaps another");
            return stretches.FindAll(each => !each.Row!.IsBad);
        }
    }

    /// <summary>With no transitions listed, it moves between neighbouring configurations for nothing.</summary>
    private static Resource WithConfigurations(Resource unit, Row[] rows, Row[] transitions)
    {
        var names = new NameIndex($"a configuration of {unit.Name}");
        var stages = new List<Configuration>();
        foreach (var row in rows.OrderBy(row => row.Number("pmax_mw")))
        {
            var pminMw = row.Number("pmin_mw", unit.PminMw, unit.PmaxMw) ?? unit.PminMw;
            var stage = new Configuration(row["configuration"], pminMw, row.Number("pmax_mw", pminMw, unit.PmaxMw) ?? pminMw, row.Number("min_load_cost") ?? unit.MinLoadCostPerHour, 60 * row.Number("min_up_h", 0) ?? 0);
            if (stages.Count == 0 && pminMw != unit.PminMw)
                row.Error($"{unit.Name} starts in its smallest configuration, so that one's pmin_mw must be the plant's, {unit.PminMw}");
            if (names.Add(row, stage.Name))
                stages.Add(stage);
        }

        Transition[] listed = [.. from row in transitions
                                  let move = (From: names.Find(row, "from"), To: names.Find(row, "to"), Cost: row.Number("cost", 0) ?? 0)
                                  where move.From is not null && move.To is not null && move.From != move.To
                                  select new Transition(move.From!.Value, move.To!.Value, move.Cost)];
        var neighbours = Enumerable.Range(1, Math.Max(0, stages.Count - 1)).SelectMany(c => new Transition[] { new(c - 1, c, 0), new(c, c - 1, 0) });

        // A way up is also a free way down, unless that is listed too.
        var reverses = listed.Where(move => move.To > move.From).Select(move => new Transition(move.To, move.From, 0));
        return unit with { Configurations = [.. stages], Transitions = [.. (listed.Length > 0 ? listed.Concat(reverses) : neighbours).DistinctBy(move => (move.From, move.To))] };
    }

    /// <summary>Commitment costs are mitigated before any market sees them, wherever the unit stands.</summary>
    private static Resource WithCappedCosts(Resource unit, Row row, double? cap)
    {
        var (startCap, loadCap) = (cap * row.Number("default_startup_cost", 0), cap * row.Number("default_min_load_cost", 0));
        var hotCost = unit.StartupCostAfter(0);
        if (hotCost > startCap)
            unit = unit with { StartupCosts = Array.ConvertAll(unit.StartupCosts, tier => tier with { Cost = tier.Cost * startCap.Value / hotCost }) };
        return unit.MinLoadCostPerHour > loadCap ? unit with { MinLoadCostPerHour = loadCap.Value } : unit;
    }
}
