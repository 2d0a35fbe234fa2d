using System.Globalization;
using System.Text.RegularExpressions;
using MarketSim.Scenarios.Input;

namespace MarketSim.Scenarios.Importers;

/// <summary>One row of a MATPOWER matrix. Columns are numbered from one, as MATPOWER's manual does, and a missing one is zero.</summary>
internal sealed record MatpowerRow(int Line, double[] Values)
{
    public double this[int column] => column <= Values.Length ? Values[column - 1] : 0;
}

/// <summary>The numeric assignments of a MATPOWER case file. The file is read as data; none of it is run.</summary>
internal sealed partial class MatpowerFile
{
    private readonly Dictionary<string, List<MatpowerRow>> matrices = [];

    public MatpowerFile(string file, string text, Problems problems)
    {
        (List<MatpowerRow> Rows, int Line)? open = null;
        var (values, number, blockComments) = (new List<double>(), 0, 0);
        foreach (var whole in text.AsSpan().EnumerateLines())
        {
            number++;
            blockComments = Math.Max(0, blockComments + whole.Trim() switch { "%{" or "#{" => 1, "%}" or "#}" => -1, _ => 0 });
            if (blockComments > 0)
                continue;
            var line = (whole.IndexOfAny('%', '#') is >= 0 and var comment ? whole[..comment] : whole).ToString();
            if (open is null && Assignment().Match(line) is { Success: true } match)
            {
                var (name, rest) = (match.Groups["name"].Value, match.Groups["rest"].Value.Trim());
                if (name is not ("baseMVA" or "bus" or "gen" or "branch" or "gencost" or "dcline"))
                    continue;
                if (match.Groups["part"].Success)
                {
                    Computes($"part of mpc.{name}");
                    continue;
                }
                (open, line) = ((matrices[name] = [], number), rest.StartsWith('[') ? rest[1..] : $"{rest}]");
            }
            if (open is null && matrices.Count > 0 && WholeCase().IsMatch(line))
                Computes("the case");
            if (open is not var (rows, _))
                continue;

            var (closes, continues) = (line.IndexOf(']', StringComparison.Ordinal), line.IndexOf("...", StringComparison.Ordinal));
            var parts = line[..(continues >= 0 ? continues : closes >= 0 ? closes : line.Length)].Split(';');
            for (var i = 0; i < parts.Length; i++)
            {
                values.AddRange(parts[i].Split([' ', '\t', ','], StringSplitOptions.RemoveEmptyEntries).Select(word => Number(word) ?? Wrong(word)));
                if (values.Count > 0 && (i < parts.Length - 1 || continues < 0))
                {
                    rows.Add(new(number, [.. values]));
                    values.Clear();
                }
            }
            if (closes >= 0 && continues < 0 && line.AsSpan(closes + 1).ContainsAnyExcept(" \t;,"))
                Computes("more after its ]");
            open = closes >= 0 && continues < 0 ? null : open;
        }
        if (open is var (_, opened))
            problems.Error(file, opened, $"this matrix is never closed with ]");

        // A cost says how many numbers it has, so only the other matrices can have their columns shifted unseen.
        foreach (var (name, rows) in matrices.Where(matrix => matrix.Key != "gencost" && matrix.Value.Count > 1))
        {
            var usual = rows.CountBy(row => row.Values.Length).MaxBy(width => width.Value).Key;
            foreach (var row in rows.Where(row => row.Values.Length != usual))
                problems.Error(file, row.Line, $"this row of mpc.{name} has {row.Values.Length} numbers, and the others have {usual}");
        }

        void Computes(string what) => problems.Error(file, number, $"this line computes {what}, and code is not run; save the case as plain numbers with savecase");

        double Wrong(string word)
        {
            problems.Error(file, number, $"'{word}' is not a number");
            return 0;
        }
    }

    public static bool Recognises(string text) => text.Contains("mpc.bus", StringComparison.Ordinal);

    public List<MatpowerRow> this[string name] => matrices.GetValueOrDefault(name) ?? [];

    private static double? Number(string word) => word.TrimStart('+', '-') is "Inf" or "inf" ? (word[0] == '-' ? double.NegativeInfinity : double.PositiveInfinity)
        : double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && !double.IsNaN(value) ? value : null;

    [GeneratedRegex(@"^\s*mpc\.(?<name>\w+)\s*(?<part>\([^=]*\))?\s*=(?<rest>.*)$")]
    private static partial Regex Assignment();

    [GeneratedRegex(@"^\s*mpc\s*=")]
    private static partial Regex WholeCase();
}
