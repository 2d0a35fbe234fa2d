using System.Runtime.InteropServices;

namespace MarketSim.Scenarios.Input;

/// <summary>The columns that a table must have, and those that it may. With <paramref name="Open"/>, it may have any others too.</summary>
internal sealed record Columns(string[] Required, string[] Optional, bool Open = false)
{
    /// <param name="required">Separated by commas.</param>
    public static Columns Of(string required, string optional = "", bool open = false) => new(Split(required), Split(optional), open);

    private static string[] Split(string names) => names.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
}

/// <summary>A CSV table, whatever its encoding, delimiter and decimal mark. Titles above its header and empty rows are passed over.</summary>
internal sealed class Table
{
    private const int MostTitleLines = 10;

    /// <summary>Columns of free text, which any table may have, and columns that hold lists or names. Neither shows how numbers or dates are written.</summary>
    private static readonly string[] Notes = ["note", "notes", "comment", "comments", "remarks", "description"], Lists = ["hours", "eligible_regions", "reason"];

    private readonly Dictionary<string, int> places = [];
    private readonly Dictionary<string, int> asked = [];

    /// <param name="bytes">Null for a table that is missing, which has no rows.</param>
    public Table(string file, byte[]? bytes, Columns columns, Problems problems)
    {
        (File, Problems) = (file, problems);
        if (bytes is null)
            return;

        var errorsBefore = problems.ErrorCount;
        var text = Text.Decode(bytes, file, problems).Normalize();
        var mostRows = file == "buses.csv" ? Limits.Buses : Limits.Rows;
        if (Excess(text, mostRows) is { } excess)
        {
            problems.Error(file, null, excess);
            IsBroken = true;
            return;
        }

        var wanted = columns.Required.Select(Spelling.Term).ToHashSet();
        var (delimiter, headerLine) = FindHeader(text, [.. wanted, .. columns.Optional.Select(Spelling.Term)]);
        Records = new(text, delimiter, MostTitleLines + mostRows + 2);
        Records.UnclosedQuotes.ForEach(line => problems.Error(file, line, $"a quote opens here and is never closed"));
        var records = CollectionsMarshal.AsSpan(Records.All)[Records.All.TakeWhile(record => record.Line < headerLine).Count()..];
        if (records.Length > mostRows + 1)
        {
            problems.Error(file, records[mostRows + 1].Line, $"has more than the limit of {mostRows:N0} rows");
            records = [];
        }
        if (records.IsEmpty)
        {
            IsBroken = problems.ErrorCount > errorsBefore;
            return;
        }

        (HeaderLine, Header) = (records[0].Line, Records.Cells(records[0]));
        ReadHeader(columns);
        IsBroken = !wanted.All(places.ContainsKey);
        if (IsBroken)
            return;
        Notation = Notation.Of(delimiter, Records, records[1..], [.. Header.Index().Where(column => Spelling.Term(column.Item) is var term && !Notes.Contains(term) && !Lists.Contains(term)).Select(column => column.Index)]);
        Rows.EnsureCapacity(records.Length - 1);
        foreach (var record in records[1..])
        {
            if (Stray(record) is { } stray)
                problems.Error(file, record.Line, $"'{stray}' is under no column heading; a value that contains '{delimiter}' needs quotes");
            else
                Rows.Add(new(this, record));
        }
    }

    public Records Records { get; } = new("", ',', 0);

    public string File { get; }

    public Problems Problems { get; }

    public string[] Header { get; } = [];

    public int HeaderLine { get; }

    public List<Row> Rows { get; } = [];

    public Notation Notation { get; }

    /// <summary>Whether it could not be read at all, so that what other tables say of its rows cannot be checked.</summary>
    public bool IsBroken { get; }

    public static bool IsNote(string column) => Notes.Contains(Spelling.Term(column));

    /// <summary>Each column that nothing has read, and whose name is close to one that was looked for in vain.</summary>
    public IEnumerable<(string Column, string Meant)> NearMisses() =>
        from column in Header.Where((_, place) => !asked.ContainsValue(place))
        let meant = Spelling.Nearest(column, asked.Where(pair => pair.Value < 0 && !WithoutDigits(pair.Key).SequenceEqual(WithoutDigits(column))).Select(pair => pair.Key))
        where meant is not null
        select (column, meant);

    public bool Has(string column) => PlaceOf(column) >= 0;

    public int PlaceOf(string column) =>
        asked.TryGetValue(column, out var place) ? place : asked[column] = places.GetValueOrDefault(Spelling.Term(column), -1);

    private static IEnumerable<char> WithoutDigits(string column) => Spelling.Term(column).Where(c => !char.IsAsciiDigit(c));

    /// <summary>Counts lines and separators, which refuses a huge table before any of it is parsed.</summary>
    private static FormattableString? Excess(ReadOnlySpan<char> text, int mostRows)
    {
        if (Math.Max(text.Count('\n'), text.Count('\r')) > 2 * mostRows)
            return $"has more than the limit of {mostRows:N0} rows";
        if (text.CountAny(',', ';', '\t', '|') > Limits.Cells)
            return $"has more than the limit of {Limits.Cells:N0} cells";
        foreach (var line in text.EnumerateLines())
        {
            if (line.Length > Limits.LineLength)
                return $"has a line longer than the limit of {Limits.LineLength:N0} characters";
        }

        return null;
    }

    private void ReadHeader(Columns columns)
    {
        HashSet<string> known = [.. columns.Required.Concat(columns.Optional).Select(Spelling.Term)];
        var meant = new HashSet<string>();
        for (var i = 0; i < Header.Length; i++)
        {
            var term = Spelling.Term(Header[i]);
            if (term.Length == 0 || (columns.Open && !known.Contains(term) && places.ContainsKey(term)))
                continue;
            if (!places.TryAdd(term, i))
            {
                Problems.Error(File, HeaderLine, $"the column {Header[i]} appears twice");
            }
            else if (!columns.Open && !known.Contains(term) && !Notes.Contains(term))
            {
                Problems.Error(File, HeaderLine, $"there is no column '{Header[i]}' in this table{Spelling.Hint(term, known)}");
                meant.Add(Spelling.Nearest(term, known) ?? "");
            }
        }
        foreach (var missing in columns.Required.Where(column => !Has(column) && !meant.Contains(column)))
            Problems.Error(File, HeaderLine, $"the column {missing} is missing");
    }

    /// <summary>The first cell with no heading above it. The first column may lack one, as an index does.</summary>
    private string? Stray(CsvRecord record)
    {
        for (var place = 1; place < record.Count; place++)
        {
            if ((place >= Header.Length || Header[place].Length == 0) && Records.Cell(record, place) is [_, ..] cell)
                return cell.ToString();
        }

        return null;
    }

    /// <summary>The header is the first line that names the most known columns, under the delimiter that gives it the most.</summary>
    private static (char Delimiter, int Line) FindHeader(string text, HashSet<string> wanted) => (
        from delimiter in ",;\t|"
        let top = new Records(text, delimiter, MostTitleLines)
        from record in top.All
        let named = top.Cells(record).Count(cell => wanted.Contains(Spelling.Term(cell)))
        orderby named descending, record.Line, record.Count descending
        select (delimiter, record.Line)).FirstOrDefault((',', 0));
}
