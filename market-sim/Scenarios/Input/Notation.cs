using System.Text.RegularExpressions;

namespace MarketSim.Scenarios.Input;

/// <summary>How one table writes its numbers and dates, as far as its own cells show.</summary>
/// <param name="DecimalComma">Whether one and a half is <c>1,5</c>.</param>
/// <param name="DoubtfulMark">A mark that, before three digits, could be either a decimal mark or a thousands separator.</param>
/// <param name="DayFirst">Whether 06/07/2020 is in July; null when no date shows it.</param>
internal readonly partial record struct Notation(bool DecimalComma, char? DoubtfulMark, bool? DayFirst)
{
    /// <summary>Semicolons go with decimal commas, and tabs with decimal points. The other mark needs a cell that can be read in no other way.</summary>
    public static Notation Of(string delimiter, IEnumerable<string> cells)
    {
        var (comma, grouped, point, dayFirst) = (false, false, false, (bool?)null);
        foreach (var cell in cells)
        {
            if (cell.Contains('/', StringComparison.Ordinal) && SlashDate().Match(cell) is { Success: true } date)
                dayFirst ??= IsBeyondMonths(date.Groups[1].ValueSpan) ? true : IsBeyondMonths(date.Groups[2].ValueSpan) ? false : null;
            else if (delimiter != "," && cell.AsSpan().ContainsAny(',', '.') && Decimal().Match(cell) is { Success: true } number)
                (comma, grouped, point) = (number.Groups["mark"].ValueSpan[0], Thousands().IsMatch(cell)) switch
                {
                    (',', false) => (true, grouped, point),
                    (',', true) => (comma, true, point),
                    (_, var doubtful) => (comma, grouped, point || !doubtful),
                };
        }

        comma |= delimiter == ";" && grouped && !point;
        return new(comma, comma && point ? '.' : comma || point || delimiter == "," ? null : delimiter == ";" ? '.' : ',', dayFirst);

        static bool IsBeyondMonths(ReadOnlySpan<char> digits) => digits is ['1', > '2'] or [> '1', _];
    }

    public bool IsDoubtful(string number) => DoubtfulMark is { } mark && number.Contains(mark, StringComparison.Ordinal) && Thousands().IsMatch(number);

    [GeneratedRegex(@"^([0-9]{1,2})/([0-9]{1,2})/([0-9]{4}|[0-9]{2})($|,?[ T]+[0-9]{1,2}:)")]
    private static partial Regex SlashDate();

    [GeneratedRegex(@"^[-+(]?\$?(?:[\d.\s]*\d(?<mark>,)|[\d,\s]*(?<mark>\.))\d+([eE][-+]?\d+)?\)?$")]
    private static partial Regex Decimal();

    [GeneratedRegex(@"^[-+(]?\$?[1-9]\d{0,2}[.,]\d{3}\)?$")]
    private static partial Regex Thousands();
}
