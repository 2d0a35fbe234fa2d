namespace MarketSim.Cli.Display;

/// <summary>Aligned columns of plain text, which read the same in a terminal, a pipe and a log.</summary>
internal static class TextTable
{
    /// <param name="leftColumns">How many columns, from the first, are text. The rest are figures, aligned right.</param>
    public static void Write(TextWriter writer, IEnumerable<string[]> rows, int leftColumns = 1)
    {
        var all = rows.ToList();
        var widths = Enumerable.Range(0, all.Select(row => row.Length).DefaultIfEmpty().Max()).Select(i => all.Max(row => i < row.Length ? row[i].Length : 0)).ToList();
        foreach (var row in all)
            writer.WriteLine(("  " + string.Join("  ", row.Select((cell, i) => i < leftColumns ? cell.PadRight(widths[i]) : cell.PadLeft(widths[i])))).TrimEnd());
    }

    public static string Dollars(decimal amount) => FormattableString.Invariant($"{(amount < 0 ? "-" : "")}${Math.Abs(amount):N2}");
}
