namespace MarketSim.Scenarios.Input;

/// <summary>The names of one kind of thing, matched without regard to case.</summary>
/// <param name="what">Such as "a bus in buses.csv".</param>
internal sealed class NameIndex(string what)
{
    /// <summary>By name, its index and line. A row that had an error has no index, and references to it raise no second error.</summary>
    private readonly Dictionary<string, (int? Index, string? File, int Line)> known = new(StringComparer.OrdinalIgnoreCase);

    public int Count { get; private set; }

    /// <summary>Set when the table could not be read, so that unknown names are not reported.</summary>
    public bool Unreliable { get; set; }

    public IEnumerable<string> Names => known.Keys;

    /// <summary>Takes a name from a row that has been read. Returns whether the row is sound, and so has the next index.</summary>
    public bool Add(Row row, string name)
    {
        if (known.TryGetValue(name, out var first))
            row.Error($"{name} is already defined {(first.File is null ? "by the simulator" : FormattableString.Invariant($"in {first.File} line {first.Line}"))}");
        else if (name.Length > 0)
            known[name] = (row.IsBad ? null : Count++, row.File, row.Line);
        return !row.IsBad;
    }

    public void Add(string name) => known[name] = (Count++, null, 0);

    public bool Knows(string name) => known.ContainsKey(name);

    /// <summary>Where a row defined it.</summary>
    public (string File, int Line) SourceOf(string name) => (known[name].File!, known[name].Line);

    public int? Find(string name) => known.TryGetValue(name, out var entry) ? entry.Index : null;

    /// <summary>Null if the cell is blank or names nothing usable.</summary>
    public int? Find(Row row, string column)
    {
        var name = row[column];
        if (name.Length > 0 && !Knows(name) && !Unreliable)
            row.Error($"{column} {name} is not {what}{Spelling.Hint(name, Names)}");
        return Find(name);
    }
}
