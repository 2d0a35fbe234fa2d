using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using MarketSim.Scenarios.Importers;
using YamlDotNet.Serialization;

namespace MarketSim.Scenarios.Input;

/// <summary>An .xlsx workbook as tables. Each sheet keeps its row numbers, so that an error's line is the sheet's row.</summary>
internal static class Workbook
{
    private const string SheetMark = ", sheet ";

    public static bool IsSheet(string label) => label.Contains(SheetMark, StringComparison.Ordinal);

    public static bool Recognises(ZipArchive archive) => archive.GetEntry("xl/workbook.xml") is not null;

    /// <summary>The sheet <c>scenario</c> has a setting or a rule in each row, with its value beside it.</summary>
    /// <exception cref="InputException">It cannot be read, or is too large.</exception>
    public static ScenarioFiles Read(byte[] bytes, ZipArchive archive, string label)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        var sheets = new ScenarioFiles();
        try
        {
            using var reader = ExcelReaderFactory.CreateOpenXmlReader(new MemoryStream(bytes));
            do
            {
                if ((long)reader.RowCount * reader.FieldCount > Limits.Cells || reader.ResultsCount > Limits.Files)
                    throw new InputException(label, $"has more than {Limits.Files} sheets, or more than {Limits.Cells / 1_000_000} million cells in one");
                var name = string.Concat(Spelling.Term(Path.GetFileNameWithoutExtension(reader.Name)).Where(c => char.IsLetterOrDigit(c) || c == '_'));
                var sheet = Path.GetFileName(label) + SheetMark + reader.Name;
                if (name == "scenario")
                    sheets.AddOnce(ScenarioFiles.Settings, Settings(Rows(reader, showsPercent: false)), sheet);
                else if (reader.RowCount > 0)
                    sheets.AddOnce($"{name}.csv", Encoding.UTF8.GetBytes(string.Concat(Rows(reader, showsPercent: true).Select(row => $"{string.Join(',', row.Select(TableBuilder.Cell))}\n"))), sheet);
            }
            while (reader.NextResult());
            if (UnsavedFormulas.First(archive) is var (where, cell))
                throw new InputException(label, $"cell {cell} of the sheet {where} is a formula with no saved value; open the workbook in a spreadsheet, and save it");
        }
        catch (Exception error) when (error is not InputException)
        {
            throw new InputException(label, $"is not a readable workbook: {error.Message}");
        }
        return sheets;
    }

    /// <summary>A merged cell counts in each place that it covers, in any row that has other values. So a title stays one cell.</summary>
    private static IEnumerable<string[]> Rows(IExcelDataReader reader, bool showsPercent)
    {
        var (starting, open) = ((reader.MergeCells ?? []).ToLookup(range => range.FromRow), new List<(CellRange Range, string Text)>());
        for (var row = 0; reader.Read(); row++)
        {
            string[] cells = [.. Enumerable.Range(0, reader.FieldCount).Select(i => Cell(reader, i, showsPercent))];
            open.RemoveAll(merged => merged.Range.ToRow < row);
            open.AddRange(starting[row].Where(range => range.FromColumn < cells.Length).DistinctBy(range => range.FromColumn).Select(range => (range, cells[range.FromColumn])));
            var values = cells.Count(cell => cell.Length > 0);
            foreach (var (range, text) in open.Where(merged => values > (merged.Range.FromRow == row ? 1 : 0)))
                cells.AsSpan(range.FromColumn..Math.Min(cells.Length, range.ToColumn + 1)).Fill(text);
            yield return cells;
        }
    }

    private static string Cell(IExcelDataReader reader, int i, bool showsPercent) => reader.GetCellError(i) is { } error ? $"#{error}" : reader.GetValue(i) switch
    {
        // A time with no date counts from the first day of either of Excel's calendars.
        DateTime { Year: <= 1904 } time => Clock(time - (time.Year == 1904 ? new DateTime(1904, 1, 1) : new DateTime(1899, 12, 31))),
        DateTime time => time.AddMilliseconds(500).ToString(time.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-ddTHH:mm:ss", CultureInfo.InvariantCulture),
        TimeSpan time => Clock(time),
        double share when showsPercent && IsPercent(reader.GetNumberFormatString(i, CultureInfo.InvariantCulture) ?? "") => FormattableString.Invariant($"{share * 100:G15}%"),
        var value => Convert.ToString(value, CultureInfo.InvariantCulture)?.ReplaceLineEndings(" ") ?? "",
    };

    /// <summary>A percent sign in quotes, or escaped, is only a label.</summary>
    private static bool IsPercent(string format) => format.Replace("\\%", "", StringComparison.Ordinal).Split('"').Where((_, i) => i % 2 == 0).Any(part => part.Contains('%', StringComparison.Ordinal));

    private static string Clock(TimeSpan time) =>
        (long)Math.Round(time.TotalSeconds) is var seconds ? FormattableString.Invariant($"{seconds / 3600}:{seconds / 60 % 60:00}:{seconds % 60:00}") : "";

    private static byte[] Settings(IEnumerable<string[]> rows)
    {
        var (yaml, given) = (new SerializerBuilder().WithNewLine("\n").Build(), rows.Where(row => row is [{ Length: > 0 }, _, ..] && Spelling.Term(row[1]) != "value").ToLookup(row => RuleBook.All.ContainsKey(Spelling.Term(row[0]))));
        string Lines(bool rules) => string.Concat(given[rules].Select(row => (rules ? "  " : "") + yaml.Serialize(new Dictionary<string, string> { [row[0]] = row[1] })));
        return Encoding.UTF8.GetBytes($"{Lines(rules: false)}rules:\n{Lines(rules: true)}");
    }
}
