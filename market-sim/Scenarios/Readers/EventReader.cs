using MarketSim.Scenarios.Input;

namespace MarketSim.Scenarios.Readers;

/// <summary>Reads events.csv.</summary>
internal static class EventReader
{
    private static readonly Dictionary<string, Kind> Kinds = new()
    {
        ["outage"] = new(EventKind.Outage),
        ["forced_outage"] = new(EventKind.Outage),
        ["planned_outage"] = new(EventKind.Outage, Planned: true),
        ["unit_outage"] = new(EventKind.Outage, [SubjectType.Resource]),
        ["line_outage"] = new(EventKind.Outage, [SubjectType.Branch, SubjectType.DcLine]),
        ["derate"] = new(EventKind.Derate),
        ["planned_derate"] = new(EventKind.Derate, Planned: true),
        ["unit_derate"] = new(EventKind.Derate, [SubjectType.Resource]),
        ["line_derate"] = new(EventKind.Derate, [SubjectType.Branch, SubjectType.DcLine]),
        ["solver_failure"] = new(EventKind.SolverFailure, [SubjectType.Market]),
    };

    public static IEnumerable<GridEvent> Read(ScenarioTables tables)
    {
        foreach (var row in tables.Open("events.csv", Columns.Of("start, kind, subject", "end, value, known")).Rows)
        {
            var (start, end) = (tables.Times.Minute(row.Needs("start", "kind", "subject"), "start"), tables.Times.Minute(row, "end"));
            var known = tables.Times.Minute(row, "known");
            if (end <= start)
                row.Error($"the event ends at {row["end"]}, which is not after its start");
            if (!Kinds.TryGetValue(Spelling.Term(row["kind"]), out var kind))
            {
                if (row.Has("kind"))
                    row.Error($"kind is '{row["kind"]}'{Spelling.Hint(row["kind"], Kinds.Keys)}");
                continue;
            }

            var value = kind.Event switch
            {
                EventKind.Derate => row.Needs("value").Number("value", 0),
                EventKind.SolverFailure => row.Number("value", 1, 2) ?? 1,
                _ => null,
            };
            if (Subject(tables, row, kind) is not var (type, subject) || row.IsBad)
                continue;
            if (tables.HasStart && (end <= 0 || start >= tables.Calendar.Minutes))
                row.Warn($"this event lies outside the run");
            yield return new(kind.Event, type, subject, start!.Value, end ?? GridEvent.Never, known ?? (kind.Planned ? GridEvent.Always : start.Value), value ?? 0);
        }
    }

    private static (SubjectType Type, int Index)? Subject(ScenarioTables tables, Row row, Kind kind)
    {
        if (kind.Subjects is [SubjectType.Market])
            return row.Choice<Market>("subject") is { } market ? (SubjectType.Market, (int)market) : null;

        var name = row["subject"];
        var allowed = new[] { (Type: SubjectType.Resource, Names: tables.Resources), (Type: SubjectType.Branch, Names: tables.Branches), (Type: SubjectType.DcLine, Names: tables.DcLines) }
            .Where(index => kind.Subjects?.Contains(index.Type) ?? true).ToList();
        var found = allowed.FindAll(index => index.Names.Knows(name));
        if (found.Count > 1)
            row.Error($"{name} is both a resource and a line; use unit_{kind.Event.Name()} or line_{kind.Event.Name()}");
        if (found.Count == 0 && name.Length > 0 && !allowed.Exists(index => index.Names.Unreliable))
            row.Error($"subject {name} is not a {string.Join(" or ", allowed.Select(index => index.Type.Name()))}{Spelling.Hint(name, allowed.SelectMany(index => index.Names.Names))}");
        return found is [var (type, names)] && names.Find(name) is { } subject ? (type, subject) : null;
    }

    /// <param name="Subjects">Null when any will do.</param>
    private sealed record Kind(EventKind Event, SubjectType[]? Subjects = null, bool Planned = false);
}
