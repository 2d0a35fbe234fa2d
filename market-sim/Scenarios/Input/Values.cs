using System.Globalization;
using System.Text.RegularExpressions;

namespace MarketSim.Scenarios.Input;

/// <summary>Numbers and yes-or-no values as people and spreadsheets write them.</summary>
internal static partial class Values
{
    /// <param name="decimalComma">Whether the table writes one and a half as <c>1,5</c>.</param>
    /// <returns>Null when it is not a finite number.</returns>
    public static double? Number(ReadOnlySpan<char> text, bool decimalComma = false)
    {
        if (decimalComma || !double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value))
        {
            var plain = string.Concat(text.ToString().Where(c => c != '$' && !char.IsWhiteSpace(c))).Replace('\u2212', '-');
            if (plain == "-" && text.Contains('$'))
                return 0;
            if (plain is ['(', .. var owed, ')'])
                plain = "-" + owed;
            if (decimalComma)
                plain = string.Concat(plain.Select(c => c == ',' ? '.' : c == '.' ? ',' : c));
            if (Grouped().IsMatch(plain))
                plain = plain.Replace(",", "", StringComparison.Ordinal);
            if (!double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out value))
                return null;
        }
        return double.IsFinite(value) ? value + 0.0 : null;
    }

    public static bool? Flag(string text) => text.ToUpperInvariant() switch
    {
        "YES" or "Y" or "TRUE" or "1" or "ON" => true,
        "NO" or "N" or "FALSE" or "0" or "OFF" => false,
        _ => null,
    };

    public static T? Choice<T>(string text) where T : struct, Enum =>
        Choices<T>.ByName.TryGetValue(text, out var value) || Choices<T>.ByName.TryGetValue(Spelling.Term(text), out value) ? value : null;

    public static IEnumerable<string> Spellings<T>() where T : struct, Enum => Enum.GetValues<T>().Select(value => value.Name());

    [GeneratedRegex(@"^[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$")]
    private static partial Regex Grouped();

    private static class Choices<T> where T : struct, Enum
    {
        public static readonly Dictionary<string, T> ByName = Enum.GetValues<T>()
            .SelectMany(value => new[] { (Name: value.Name(), value), (Name: value.ToString().ToLowerInvariant(), value) })
            .DistinctBy(pair => pair.Name).ToDictionary(pair => pair.Name, pair => pair.value);
    }
}
