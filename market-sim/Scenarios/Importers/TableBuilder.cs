using System.Globalization;
using System.Text;

namespace MarketSim.Scenarios.Importers;

/// <summary>Writes one table of a scenario.</summary>
internal sealed class TableBuilder(ScenarioFiles files, string name, params IEnumerable<string> columns) : IDisposable
{
    private readonly StringBuilder rows = new();

    /// <summary>Numbers get up to twelve decimals, and null and infinity a blank.</summary>
    public void Add(params IEnumerable<object?> cells) => rows.AppendJoin(',', cells.Select(Cell)).Append('\n');

    /// <summary>Adds the table to the scenario, unless it has no rows.</summary>
    public void Dispose()
    {
        if (rows.Length > 0)
            files.Add(name, rows.Insert(0, '\n').Insert(0, string.Join(',', columns.Select(Cell))).ToString());
    }

    public static TableBuilder With(ScenarioFiles files, string name, string columns) => new(files, name, columns.Split(','));

    public static string Cell(object? value) => value switch
    {
        null or double.PositiveInfinity => "",
        double number => (Math.Round(number, 12) + 0.0).ToString("0.############", CultureInfo.InvariantCulture),
        bool flag => flag ? "yes" : "no",
        DateOnly date => date.ToString("O", CultureInfo.InvariantCulture),
        DateTime local => local.ToString("yyyy-MM-ddTHH:mm", CultureInfo.InvariantCulture),
        DateTimeOffset time => time.ToString("yyyy-MM-ddTHH:mmzzz", CultureInfo.InvariantCulture),
        string text when text.AsSpan().ContainsAny(",\"\r\n") => $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"",
        _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
    };
}
