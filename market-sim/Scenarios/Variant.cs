using System.Globalization;
using System.Text;
using MarketSim.Scenarios.Bundled;
using MarketSim.Scenarios.Input;

namespace MarketSim.Scenarios;

/// <summary>One replay's changes. They are read only when asked for, so that a bad set stops no other.</summary>
internal sealed record Variant(string Name, Func<ScenarioOptions> Changes)
{
    public const int Most = 500;

    public static IEnumerable<string> BundledSets => Samples.Files("bid-sets").Names.Select(name => name[..^4]);

    /// <summary>A file, or a bundled set by its name.</summary>
    /// <exception cref="InputException">It is neither.</exception>
    public static (string Label, byte[] Bytes) BidSet(string source) => (source, File.Exists(source) ? Limits.ReadFile(source) : BundledSet(source)
        ?? throw new InputException(source, $"there is no such file or bundled bid set{Spelling.Hint(source, BundledSets)}"));

    public static byte[]? BundledSet(string name) => Samples.Files("bid-sets")[$"{name}.csv"];

    public static Variant OfBids(string source) => new(Path.GetFileNameWithoutExtension(source), () => new() { Bids = [BidSet(source)] });

    /// <summary>A recipe such as <c>coordinator=X hours=17-21 price_scale=1.5</c>. A value <c>1..3:0.5</c> gives a variant for each step.</summary>
    /// <exception cref="InputException">It is not of that form.</exception>
    public static IEnumerable<Variant> OfRecipe(string recipe)
    {
        var terms = Array.ConvertAll(recipe.Split(' ', StringSplitOptions.RemoveEmptyEntries), term => Pair("--recipe", term));
        IEnumerable<string[]> rows = [[]];
        foreach (var (_, value) in terms)
            rows = [.. (from row in rows from each in Range("--recipe", value) select (string[])[.. row, each]).Take(Most + 1)];
        return rows.Select(row => new Variant(
            string.Join('-', row),
            () => new() { Bids = [("--recipe", Encoding.UTF8.GetBytes($"{string.Join(',', terms.Select(term => term.Name))}\n{string.Join(',', row.Select(cell => $"\"{cell}\""))}\n"))] }));
    }

    /// <summary>A rule with several values, such as <c>day_ahead_design=1D,2</c> or <c>bid_cap=1000..2000:500</c>.</summary>
    /// <exception cref="InputException">It is not of that form.</exception>
    public static IEnumerable<Variant> OfRule(string setting)
    {
        var (rule, values) = Pair("--vary", setting);
        return [.. values.Split(',').SelectMany(value => Range("--vary", value)).Select(value => new Variant($"{rule}-{value}", () => new() { Rules = [(rule, value)] }))];
    }

    private static (string Name, string Value) Pair(string option, string term) =>
        term.Split('=', 2) is [{ Length: > 0 } name, { Length: > 0 } value] ? (name, value) : throw new InputException(option, $"'{term}' is not of the form name=value");

    private static IEnumerable<string> Range(string option, string text)
    {
        if (!text.Contains("..", StringComparison.Ordinal))
            return [text];
        return Array.ConvertAll(text.Split(["..", ":"], StringSplitOptions.None), part => Values.Number(part)) is [{ } first, { } last, { } step and > 0] && last >= first && (last - first) / step < Most
            ? Enumerable.Range(0, (int)((last - first) / step + 1e-9) + 1).Select(i => Math.Round(first + i * step, 9).ToString(CultureInfo.InvariantCulture))
            : throw new InputException(option, $"'{text}' is not a range such as 1..3:0.5, of up to {Most} steps");
    }
}
