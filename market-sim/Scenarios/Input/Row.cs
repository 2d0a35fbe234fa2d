namespace MarketSim.Scenarios.Input;

/// <summary>A row of a table. A cell that cannot be read is reported and comes back as null, so that reading goes on.</summary>
internal sealed class Row(Table table, CsvRecord record)
{
    /// <summary>No MW, price or time in a power system comes near this, and the solver could not use one that did.</summary>
    private const double Largest = 1e9;

    public int Line => record.Line;

    public string File => table.File;

    public Notation Notation => table.Notation;

    /// <summary>Whether an error has been reported on this row.</summary>
    public bool IsBad { get; private set; }

    public string this[string column] => this[table.PlaceOf(column)];

    public string this[int place] => table.Records.Cell(record, place).ToString();

    public void Error(FormattableString cause)
    {
        IsBad = true;
        table.Problems.Error(table.File, Line, cause);
    }

    public void Warn(FormattableString cause) => table.Problems.Warn(table.File, Line, cause);

    public bool Has(string column) => !table.Records.Cell(record, table.PlaceOf(column)).IsEmpty;

    public string? Optional(string column) => Has(column) ? this[column] : null;

    /// <summary>Reports each of these columns that is blank.</summary>
    public Row Needs(params ReadOnlySpan<string> columns)
    {
        foreach (var column in columns)
        {
            if (!Has(column))
                Error($"{column} is blank");
        }
        return this;
    }

    public double? Number(string column, double least = -Largest, double most = Largest) => Number(table.PlaceOf(column), column, least, most);

    /// <summary>A number that may also be written as a percentage.</summary>
    /// <param name="whole">What 100% stands for.</param>
    public double? Share(string column, double least = -Largest, double most = Largest, double whole = 1) => Number(table.PlaceOf(column), column, least, most, whole);

    /// <summary>Whether the row ends before a column that its table has.</summary>
    public bool EndsBefore(string column) => table.PlaceOf(column) >= record.Count;

    public string[] Cells() => table.Records.Cells(record);

    /// <param name="whole">What 100% stands for; null where a percentage makes no sense.</param>
    public double? Number(int place, string column, double least = -Largest, double most = Largest, double? whole = null)
    {
        var cell = table.Records.Cell(record, place);
        if (cell.IsEmpty)
            return null;
        var (value, isDoubtful) = (cell is [.. var digits, '%'] ? Values.Number(digits, Notation.DecimalComma) / (100 / whole) : Values.Number(cell, Notation.DecimalComma), Notation.IsDoubtful(cell));
        if (!isDoubtful && value >= least && value <= most)
            return value;

        var text = cell.ToString();
        if (isDoubtful)
            Error($"{column} is '{text}', and nothing in this table shows whether '{Notation.DoubtfulMark}' marks decimals or thousands; save it with no thousands separators, or with commas between columns");
        else if (value is null && text.EndsWith('%') && whole is null)
            Error($"{column} is '{text}', but cannot be a percentage");
        else if (value is null && !Notation.DecimalComma && Values.Number(text, decimalComma: true) is not null)
            Error($"{column} is '{text}', with a decimal comma, but the rest of this table has decimal points");
        else if (value is null)
            Error($"{column} is '{text}', which is not a {(text.Trim('-', '+').ToUpperInvariant() is "NAN" or "INF" or "INFINITY" or "∞" ? "finite number; leave it blank for no limit" : "number")}");
        else
            Error($"{column} is {text}, but must be {(value < least ? "at least" : "at most")} {(value < least ? least : most)}");
        return null;
    }

    public bool? Flag(string column)
    {
        var value = Values.Flag(this[column]);
        if (value is null && Has(column))
            Error($"{column} is '{this[column]}'; use yes or no");
        return value;
    }

    public T? Choice<T>(string column) where T : struct, Enum
    {
        var value = Values.Choice<T>(this[column]);
        if (value is null && Has(column))
            Error($"{column} is '{this[column]}'{Spelling.Hint(this[column], Values.Spellings<T>())}");
        return value;
    }
}
