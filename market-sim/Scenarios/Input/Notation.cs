using System.Text.RegularExpressions;

namespace MarketSim.Scenarios.Input;

/// <summary>How one table writes its numbers and dates, as far as its own cells show.</summary>
/// <param name="DecimalComma">Whether one and a half is <c>1,5</c>.</param>
/// <param name="DoubtfulMark">A mark that, before three digits, could be either a decimal mark or a thousands separator.</param>
/// <param name="DayFirst">Whether 06/07/2020 is in July; null when no date shows it.</param>
internal readonly partial record struct Notation(bool DecimalComma, char? DoubtfulMark, bool? DayFirst)
{
    /// <summary>Semicolons go with decimal commas, and commas and tabs with decimal points. The other mark needs a cell that can be read in no other way.</summary>
    /// <param name="places">The columns to go by.</param>
    public static Notation Of(char delimiter, Records records, ReadOnlySpan<CsvRecord> rows, int[] places)
    {
        var (comma, grouped, point, dayFirst) = (false, false, false, (bool?)null);
        foreach (var row in rows)
        {
            foreach (var place in places.AsSpan(0, Math.Min(places.Length, row.Count)))
            {
                var cell = records.Cell(row, place);
                if (dayFirst is null && cell.Contains('/') && SlashDate().Match(cell.ToString()) is { Success: true } date)
                    dayFirst = IsBeyondMonths(date.Groups[1].ValueSpan) ? true : IsBeyondMonths(date.Groups[2].ValueSpan) ? false : null;
                else if (delimiter == ',' && cell.Contains('.') && !cell.Contains(','))
                    point = true;
                else if (cell.LastIndexOfAny(',', '.') is >= 0 and var mark && Decimal().IsMatch(cell))
                    (comma, grouped, point) = (cell[mark], Thousands().IsMatch(cell)) switch
                    {
                        (',', false) => (true, grouped, point),
                        (',', true) => (comma, true, point),
                        (_, var doubtful) => (comma, grouped, point || !doubtful),
                    };
            }
        }

        comma = delimiter switch { ';' => comma || (grouped && !point), ',' => comma && !point, _ => comma };
        return new(comma, comma && point ? '.' : comma || point || delimiter == ',' ? null : delimiter == ';' ? '.' : ',', dayFirst);

        static bool IsBeyondMonths(ReadOnlySpan<char> digits) => digits is ['1', > '2'] or [> '1', _];
    }

    public bool IsDoubtful(ReadOnlySpan<char> number) => DoubtfulMark is { } mark && number.Contains(mark) && Thousands().IsMatch(number);

    [GeneratedRegex(@"^([0-9]{1,2})/([0-9]{1,2})/([0-9]{4}|[0-9]{2})($|,?[ T]+[0-9]{1,2}:)")]
    private static partial Regex SlashDate();

    [GeneratedRegex(@"^[-+(]?\$?(?:[\d.\s]*\d,|[\d,\s]*\.)\d+([eE][-+]?\d+)?\)?$")]
    private static partial Regex Decimal();

    [GeneratedRegex(@"^[-+(]?\$?[1-9]\d{0,2}[.,]\d{3}\)?$")]
    private static partial Regex Thousands();
}
