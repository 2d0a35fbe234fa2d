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
    public static bool Recognises(ZipArchive archive) => archive.GetEntry("xl/workbook.xml") is not null;

    /// <summary>The sheet <c>scenario</c> has a setting or a rule in each row, with its value beside it.</summary>
    /// <exception cref="InputException">It cannot be read, or is too large.</exception>
    public static ScenarioFiles Read(byte[] bytes, string label)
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
                if (name == "scenario")
                    sheets.AddOnce(ScenarioFiles.Settings, Settings(Rows(reader)));
                else if (reader.RowCount > 0)
                    sheets.AddOnce($"{name}.csv", Encoding.UTF8.GetBytes(string.Concat(Rows(reader).Select(row => $"{string.Join(',', row.Select(TableBuilder.Cell))}\n"))));
            }
            while (reader.NextResult());
        }
        catch (Exception error) when (error is not InputException)
        {
            throw new InputException(label, $"is not a readable workbook: {error.Message}");
        }
        return sheets;
    }

    private static IEnumerable<string[]> Rows(IExcelDataReader reader)
    {
        while (reader.Read())
        {
            yield return [.. Enumerable.Range(0, reader.FieldCount).Select(i => reader.GetCellError(i) is { } error ? $"#{error}" : reader.GetValue(i) switch
            {
                DateTime time => time.AddMilliseconds(500).ToString(time.Year < 1901 ? "HH:mm:ss" : time.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-ddTHH:mm:ss", CultureInfo.InvariantCulture),
                TimeSpan time => FormattableString.Invariant($"{(int)Math.Round(time.TotalMinutes) / 60}:{(int)Math.Round(time.TotalMinutes) % 60:00}"),
                var value => Convert.ToString(value, CultureInfo.InvariantCulture)?.ReplaceLineEndings(" ") ?? "",
            })];
        }
    }

    private static byte[] Settings(IEnumerable<string[]> rows)
    {
        var (yaml, given) = (new SerializerBuilder().WithNewLine("\n").Build(), rows.Where(row => row is [{ Length: > 0 }, _, ..] && Spelling.Term(row[1]) != "value").ToLookup(row => RuleBook.All.ContainsKey(Spelling.Term(row[0]))));
        string Lines(bool rules) => string.Concat(given[rules].Select(row => (rules ? "  " : "") + yaml.Serialize(new Dictionary<string, string> { [row[0]] = row[1] })));
        return Encoding.UTF8.GetBytes($"{Lines(rules: false)}rules:\n{Lines(rules: true)}");
    }
}
