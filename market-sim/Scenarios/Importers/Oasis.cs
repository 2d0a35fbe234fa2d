using System.Globalization;
using MarketSim.Scenarios.Input;

namespace MarketSim.Scenarios.Importers;

/// <summary>What CAISO's OASIS reports have in common. Only their GMT columns are trusted: OPR_HR skips and repeats at a clock change.</summary>
internal static class Oasis
{
    public const string TimeZone = "America/Los_Angeles";

    private static readonly DateTimeFormatInfo DayFirst = new() { ShortDatePattern = "dd/MM/yyyy" };

    public static DateTimeOffset? Instant(Row row, string column)
    {
        var text = row[column];
        if (DateTimeOffset.TryParse(text, row.Notation.DayFirst == true || text.AsSpan(0, Math.Min(3, text.Length)).Contains('.') ? DayFirst : CultureInfo.InvariantCulture.DateTimeFormat, DateTimeStyles.AssumeUniversal, out var time) && time.Year is > 1900 and < 2200)
            return time;
        row.Error($"{column} is '{text}', which is not a time such as 2025-07-01T07:00:00-00:00");
        return null;
    }

    public static DateOnly TradingDay(DateTimeOffset time) => NodaTime.Instant.FromDateTimeOffset(time).InZone(NodaTime.DateTimeZoneProviders.Tzdb[TimeZone]).Date.ToDateOnly();

    /// <summary>The trading days that hold some instants.</summary>
    /// <exception cref="InputException">There are none, or too many.</exception>
    public static TradingCalendar Calendar(string file, IReadOnlyCollection<DateTimeOffset> times) =>
        times.Count > 0 && TradingDay(times.Max()).DayNumber - TradingDay(times.Min()).DayNumber + 1 is <= Limits.Days and var days
            ? Times.Calendar(NodaTime.DateTimeZoneProviders.Tzdb[TimeZone], TradingDay(times.Min()), days, null)
            : throw new InputException(file, $"must cover from one hour to {Limits.Days} days");

    /// <summary>The LMPs of a price report, averaged over its nodes.</summary>
    /// <exception cref="InputException">It is not such a report.</exception>
    public static (string Market, (DateTimeOffset Start, double Lmp)[] Prices) Prices(string path)
    {
        var problems = new Problems();
        var prices = (
            from part in ScenarioFiles.Unpack(path, Limits.ReadFile(path))
            let table = new Table(part.Label, part.Bytes, Columns.Of("INTERVALSTARTTIME_GMT, LMP_TYPE, MARKET_RUN_ID", open: true), problems)
            let column = ((string[])["MW", "PRC", "VALUE"]).FirstOrDefault(table.Has, "MW")
            from row in table.Rows
            where row["LMP_TYPE"].Equals("LMP", StringComparison.OrdinalIgnoreCase)
            select (Market: row["MARKET_RUN_ID"].ToUpperInvariant(), Start: Instant(row, "INTERVALSTARTTIME_GMT") ?? default, Lmp: row.Needs(column).Number(column) ?? 0)).ToList();
        problems.ThrowIfAny();
        return prices.Count == 0 ? throw new InputException(path, "has no LMP rows")
            : prices.Exists(price => price.Market != prices[0].Market) ? throw new InputException(path, "has the prices of several markets; keep one MARKET_RUN_ID in a file") : (
            prices[0].Market, [.. prices.GroupBy(price => price.Start, price => price.Lmp).OrderBy(interval => interval.Key).Select(interval => (interval.Key, interval.Average()))]);
    }
}
