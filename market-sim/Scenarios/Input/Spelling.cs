namespace MarketSim.Scenarios.Input;

/// <summary>Matches what a user typed to what they meant.</summary>
internal static class Spelling
{
    /// <summary>A term without case, and with spaces and hyphens as underscores: <c>Reg Up</c> is <c>reg_up</c>.</summary>
    public static string Term(string text) => string.Join('_', text.ToLowerInvariant().Split([' ', '-', '_', '\u00a0'], StringSplitOptions.RemoveEmptyEntries));

    /// <summary>"; did you mean X?" for a near miss or the first word of a choice, else the choices if they are few, else nothing.</summary>
    public static string Hint(string typed, IEnumerable<string> choices)
    {
        var all = choices as IReadOnlyCollection<string> ?? [.. choices];
        return (Nearest(typed, all) ?? all.FirstOrDefault(choice => choice.StartsWith($"{typed}_", StringComparison.OrdinalIgnoreCase))) is { } near ? $"; did you mean {near}?" : all.Count is > 0 and <= 12 ? $"; use one of {string.Join(", ", all)}" : "";
    }

    public static string? Nearest(string typed, IEnumerable<string> choices)
    {
        var allowed = Math.Clamp(typed.Length / 3, 1, 3);
        return choices.Where(choice => Math.Abs(choice.Length - typed.Length) <= allowed && typed.Length <= 100)
            .Select(choice => (choice, Distance: Distance(typed.ToUpperInvariant(), choice.ToUpperInvariant())))
            .Where(match => match.Distance <= allowed).OrderBy(match => match.Distance).Select(match => match.choice).FirstOrDefault();
    }

    /// <summary>Edits needed, with a swap of neighbours as one.</summary>
    private static int Distance(string a, string b)
    {
        var edits = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                edits[i, j] = i == 0 || j == 0 ? i + j : Math.Min(Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1, edits[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
            }
        }
        return edits[a.Length, b.Length];
    }
}
