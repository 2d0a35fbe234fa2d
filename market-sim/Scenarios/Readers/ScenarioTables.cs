using MarketSim.Scenarios.Input;

namespace MarketSim.Scenarios.Readers;

/// <summary>A scenario's tables while they are being read, and the names that they have defined so far.</summary>
internal sealed class ScenarioTables(ScenarioFiles files, Problems problems, SettingsReader settings)
{
    private readonly HashSet<string> opened = new(StringComparer.OrdinalIgnoreCase);

    public Problems Problems => problems;

    public Rules Rules => settings.Rules;

    public TradingCalendar Calendar => settings.Calendar;

    public bool HasStart => settings.HasStart;

    public Times Times { get; } = new(settings.Calendar);

    public NameIndex Buses { get; } = new("a bus in buses.csv");

    public NameIndex Locations { get; } = new("a bus or an aggregate");

    public NameIndex Branches { get; } = new("a branch in branches.csv");

    public NameIndex DcLines { get; } = new("a line in dc_lines.csv");

    public NameIndex Flowgates { get; } = new("a flowgate in flowgates.csv");

    public NameIndex Regions { get; } = new("a region in regions.csv");

    public NameIndex Resources { get; } = new("a resource in resources.csv");

    /// <summary>By resource, the row that defines it.</summary>
    public List<Row> ResourceRows { get; } = [];

    public IEnumerable<string> BidChanges => files.Series("bid_changes", "csv");

    public IEnumerable<string> Recipes => files.Series("bid_recipes", "csv");

    public IEnumerable<string> EventChanges => files.Series("more_events", "csv");

    public Table Open(string name, Columns columns, bool required = false)
    {
        opened.Add(name);
        var errorsBefore = problems.ErrorCount;
        var table = new Table(files.LabelOf(name), files[name], columns, problems);
        if (required && table.Rows.Count == 0 && problems.ErrorCount == errorsBefore)
            problems.Error(files.LabelOf(name), null, $"{(files[name] is null ? "is missing" : "has no rows")}");
        else if (files[name] is not null && table.Rows.Count == 0 && problems.ErrorCount == errorsBefore)
            problems.Warn(files.LabelOf(name), null, $"has no rows");
        return table;
    }

    /// <summary>A table whose name is nearly that of a missing one is an error. Any other is only mentioned.</summary>
    public void ReportUnread()
    {
        foreach (var name in files.Names.Where(name => name.EndsWith(".csv", StringComparison.OrdinalIgnoreCase) && !opened.Contains(name) && name != "expected.csv"))
        {
            if (Spelling.Nearest(name[..^4], opened.Where(table => files[table] is null).Select(table => table[..^4])) is { } meant)
                problems.Error(files.LabelOf(name), null, $"is not a scenario table; did you mean {meant}{(files.LabelOf(name) == name ? ".csv" : "")}?");
            else
                problems.Warn(files.LabelOf(name), null, $"is not a scenario table, and was not read");
        }

        // Errors hide warnings, and a table that was not read may be their cause.
        Action<string, int?, FormattableString> report = problems.ErrorCount > 0 ? problems.Error : problems.Warn;
        foreach (var (name, table) in files.Others.Select(name => (name, $"{name.Split('.')[0]}.csv")).Where(pair => opened.Contains(pair.Item2) && files[pair.Item2] is null))
            report(name, null, $"was not read; save it as {table}, with commas, semicolons or tabs");
    }
}
