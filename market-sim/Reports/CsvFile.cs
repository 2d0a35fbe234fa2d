using System.Buffers;
using System.Globalization;
using System.Text;

namespace MarketSim.Reports;

/// <summary>A result table: UTF-8, LF line ends, and numbers that do not depend on the locale.</summary>
internal sealed class CsvFile : IDisposable
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",\"\r\n");

    private readonly StreamWriter writer;
    private bool rowBegun;

    /// <param name="folder">Null to write nothing.</param>
    public CsvFile(string? folder, string table, string header)
    {
        writer = folder is null ? StreamWriter.Null : new(Path.Combine(folder, $"{table}.csv"), append: false, new UTF8Encoding(false), 1 << 16);
        Cells(header).End();
    }

    /// <summary>Text that a spreadsheet would run as a formula gets an apostrophe before it.</summary>
    public static string AsText(string text) => text is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] ? $"'{text}" : text;

    /// <summary>Cells that are already joined and safe.</summary>
    public CsvFile Cells(ReadOnlySpan<char> cells)
    {
        if (rowBegun)
            writer.Write(',');
        writer.Write(cells);
        rowBegun = true;
        return this;
    }

    public CsvFile Text(string? text) => Cells(text is null ? ""
        : text.AsSpan().ContainsAny(NeedQuotes) ? $"\"{AsText(text).Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : AsText(text));

    /// <summary>To six decimals, with no exponent. Null and infinity are blank.</summary>
    public CsvFile Number(double? value) => value is { } number && double.IsFinite(number) ? Number((decimal)Math.Round(number, 6)) : Cells("");

    public CsvFile Number(int value) => Formatted(value, default);

    public CsvFile Number(decimal value) => value == 0 ? Cells("0") : Formatted(value / 1.000000000000000000000m, default);

    public CsvFile Dollars(decimal amount) => Formatted(amount, "F2");

    public void End()
    {
        writer.Write('\n');
        rowBegun = false;
    }

    public void Dispose() => writer.Dispose();

    private CsvFile Formatted<T>(T value, ReadOnlySpan<char> format) where T : ISpanFormattable
    {
        Span<char> digits = stackalloc char[48];
        value.TryFormat(digits, out var length, format, CultureInfo.InvariantCulture);
        return Cells(digits[..length]);
    }
}
