using System.Globalization;
using Parquet;
using Parquet.Schema;

namespace MarketSim.Reports.Exports;

/// <summary>A run's tables as Parquet files, a row group at a time. Names and times stay text, counts are integers, and amounts are decimals.</summary>
internal static class ParquetExport
{
    private const int GroupRows = 200_000;

    private static readonly HashSet<string> Whole = ["hour", "interval", "minutes", "charge_code", "committed", "direction", "horizon_minutes"];

    private static readonly HashSet<string> Text =
    [
        "market", "trading_day", "interval_start", "status", "location", "product", "region", "resource", "type", "configuration", "constraint", "competitive", "hidden", "fallback",
        "cause", "area", "test", "passed", "subject", "severity", "explanation", "coordinator", "charge_name", "part", "reason", "metric", "day", "dimensions", "unit",
    ];

    public static async Task Write(string run, string folder, CancellationToken cancellation)
    {
        foreach (var name in RunFolder.Tables.Where(name => File.Exists(Path.Combine(run, $"{name}.csv"))))
        {
            using var table = new TableReader(run, name);
            var fields = Array.ConvertAll(table.Columns, column => name == "handoffs" || Text.Contains(column) ? new DataField<string>(column)
                : Whole.Contains(column) ? new DataField<int?>(column) : column == "amount" ? new DataField<decimal?>(column) : (DataField)new DataField<double?>(column));
            await using var file = File.Create(Path.Combine(folder, $"{name}.parquet"));
            await using var writer = await ParquetWriter.CreateAsync(new(fields), file, cancellationToken: cancellation);
            foreach (var rows in Rows(table, fields).Chunk(GroupRows))
            {
                using var group = writer.CreateRowGroup();
                foreach (var (i, field) in fields.Index())
                {
                    await (field is DataField<string> ? group.WriteAsync(field, Array.ConvertAll(rows, row => row[i]))
                        : field is DataField<int?> ? Numbers<int>(i) : field is DataField<decimal?> ? Numbers<decimal>(i) : Numbers<double>(i));
                }

                Task Numbers<T>(int i) where T : struct, IParsable<T> => group.WriteAsync<T>(
                    fields[i], Array.ConvertAll(rows, row => T.TryParse(row[i], CultureInfo.InvariantCulture, out var value) ? value : (T?)null).AsMemory(), cancellationToken: cancellation);
            }
        }
    }

    private static IEnumerable<string[]> Rows(TableReader table, DataField[] fields)
    {
        while (table.Next())
        {
            foreach (var field in fields.Where(field => field is not DataField<string> && table[field.Name].Length > 0))
                _ = table.Number(field.Name);
            yield return Array.ConvertAll(fields, field => table.Name(field.Name));
        }
    }
}
