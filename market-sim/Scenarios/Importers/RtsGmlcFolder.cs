using System.Globalization;
using MarketSim.Scenarios.Input;

namespace MarketSim.Scenarios.Importers;

/// <summary>The tables and time series of a system in the RTS-GMLC layout.</summary>
internal sealed class RtsGmlcFolder
{
    private readonly string source;
    private readonly Dictionary<string, Table> tables = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, Table?> seriesFiles = [];
    private readonly Dictionary<Table, ILookup<DateOnly, Row>> rowsByDate = [];
    private readonly Dictionary<(string Simulation, string Subject, string Parameter), Row> pointers = [];
    private readonly HashSet<(string Subject, string Parameter)> asked = [];

    public RtsGmlcFolder(string folder)
    {
        source = Locate(folder)!;
        foreach (var row in Open("timeseries_pointers.csv", "Simulation, Category, Object, Parameter, Data File").Rows)
            pointers[(Spelling.Term(row["Simulation"]).ToUpperInvariant(), $"{row["Category"]}/{row["Object"]}".ToUpperInvariant(), Spelling.Term(row["Parameter"]))] = row;
    }

    public Problems Problems { get; } = new();

    /// <summary>The real-time files that pointers name but the folder lacks.</summary>
    public SortedSet<string> MissingRealTime { get; } = new(StringComparer.Ordinal);

    /// <summary>The folder that holds gen.csv: this one, or SourceData within it.</summary>
    public static string? Locate(string folder) =>
        ((string[])["gen.csv", "SourceData/gen.csv", "RTS_Data/SourceData/gen.csv"]).Select(path => Resolve(folder, path)).OfType<string>().Select(Path.GetDirectoryName).FirstOrDefault();

    /// <param name="usual">Columns that it may lack, which is then said, because the results depend on them.</param>
    public Table Open(string name, string columns, bool required = false, string[]? optional = null, string[]? usual = null)
    {
        var path = Resolve(source, name);
        if (path is null && required)
            Problems.Error(name, null, $"is missing from the RTS-GMLC folder");
        var table = tables[name] = new(name, path is null ? null : Limits.ReadFile(path), Columns.Of(columns, open: true) with { Optional = optional ?? [] }, Problems);
        if (table.Rows.Count > 0 && Array.FindAll(usual ?? [], column => !table.Has(column)) is [_, ..] missing)
            Problems.Warn(name, table.HeaderLine, $"assumed: no limit and no cost from the columns that it lacks: {string.Join(", ", missing)}");
        return table;
    }

    /// <summary>The first date of the day-ahead series.</summary>
    public DateOnly? FirstDate() => pointers.Where(pair => pair.Key.Simulation == "DAY_AHEAD").Select(pair => SeriesFile(pair.Value, realTime: false))
        .OfType<Table>().Where(table => table.Rows.Count > 0).Select(table => (DateOnly?)ByDate(table).Min(day => day.Key)).FirstOrDefault();

    /// <summary>A series' value at the start of an hour of its days.</summary>
    public static double AtHour(double[] series, int hour, int days) => series[(int)((long)hour * series.Length / (days * 24))];

    /// <summary>A series over some days, in equal periods. Null if it is missing; for real time that is only noted.</summary>
    /// <param name="otherName">Another name that its column may have.</param>
    public double[]? Series(bool realTime, string category, string subject, string parameter, IReadOnlyList<DateOnly> days, string? otherName = null)
    {
        if (Pointer(realTime, category, subject, parameter) is not { } pointer || SeriesFile(pointer, realTime) is not { IsBroken: false } table)
            return null;
        var column = table.Has(subject) ? subject : otherName ?? subject;
        if (table.Has("Period") && !table.Has(column))
        {
            pointer.Error($"{table.File} has no column {subject}");
            return null;
        }

        var values = new List<double>();
        int? periods = null;
        foreach (var day in days)
        {
            // Some files have a row for each period, and some a row for each day with a column for each period.
            var rows = ByDate(table)[day].ToList();
            double[] own = table.Has("Period")
                ? [.. rows.OrderBy(row => row.Number("Period")).Select(row => row.Needs(column).Number(column) ?? 0)]
                : [.. from row in rows from name in table.Header where int.TryParse(name, CultureInfo.InvariantCulture, out _) select row.Needs(name).Number(name) ?? 0];
            if (table.Has("Period") && rows.GroupBy(row => row.Number("Period")).FirstOrDefault(same => same.Count() > 1) is { } repeated)
                repeated.Last().Error($"period {repeated.Key} of {day:yyyy-MM-dd} is already on line {repeated.First().Line}");
            if (own.Length is 0 or (> 1 and < 24) || 24 * 60 % own.Length != 0 || own.Length != (periods ??= own.Length))
            {
                Problems.Error(table.File, null, $"has {(own.Length == 0 ? "no data" : $"{own.Length} periods, not a whole day,")} for {day:yyyy-MM-dd}; it covers {Coverage(table)}");
                return null;
            }
            values.AddRange(own);
        }
        if (values.Max() is > 0 and <= 1 && table.Has("Period") && Values.Number(pointer["Scaling Factor"], pointer.Notation.DecimalComma) > 2 && table.Rows.TrueForAll(row => Values.Number(row[column], table.Notation.DecimalComma) is not > 1))
            pointer.Warn($"assumed: the series of {subject} is in MW, though it never exceeds 1; a Scaling Factor is not applied");
        return [.. values];
    }

    /// <summary>The objects of a category that have a day-ahead series.</summary>
    public IEnumerable<string> Subjects(string category) => pointers
        .Where(pair => pair.Key.Simulation == "DAY_AHEAD" && pair.Value["Category"].Equals(category, StringComparison.OrdinalIgnoreCase)).Select(pair => pair.Value["Object"]).Distinct();

    /// <summary>Names each series that nothing has asked for, and each file or column that looks misspelt, so that none is passed over.</summary>
    public void ReportUnused()
    {
        foreach (var name in Directory.EnumerateFiles(source).Select(path => Path.GetFileName(path)).Where(name => !tables.ContainsKey(name)).Order(StringComparer.Ordinal))
        {
            if (Spelling.Nearest(name.Split('.')[0], tables.Where(table => table.Value.Header.Length == 0).Select(table => table.Key[..^4])) is { } meant)
                Problems.Warn(name, null, $"was not read; did you mean {meant}.csv?");
        }

        foreach (var table in tables.Values)
        {
            foreach (var (column, meant) in table.NearMisses())
                Problems.Warn(table.File, table.HeaderLine, $"the column {column} was not read; did you mean {meant}?");
        }

        foreach (var row in pointers.Where(pair => !asked.Contains((pair.Key.Subject, pair.Key.Parameter))).DistinctBy(pair => (pair.Key.Subject, pair.Key.Parameter)).Select(pair => pair.Value))
            row.Warn($"left out: the {row["Parameter"]} series of {row["Category"]} {row["Object"]}, which nothing in the system uses");
    }

    private Row? Pointer(bool realTime, string category, string subject, string parameter)
    {
        var (name, term) = ($"{category}/{subject}".ToUpperInvariant(), Spelling.Term(parameter));
        asked.Add((name, term));
        return pointers.GetValueOrDefault((realTime ? "REAL_TIME" : "DAY_AHEAD", name, term));
    }

    private Table? SeriesFile(Row pointer, bool realTime)
    {
        var relative = pointer["Data File"];
        if (seriesFiles.TryGetValue(relative, out var table))
            return table;
        var name = relative.Split('/', '\\')[^1];
        var path = Resolve(source, relative) ?? Resolve(source, name);
        if (path is null && realTime)
            MissingRealTime.Add(name);
        else if (path is null)
            pointer.Error($"{relative} is missing");
        return seriesFiles[relative] = path is null ? null : new(name, Limits.ReadFile(path), Columns.Of("Year, Month, Day", open: true), Problems);
    }

    private ILookup<DateOnly, Row> ByDate(Table table) => rowsByDate.TryGetValue(table, out var rows) ? rows : rowsByDate[table] = table.Rows.ToLookup(row =>
    {
        var (year, month, day) = ((int?)row.Number("Year", 1900, 2200), (int?)row.Number("Month", 1, 12), (int?)row.Number("Day", 1, 31));
        if (year is not null && month is not null && day <= DateTime.DaysInMonth(year.Value, month.Value))
            return new DateOnly(year.Value, month.Value, day.Value);
        row.Error($"Year, Month and Day are not a date");
        return DateOnly.MaxValue;
    });

    private string Coverage(Table table) => string.Join(", ", ByDate(table).Select(day => day.Key).Order()
        .Select((date, i) => (date, Run: date.DayNumber - i)).GroupBy(day => day.Run, day => day.date).Take(6)
        .Select(run => FormattableString.Invariant($"{run.First():yyyy-MM-dd} to {run.Last():yyyy-MM-dd}")));

    /// <summary>Follows a relative path without regard to case, as the pointers need.</summary>
    private static string? Resolve(string folder, string relative)
    {
        string? path = Path.GetFullPath(folder);
        foreach (var part in relative.Split(['/', '\\'], StringSplitOptions.RemoveEmptyEntries))
        {
            path = !Directory.Exists(path) ? null : part is "." or ".." ? Path.GetFullPath(Path.Combine(path, part))
                : Directory.EnumerateFileSystemEntries(path).Order(StringComparer.Ordinal).FirstOrDefault(entry => Path.GetFileName(entry).Equals(part, StringComparison.OrdinalIgnoreCase));
        }
        return File.Exists(path) ? path : null;
    }
}
