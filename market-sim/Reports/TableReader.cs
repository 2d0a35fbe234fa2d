using System.Globalization;
using CsvHelper;
using MarketSim.Scenarios;

namespace MarketSim.Reports;

/// <summary>Reads a result table back, one row at a time, however large it is.</summary>
internal sealed class TableReader(string folder, string table) : IDisposable
{
    private readonly CsvReader? csv = Open(Path.Combine(folder, $"{table}.csv"));

    public string File => $"{table}.csv";

    public string[] Columns => csv?.HeaderRecord ?? [];

    /// <exception cref="InputException">The column is missing.</exception>
    public string this[string column] => csv!.TryGetField<string>(column, out var text) ? text ?? "" : throw Wrong($"there is no {column}");

    /// <exception cref="InputException">The table is missing.</exception>
    public bool Next() => (csv ?? throw new InputException(File, "is missing from the run's folder")).Read();

    /// <summary>A name, without the apostrophe that kept it from being a formula.</summary>
    public string Name(string column) => this[column] is ['\'', .. var name] text && CsvFile.AsText(name) == text ? name : this[column];

    public double Number(string column) =>
        double.TryParse(this[column], CultureInfo.InvariantCulture, out var number) && double.IsFinite(number) ? number : throw Wrong($"{column} is '{this[column]}', which is not a number");

    public InputException Wrong(string cause) => new([new(File, csv!.Parser.RawRow, cause)]);

    public void Dispose() => csv?.Dispose();

    private static CsvReader? Open(string path)
    {
        if (!System.IO.File.Exists(path))
            return null;
        var csv = new CsvReader(new StreamReader(path), new CsvHelper.Configuration.CsvConfiguration(CultureInfo.InvariantCulture) { BadDataFound = null, MissingFieldFound = null });
        if (csv.Read())
            csv.ReadHeader();
        return csv;
    }
}
