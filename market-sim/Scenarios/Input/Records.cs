using System.Globalization;
using System.Text;
using CsvHelper;
using CsvHelper.Configuration;

namespace MarketSim.Scenarios.Input;

/// <summary>A record's line in its file, and which of the file's cells are its own.</summary>
internal readonly record struct CsvRecord(int Line, int First, int Count);

/// <summary>
/// The records of a CSV text that are not empty. A cell is a place in one string, because a string for each would make
/// every collection of garbage slower, and reading would no longer grow in proportion to the file.
/// </summary>
internal sealed class Records
{
    private readonly string text;

    /// <summary>By cell, where it ends. The next one starts a character later.</summary>
    private readonly List<int> ends = [-1];

    /// <param name="most">It stops after so many records.</param>
    public Records(string csv, char delimiter, int most)
    {
        if (csv.Contains('"', StringComparison.Ordinal))
            text = Unquote(csv, delimiter, most);
        else
            Split(text = csv, delimiter, most);
    }

    public List<CsvRecord> All { get; } = [];

    /// <summary>The lines on which a quote opens and is never closed.</summary>
    public List<int> UnclosedQuotes { get; } = [];

    /// <summary>Without the spaces around it. Empty where the record has no such cell.</summary>
    public ReadOnlySpan<char> Cell(CsvRecord record, int place) =>
        (uint)place < record.Count ? Trim(text.AsSpan((ends[record.First + place] + 1)..ends[record.First + place + 1])) : default;

    public string[] Cells(CsvRecord record) => [.. Enumerable.Range(0, record.Count).Select(place => Cell(record, place).ToString())];

    private static ReadOnlySpan<char> Trim(ReadOnlySpan<char> cell) => cell.Trim().Trim('\u200B');

    /// <summary>With no quotes, the cells can stay where they are.</summary>
    private void Split(string csv, char delimiter, int most)
    {
        var (line, first, isEmpty) = (1, 0, true);
        for (int start = 0, end; start <= csv.Length && All.Count < most; start = end + 1)
        {
            end = csv.AsSpan(start).IndexOfAny(delimiter, '\r', '\n') is >= 0 and var length ? start + length : csv.Length;
            ends.Add(end);
            isEmpty = isEmpty && Trim(csv.AsSpan(start..end)).IsEmpty;
            if (end < csv.Length && csv[end] == delimiter)
                continue;
            if (!isEmpty)
                All.Add(new(line, first, ends.Count - 1 - first));
            (line, first, isEmpty) = (csv.AsSpan(end) is ['\r', '\n', ..] ? line : line + 1, ends.Count - 1, true);
        }
    }

    private string Unquote(string csv, char delimiter, int most)
    {
        var configuration = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = delimiter.ToString(),
            IgnoreBlankLines = false,
            TrimOptions = TrimOptions.Trim,
            BadDataFound = null,
        };
        var cells = new StringBuilder();
        using var parser = new CsvParser(new StringReader(csv), configuration);
        for (var line = 1; All.Count < most && parser.Read(); line = parser.RawRow + 1)
        {
            var (record, isEmpty) = (new CsvRecord(line, ends.Count - 1, parser.Count), true);
            foreach (var cell in parser.Record!)
            {
                ends.Add(cells.Append(cell).Append(delimiter).Length - 1);
                isEmpty = isEmpty && Trim(cell).IsEmpty;
            }

            if (parser.RawRow > line && parser.RawRecord.AsSpan().Count('"') % 2 == 1)
                UnclosedQuotes.Add(line);
            else if (!isEmpty)
                All.Add(record);
        }

        return cells.ToString();
    }
}
