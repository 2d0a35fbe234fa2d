using System.Globalization;
using System.Text.RegularExpressions;
using NodaTime;

namespace MarketSim.Scenarios.Input;

/// <summary>Dates and times as people write them, and where they fall in a run.</summary>
internal sealed partial class Times(TradingCalendar calendar)
{
    private static readonly string[] DateFormats =
        ["yyyy-M-d", "yyyy/M/d", "yyyy.M.d", "yyyyMMdd", "d.M.yyyy", "d-MMM-yyyy", "d-MMM-yy", "d MMM yyyy", "d MMMM yyyy", "MMM d, yyyy", "MMMM d, yyyy", "MMM d yyyy"];

    private static readonly string[] MonthFirst = ["M/d/yyyy", "M/d/yy"], DayFirst = ["d/M/yyyy", "d/M/yy"];

    private readonly Dictionary<(string Hours, string Day, bool? DayFirst), List<int>> selections = [];
    private readonly DateTimeZone zone = DateTimeZoneProviders.Tzdb[calendar.TimeZone];
    private readonly Instant start = Instant.FromDateTimeOffset(calendar.Hours[0].Start);

    public static TradingCalendar Calendar(DateTimeZone zone, DateOnly first, int? days, int? hours)
    {
        var (tradingDays, tradingHours) = (new List<TradingDay>(), new List<TradingHour>());
        for (var date = LocalDate.FromDateOnly(first); tradingDays.Count < days || tradingHours.Count < hours; date = date.PlusDays(1))
        {
            var midnight = zone.AtStartOfDay(date);
            var count = Math.Min((int)Math.Round((zone.AtStartOfDay(date.PlusDays(1)) - midnight).TotalHours), hours - tradingHours.Count ?? int.MaxValue);
            tradingDays.Add(new(date.ToDateOnly(), tradingHours.Count, count));
            tradingHours.AddRange(Enumerable.Range(0, count).Select(hour => new TradingHour(tradingDays.Count - 1, hour + 1, midnight.PlusHours(hour).ToDateTimeOffset())));
        }
        return new(zone.Id, [.. tradingDays], [.. tradingHours]);
    }

    /// <summary>A date with slashes is month first, as in the market's own country, unless that cannot be or its table shows otherwise.</summary>
    public static DateOnly? Date(string text, bool? dayFirst = null) =>
        DateOnly.TryParseExact(text, DateFormats, CultureInfo.InvariantCulture, DateTimeStyles.AllowWhiteSpaces, out var date)
        || DateOnly.TryParseExact(text, dayFirst switch { true => DayFirst, false => MonthFirst, null => [.. MonthFirst, .. DayFirst] }, CultureInfo.InvariantCulture, DateTimeStyles.None, out date)
            ? date.Year is >= 1900 and <= 2200 ? date : null
            : null;

    public int? Minute(Row row, string column)
    {
        if (!row.Has(column))
            return null;
        var (minute, fault) = Minute(row[column], row.Notation.DayFirst);
        if (fault is not null)
            row.Error($"{column} '{row[column]}' {fault}");
        return minute;
    }

    /// <summary>Minutes from the run's start. A time is local unless it carries an offset; with no date, it is on the first day.</summary>
    public (int? Minute, string? Fault) Minute(string text, bool? dayFirst = null)
    {
        var match = TimePattern().Match(text);
        var dateText = match.Success ? match.Groups["date"].Value.TrimEnd(',') : text;
        if ((dateText.Length == 0 ? calendar.Days[0].Date : Date(dateText, dayFirst)) is not { } date)
            return (null, Values.Number(text) is > 0 ? "is a number, as a spreadsheet keeps times; format its column as a date and time" : "is not a time such as 2020-07-06T17:25");
        if (Doubt(dateText, dayFirst) is { } doubt)
            return (null, doubt);

        var (hour, minute) = (Part("hour"), Part("minute"));
        if (match.Groups["half"].Success && hour is >= 1 and <= 12)
            hour = hour % 12 + (char.ToUpperInvariant(match.Groups["half"].Value[0]) == 'P' ? 12 : 0);
        if (minute > 59 || hour * 60 + minute > 24 * 60 || Part("second") > 0)
            return (null, "is not a whole minute of the day");

        var local = LocalDate.FromDateOnly(date).AtMidnight().PlusMinutes(hour * 60 + minute);
        if (match.Groups["offset"].Success)
        {
            var minutesEast = match.Groups["zone"].Success ? 60 * (Letter("zone", "PMCE") - 8 + Letter("daylight", "SD")) : (match.Groups["offset"].Value[0] == '-' ? -1 : 1) * (Part("east") * 60 + Part("eastMinutes"));
            return Math.Abs(minutesEast) > 18 * 60 ? (null, "has an impossible offset") : (Since(local.WithOffset(Offset.FromSeconds(60 * minutesEast)).ToInstant()), null);
        }
        var mapped = zone.MapLocal(local);
        return mapped.Count switch
        {
            0 when hour == 0 => (Since(zone.AtStartOfDay(local.Date).ToInstant()), null),
            0 => (null, $"does not exist in {zone.Id}: the clocks go forward then"),
            1 => (Since(mapped.Single().ToInstant()), null),
            _ => (null, FormattableString.Invariant(
                $"occurs twice in {zone.Id}, where the clocks go back; add its offset, {mapped.First().ToDateTimeOffset():zzz} or {mapped.Last().ToDateTimeOffset():zzz}")),
        };

        int Letter(string name, string letters) => letters.IndexOf(match.Groups[name].Value, StringComparison.OrdinalIgnoreCase);
        int Part(string name) => match.Groups[name].Success ? int.Parse(match.Groups[name].ValueSpan, CultureInfo.InvariantCulture) : 0;
    }

    /// <summary>The hours of the run that a row's <c>hours</c> and <c>day</c> cells select.</summary>
    public List<int> Hours(Row row)
    {
        var key = (row["hours"], row["day"], row.Notation.DayFirst);
        if (selections.TryGetValue(key, out var hours))
            return hours;
        var numbers = HourNumbers(row);
        hours = [.. from day in Days(row) from hour in day.Intervals(60) where numbers?.Contains(calendar.Hours[hour].Number) ?? true select hour];
        return row.IsBad ? hours : selections[key] = hours;
    }

    /// <summary>Says why a date is not taken month first, where only its other reading lies within the run.</summary>
    private string? Doubt(string text, bool? dayFirst) =>
        dayFirst is null && text.Contains('/', StringComparison.Ordinal) && !IsInRun(Date(text)) && Date(text, dayFirst: true) is var other && IsInRun(other)
            ? FormattableString.Invariant($"is {Date(text):yyyy-MM-dd} read month first, which is outside the run; if it means {other:yyyy-MM-dd}, write that")
            : null;

    private bool IsInRun(DateOnly? date) => date >= calendar.Days[0].Date && date <= calendar.Days[^1].Date;

    private int Since(Instant instant) => (int)(instant - start).TotalMinutes;

    private TradingDay[] Days(Row row)
    {
        var text = row["day"];
        if (text.Length == 0)
            return calendar.Days;
        var index = Values.Number(text, row.Notation.DecimalComma) is >= 1 and < 10_000 and var number && number % 1 == 0 ? (int)number - 1
            : Date(text, row.Notation.DayFirst)?.DayNumber - calendar.Days[0].Date.DayNumber;
        if (Doubt(text, row.Notation.DayFirst) is { } doubt)
            row.Error($"day '{text}' {doubt}");
        else if (index is null)
            row.Error($"day is '{text}'; use a date such as 2020-07-06, or 1 for the first day");
        return index >= 0 && index < calendar.Days.Length ? [calendar.Days[index.Value]] : [];
    }

    private static HashSet<int>? HourNumbers(Row row)
    {
        var text = row["hours"];
        if (text.Length == 0 || text.Equals("all", StringComparison.OrdinalIgnoreCase))
            return null;
        var numbers = new HashSet<int>();
        foreach (var part in text.Split([',', ';'], StringSplitOptions.TrimEntries))
        {
            var match = HourRange().Match(part);
            var first = match.Success ? int.Parse(match.Groups[1].ValueSpan, CultureInfo.InvariantCulture) : 0;
            var last = match.Groups[2].Success ? int.Parse(match.Groups[2].ValueSpan, CultureInfo.InvariantCulture) : first;
            if (first >= 1 && last >= first && last <= 25)
            {
                numbers.UnionWith(Enumerable.Range(first, last - first + 1));
                continue;
            }
            if (LooksLikeADate().IsMatch(text))
                row.Error($"hours is '{text}': a spreadsheet has turned a range such as 7-22 into a date; format the column as text, or write HE7-HE22");
            else
                row.Error($"hours is '{text}'; use hours ending from 1 to 25, such as 7, 7-22 or \"1-6,23-24\"");
            return [];
        }
        return numbers;
    }

    [GeneratedRegex(@"^(?:(?<date>.*?\d,?)[T ]\s*)?(?<hour>[0-9]{1,2})(?::(?<minute>[0-9]{2})(?::(?<second>[0-9]{2})(?:\.0+)?)?|(?=\s*[AP]M))\s*(?<half>[AP]M)?\s*(?<offset>Z|UTC|GMT|(?<zone>[PMCE])(?<daylight>[SD])T|[-+](?<east>[0-9]{2}):?(?<eastMinutes>[0-9]{2})?)?$", RegexOptions.IgnoreCase)]
    private static partial Regex TimePattern();

    [GeneratedRegex(@"^(?:HE\s*)?([0-9]{1,2})(?:\.0+)?(?:\s*(?:[-–—]|to|\.\.)\s*(?:HE\s*)?([0-9]{1,2}))?$", RegexOptions.IgnoreCase)]
    private static partial Regex HourRange();

    [GeneratedRegex(@"\d[-. ]+[a-z]{3}|^[a-z]{3}[-. ]+\d|\d/\d|\d{4}-\d|^\d{5}$", RegexOptions.IgnoreCase)]
    private static partial Regex LooksLikeADate();
}
