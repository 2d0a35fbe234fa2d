using MarketSim.Scenarios.Input;

namespace MarketSim.Scenarios.Readers;

/// <summary>Reads events.csv: what happens to the grid, and what the operator does.</summary>
internal sealed class EventReader
{
    private const string Correction = "price_correction", Everything = "all";

    private static readonly SubjectType[] Equipment = [SubjectType.Resource, SubjectType.Branch, SubjectType.DcLine], Lines = [SubjectType.Branch, SubjectType.DcLine];

    private static readonly Dictionary<string, Kind> Kinds = new()
    {
        ["outage"] = new([EventKind.Outage], Equipment, Surprise: true),
        ["forced_outage"] = new([EventKind.Outage], Equipment, Surprise: true),
        ["planned_outage"] = new([EventKind.Outage], Equipment),
        ["unit_outage"] = new([EventKind.Outage], [SubjectType.Resource], Surprise: true),
        ["line_outage"] = new([EventKind.Outage], Lines, Surprise: true),
        ["derate"] = new([EventKind.Derate], [.. Equipment, SubjectType.Flowgate], Surprise: true, LeastValue: 0),
        ["planned_derate"] = new([EventKind.Derate], [.. Equipment, SubjectType.Flowgate], LeastValue: 0),
        ["unit_derate"] = new([EventKind.Derate], [SubjectType.Resource], Surprise: true, LeastValue: 0),
        ["line_derate"] = new([EventKind.Derate], [.. Lines, SubjectType.Flowgate], Surprise: true, LeastValue: 0),
        ["limit_adjustment"] = new([EventKind.LimitAdjustment], [SubjectType.Branch, SubjectType.Flowgate], LeastValue: 0),
        ["load_bias"] = new([EventKind.LoadBias], [SubjectType.Market], LeastValue: -1e9),
        ["exceptional_dispatch"] = new([EventKind.ExceptionalDispatch], [SubjectType.Resource], LeastValue: 0, Fits: unit => unit.IsPlant),
        ["exceptional_dispatch_max"] = new([EventKind.ExceptionalDispatchMax], [SubjectType.Resource], LeastValue: 0, Fits: unit => unit.IsPlant),
        ["exceptional_dispatch_fixed"] = new([EventKind.ExceptionalDispatch, EventKind.ExceptionalDispatchMax], [SubjectType.Resource], LeastValue: 0, Fits: unit => unit.IsPlant),
        ["block_intertie"] = new([EventKind.BlockIntertie], [SubjectType.Resource], Fits: unit => unit.IsIntertie),
        ["block_commitment"] = new([EventKind.BlockCommitment], [SubjectType.Resource], Fits: unit => unit.NeedsCommitment),
        ["block_dispatch"] = new([EventKind.BlockDispatch], [SubjectType.Resource], Fits: unit => unit.IsPlant),
        ["reserve_release"] = new([EventKind.ReserveRelease], [SubjectType.Market]),
        ["solver_failure"] = new([EventKind.SolverFailure], [SubjectType.Market]),
        [Correction] = new([], [], LeastValue: -1e9),
    };

    private readonly ScenarioTables tables;
    private readonly Resource[] resources;

    public EventReader(ScenarioTables tables, Resource[] resources)
    {
        (this.tables, this.resources) = (tables, resources);
        foreach (var row in tables.EventChanges.Prepend("events.csv").SelectMany(name => tables.Open(name, Columns.Of("start, kind, subject", "end, value, known, market, reason"), required: name != "events.csv").Rows))
            Read(row.Needs("start", "kind", "subject"));
    }

    private enum Scope { Da = EventScope.DayAhead, Rt }

    public List<GridEvent> Events { get; } = [];

    public List<PriceCorrection> Corrections { get; } = [];

    private void Read(Row row)
    {
        var (start, end, known) = (tables.Times.Minute(row, "start"), tables.Times.Minute(row, "end") ?? GridEvent.Never, tables.Times.Minute(row, "known"));
        if (end <= start)
            row.Error($"the event ends at {row["end"]}, which is not after its start");
        else if (tables.HasStart && (end <= 0 || start >= tables.Calendar.Minutes))
            row.Warn($"this event lies outside the run");
        if (!Kinds.TryGetValue(Spelling.Term(row["kind"]), out var kind))
        {
            if (row.Has("kind"))
                row.Error($"kind is '{row["kind"]}'{Spelling.Hint(row["kind"], Kinds.Keys)}");
            return;
        }

        var value = kind is { Events: [EventKind.LimitAdjustment], LeastValue: { } percent } ? row.Needs("value").Share("value", percent, whole: 100)
            : kind.LeastValue is { } least ? row.Needs("value").Number("value", least)
            : kind.Events is [EventKind.SolverFailure] ? row.Number("value", 1, 2) ?? 1 : 0;
        if (kind.Events.Length == 0)
        {
            var (market, location) = (row.Needs("market").Choice<Market>("market"), tables.Locations.Find(row, "subject"));
            if (market is not (null or Market.Ifm or Market.Hasp or Market.Fmm or Market.Rtd))
                row.Error($"only ifm, hasp, fmm and rtd prices can be corrected");
            if (location is not null && !row.IsBad)
                Corrections.Add(new(market!.Value, location.Value, start!.Value, end, value!.Value, row["reason"]));
            return;
        }

        var (scope, subjects) = ((EventScope?)row.Choice<Scope>("market") ?? EventScope.Both, Subjects(row, kind));
        if (kind.Events[0] is EventKind.ExceptionalDispatch or EventKind.ExceptionalDispatchMax)
            row.Needs("reason");
        if (row.IsBad)
            return;
        Events.AddRange(
            from subject in subjects
            from each in kind.Events
            select new GridEvent(each, subject.Type, subject.Index, start!.Value, end, known ?? (kind.Surprise ? start.Value : GridEvent.Always), value!.Value) { Scope = scope, Reason = row["reason"] });
    }

    private List<(SubjectType Type, int Index)> Subjects(Row row, Kind kind)
    {
        var name = row["subject"];
        if (kind.Subjects is [SubjectType.Market])
        {
            var market = row.Choice<Market>("subject");
            if (kind.Events is [EventKind.LoadBias] && market is not (null or Market.Ruc or Market.Hasp or Market.Fmm or Market.Rtd))
                row.Error($"only ruc, hasp, fmm and rtd clear against a forecast");
            if (kind.Events is [EventKind.ReserveRelease] && market is not (null or Market.Rtd))
                row.Error($"reserves are released to rtd");
            return market is null ? [] : [(SubjectType.Market, (int)market)];
        }
        if (kind is { Fits: { } fits, LeastValue: null } && name.Equals(Everything, StringComparison.OrdinalIgnoreCase) && !tables.Resources.Knows(name))
            return [.. resources.Index().Where(pair => fits(pair.Item)).Select(pair => (SubjectType.Resource, pair.Index))];

        var allowed = kind.Subjects.Select(type => (Type: type, Names: type switch
        {
            SubjectType.Resource => tables.Resources,
            SubjectType.Branch => tables.Branches,
            SubjectType.DcLine => tables.DcLines,
            _ => tables.Flowgates,
        })).ToList();
        var found = allowed.FindAll(index => index.Names.Knows(name));
        if (found.Count > 1)
            row.Error($"{name} is both a resource and a line; use unit_{kind.Events[0].Name()} or line_{kind.Events[0].Name()}");
        if (found.Count == 0 && name.Length > 0 && !allowed.Exists(index => index.Names.Unreliable))
            row.Error($"subject {name} is not a {string.Join(" or ", allowed.Select(index => index.Type.Name()))}{Spelling.Hint(name, allowed.SelectMany(index => index.Names.Names))}");
        if (found is not [var (subjectType, names)] || names.Find(name) is not { } subject)
            return [];
        if (kind.Fits?.Invoke(resources[subject]) == false)
            row.Error($"{row["kind"]} does not apply to {name}");
        return [(subjectType, subject)];
    }

    /// <param name="Surprise">Whether it is unknown until it starts.</param>
    /// <param name="LeastValue">Null when it needs no value.</param>
    /// <param name="Fits">The resources that it applies to.</param>
    private sealed record Kind(EventKind[] Events, SubjectType[] Subjects, bool Surprise = false, double? LeastValue = null, Func<Resource, bool>? Fits = null);
}
