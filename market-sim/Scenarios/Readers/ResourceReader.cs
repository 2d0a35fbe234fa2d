using MarketSim.Scenarios.Input;

namespace MarketSim.Scenarios.Readers;

/// <summary>Resources, with their start-up costs and storage limits.</summary>
internal static class ResourceReader
{
    private static readonly string[] GeneratorOnly =
        ["min_up_h", "min_down_h", "start_min", "startup_cost", "min_load_cost", "startup_limit_mw", "shutdown_limit_mw", .. MachineReader.Columns];

    public static Resource[] Read(ScenarioTables tables, PowerSystem system)
    {
        var table = tables.Open("resources.csv", Columns.Of(
            "resource, type, location",
            "coordinator, fuel, pmin_mw, pmax_mw, ramp_mw_per_min, ramp_down_mw_per_min, default_energy_bid, initial_mw, initial_h, initial_on, must_run, schedule_min, wheel, "
            + string.Join(',', GeneratorOnly)), required: true);
        tables.Resources.Unreliable = table.Rows.Count == 0;

        var coordinators = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        var resources = new List<Resource>();
        foreach (var row in table.Rows)
        {
            var resource = Read(tables, row.Needs("resource", "type", "location"));
            resource = resource with { Area = AreaOf(row, resource, system) };
            coordinators.TryAdd(resource.Coordinator, resource.Coordinator);
            if (!tables.Resources.Add(row, resource.Name))
                continue;
            resources.Add(resource with { Coordinator = coordinators[resource.Coordinator] });
            tables.ResourceRows.Add(row);
        }
        AddStartupCosts(tables, resources);
        AddStorage(tables, resources);
        AddWheels(tables, resources);
        MachineReader.Read(tables, resources);
        return [.. resources.Select((resource, r) => resource with { Initial = Initial(tables.ResourceRows[r], resource) })];
    }

    private static Resource Read(ScenarioTables tables, Row row)
    {
        var type = row.Choice<ResourceType>("type");
        var ramp = row.Number("ramp_mw_per_min", 0) ?? double.PositiveInfinity;
        var pmaxMw = row.Number("pmax_mw", 0) ?? double.PositiveInfinity;
        var resource = new Resource(row["resource"], type ?? ResourceType.Generator, tables.Locations.Find(row, "location") ?? 0, row.Optional("coordinator") ?? row["resource"])
        {
            Fuel = row["fuel"],
            PminMw = type == ResourceType.Storage ? 0 - Math.Abs(row.Number("pmin_mw") ?? pmaxMw) : row.Number("pmin_mw", 0) ?? 0,
            PmaxMw = pmaxMw,
            RampUpMwPerMinute = ramp,
            RampDownMwPerMinute = row.Number("ramp_down_mw_per_min", 0) ?? ramp,
            MinUpMinutes = Math.Round(60 * row.Number("min_up_h", 0) ?? 0, 3),
            MinDownMinutes = Math.Round(60 * row.Number("min_down_h", 0) ?? 0, 3),
            StartMinutes = row.Number("start_min", 0, 1e6) ?? 0,
            StartupCosts = row.Number("startup_cost", 0) is > 0 and var cost ? [new(0, cost)] : [],
            MinLoadCostPerHour = row.Number("min_load_cost") ?? 0,
            DefaultEnergyBid = row.Number("default_energy_bid"),
            MustRun = row.Flag("must_run") ?? false,
            QuarterHourly = row.Number("schedule_min") == 15,
        };
        resource = resource with { StartupLimitMw = row.Number("startup_limit_mw", resource.PminMw), ShutdownLimitMw = row.Number("shutdown_limit_mw", resource.PminMw) };

        if (resource.PminMw > pmaxMw)
            row.Error($"{resource.Name} has a pmin_mw of {resource.PminMw}, above its pmax_mw of {pmaxMw}");
        if (row.Number("schedule_min") is { } minutes && (minutes is not (15 or 60) || !resource.IsIntertie))
            row.Error($"schedule_min is 15 or 60, and only for an import or export");
        if (type == ResourceType.Storage)
            row.Needs("pmax_mw");
        if (resource.Coordinator is Accounts.CrrBalancing or Accounts.Unallocated)
            row.Error($"{resource.Coordinator} is the name of one of the operator's accounts");
        if (type is null or ResourceType.Generator)
            return resource;

        foreach (var column in (type == ResourceType.Storage ? GeneratorOnly : ["pmin_mw", .. GeneratorOnly]).Where(column => Values.Number(row[column]) is not (null or 0)))
            row.Error($"{column} applies only to a generator, and the type of {resource.Name} is {type.Value.Name()}");
        if (type != ResourceType.Storage && row.Has("ramp_mw_per_min"))
            row.Warn($"only generators and storage are held to a ramp between intervals; for {resource.Name} it limits reserve awards alone");
        return resource;
    }

    private static int? AreaOf(Row row, Resource resource, PowerSystem system)
    {
        if (system.Areas.Length == 0 || resource.Location >= system.Locations.Length)
            return null;
        int[] areas = [.. system.Locations[resource.Location].Buses.Select(share =>
            Array.FindIndex(system.Areas, area => area.Name.Equals(system.Buses[share.Bus].Area, StringComparison.OrdinalIgnoreCase))).Distinct()];
        if (areas.Length > 1)
            row.Error($"{row["location"]} spans more than one balancing area");
        else if (areas is [>= 0] && resource.IsVirtual)
            row.Error($"{resource.Name} is virtual, and the area {system.Areas[areas[0]].Name} has no day-ahead market");
        return areas is [>= 0 and var area] ? area : null;
    }

    /// <summary>Either leg may name the other.</summary>
    private static void AddWheels(ScenarioTables tables, List<Resource> resources)
    {
        foreach (var (r, row) in tables.ResourceRows.Index())
        {
            if (tables.Resources.Find(row, "wheel") is not { } other)
                continue;
            var (one, two) = (resources[r], resources[other]);
            if (!one.IsIntertie || !two.IsIntertie || one.Type == two.Type || one.QuarterHourly != two.QuarterHourly)
                row.Error($"a wheel joins an import and an export with the same schedule_min");
            else if ((one.WheelsWith ?? other) != other || (two.WheelsWith ?? r) != r)
                row.Error($"{one.Name} or {two.Name} is already in another wheel");
            else
                (resources[r], resources[other]) = (one with { WheelsWith = other }, two with { WheelsWith = r });
        }
    }

    private static UnitState Initial(Row row, Resource resource)
    {
        var (mw, hours) = (row.Number("initial_mw"), row.Number("initial_h", 0));
        if (mw > resource.PmaxMw || (mw < resource.PminMw && mw != 0 && !resource.IsDemand))
            row.Error($"{resource.Name} has an initial_mw of {mw}, but runs between {resource.PminMw} and {resource.PmaxMw} MW");
        var on = row.Flag("initial_on");
        if ((on == false && mw > 0) || (on == true && mw < resource.PminMw))
            row.Error($"{resource.Name}'s initial_on does not agree with its initial_mw of {mw}");
        return resource.Initial with
        {
            On = !resource.NeedsCommitment ? null : on is not null ? on : mw is not null ? mw > 0 : hours is not null ? true : null,
            Mw = on == false ? 0 : mw,
            Configuration = mw > 0 && resource.Configurations.Length > 0 ? Math.Max(0, Array.FindIndex(resource.Configurations, stage => mw <= stage.PmaxMw)) : null,
            MinutesInState = 60 * hours ?? double.PositiveInfinity,
        };
    }

    private static void AddStartupCosts(ScenarioTables tables, List<Resource> resources)
    {
        var rows = tables.Open("startup_costs.csv", Columns.Of("resource, after_h, cost")).Rows
            .Select(row => (Row: row, Resource: tables.Resources.Find(row.Needs("resource", "after_h", "cost"), "resource"), Hours: row.Number("after_h", 0), Cost: row.Number("cost", 0)))
            .Where(tier => tier.Resource is not null && !tier.Row.IsBad).OrderBy(tier => tier.Hours);
        foreach (var (row, index, hours, cost) in rows)
        {
            var (resource, tier) = (resources[index!.Value], new StartupCost(Math.Round(60 * hours!.Value, 3), cost!.Value));
            StartupCost[] hotter = resource.StartupCosts.Length > 0 || tier.AfterMinutes == 0 ? resource.StartupCosts : [new(0, 0)];
            if (resource.Type != ResourceType.Generator)
                row.Error($"{resource.Name} is not a generator");
            else if (hotter is [.., var last] && last.AfterMinutes == tier.AfterMinutes)
                row.Error($"{resource.Name} already has a start-up cost after {hours} h");
            else if (hotter is [.., var before] && before.Cost > tier.Cost)
                row.Error($"{resource.Name} costs {cost} to start after {hours} h, less than the {before.Cost} of a hotter start");
            else
                resources[index.Value] = resource with { StartupCosts = [.. hotter, tier] };
        }
    }

    private static void AddStorage(ScenarioTables tables, List<Resource> resources)
    {
        var table = tables.Open("storage.csv", Columns.Of("resource, max_mwh", "min_mwh, initial_mwh, final_mwh, efficiency, min_charge_mw, min_discharge_mw"));
        var described = new HashSet<int>();
        foreach (var row in table.Rows)
        {
            var index = tables.Resources.Find(row.Needs("resource", "max_mwh"), "resource");
            var maxMwh = row.Number("max_mwh", 0) ?? 1e9;
            var minMwh = row.Number("min_mwh", 0, maxMwh) ?? 0;
            var initialMwh = row.Number("initial_mwh", minMwh, maxMwh) ?? (minMwh + maxMwh) / 2;
            var limits = new StorageLimits(minMwh, maxMwh, row.Share("efficiency", 0.01, 1) ?? 1, row.Number("final_mwh", minMwh, maxMwh) ?? initialMwh)
            {
                MinChargeMw = row.Number("min_charge_mw", 0, index is null ? 1e9 : -resources[index.Value].PminMw) ?? 0,
                MinDischargeMw = row.Number("min_discharge_mw", 0, index is null ? 1e9 : resources[index.Value].PmaxMw) ?? 0,
            };
            if (index is not { } r)
                continue;
            if (resources[r].Type != ResourceType.Storage)
                row.Error($"the type of {resources[r].Name} is {resources[r].Type.Name()}, not storage");
            else if (!described.Add(r))
                row.Error($"{resources[r].Name} appears twice");
            else
                resources[r] = resources[r] with { Storage = limits, Initial = new() { StoredMwh = initialMwh } };
        }
        for (var r = 0; r < resources.Count && !table.IsBroken; r++)
        {
            if (resources[r].Type == ResourceType.Storage && !described.Contains(r))
                tables.ResourceRows[r].Error($"{resources[r].Name} is storage, so it needs a row in storage.csv with its max_mwh");
        }
    }
}
