using System.Globalization;

namespace MarketSim.Reports;

/// <summary>How tables write times.</summary>
internal static class Stamps
{
    public const string IntervalColumns = "market,trading_day,hour,interval,interval_start,minutes";

    public static string Day(DateOnly date) => date.ToString("O", CultureInfo.InvariantCulture);

    public static string Time(this TradingCalendar calendar, int minute) => calendar.TimeAt(minute).ToString("yyyy-MM-ddTHH:mm:sszzz", CultureInfo.InvariantCulture);

    public static string Instant(DateTimeOffset? time) => time?.UtcDateTime.ToString("yyyy-MM-ddTHH:mm:ss.ffffffZ", CultureInfo.InvariantCulture) ?? "";

    /// <summary>The cells under <see cref="IntervalColumns"/>.</summary>
    public static string Interval(this TradingCalendar calendar, string market, Period period)
    {
        var hour = calendar.Hours[period.Hour];
        return FormattableString.Invariant(
            $"{market},{Day(calendar.Days[hour.Day].Date)},{hour.Number},{period.Start % 60 / period.Minutes + 1},{calendar.Time(period.Start)},{period.Minutes}");
    }
}
