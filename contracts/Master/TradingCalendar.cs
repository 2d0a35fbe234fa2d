using System.Runtime.Serialization;

namespace MarketSim.Contracts;

/// <summary>A stretch of a run, in elapsed minutes from the run's first instant. Clock changes do not disturb it.</summary>
public readonly record struct Period(int Start, int Minutes)
{
    [IgnoreDataMember] public int End => Start + Minutes;

    [IgnoreDataMember] public double Hours => Minutes / 60.0;

    /// <summary>The index in <see cref="TradingCalendar.Hours"/> of the hour that holds this period's start.</summary>
    [IgnoreDataMember] public int Hour => Start / 60;

    /// <summary><paramref name="count"/> consecutive periods, from the <paramref name="first"/>th of that length in the run.</summary>
    public static Period[] Range(int first, int count, int minutes) =>
        [.. Enumerable.Range(first, count).Select(index => new Period(index * minutes, minutes))];
}

/// <param name="Day">The index of its day in <see cref="TradingCalendar.Days"/>.</param>
/// <param name="Number">1 to 25, in order within the day.</param>
public sealed record TradingHour(int Day, int Number, DateTimeOffset Start);

/// <param name="FirstHour">The index of its first hour in <see cref="TradingCalendar.Hours"/>.</param>
/// <param name="HourCount">23, 24 or 25; fewer in a short teaching case.</param>
public sealed record TradingDay(DateOnly Date, int FirstHour, int HourCount)
{
    [IgnoreDataMember] public Period Span => new(FirstHour * 60, HourCount * 60);

    /// <summary>The run-wide indexes of this day's intervals of the given length.</summary>
    public IEnumerable<int> Intervals(int minutes) => Enumerable.Range(FirstHour * 60 / minutes, HourCount * 60 / minutes);
}

/// <summary>The trading days and hours of a run.</summary>
public sealed record TradingCalendar(string TimeZone, TradingDay[] Days, TradingHour[] Hours)
{
    /// <summary>The length of the run.</summary>
    [IgnoreDataMember] public int Minutes => Hours.Length * 60;

    /// <summary>The index of the day that holds a minute. Minutes outside the run belong to its nearest day.</summary>
    public int DayAt(int minute) => Hours[HourAt(minute)].Day;

    /// <summary>The local time, with its offset, at a minute of the run.</summary>
    public DateTimeOffset TimeAt(int minute) => Hours[HourAt(minute)].Start.AddMinutes(minute - HourAt(minute) * 60);

    /// <summary>Hours ending 7 to 22 by the clock, Monday to Saturday, except NERC holidays.</summary>
    public bool IsOnPeak(int hour) => Hours[hour].Start is { Hour: >= 6 and < 22, DayOfWeek: not DayOfWeek.Sunday } && !IsHoliday(Days[Hours[hour].Day].Date);

    /// <summary>New Year's, Memorial, Independence, Labor, Thanksgiving and Christmas Day. One that falls on a Sunday is kept on the Monday.</summary>
    public static bool IsHoliday(DateOnly date) => (date.Month, date.Day, date.DayOfWeek) is (1, 1, _) or (7, 4, _) or (12, 25, _) or (11, >= 22 and <= 28, DayOfWeek.Thursday)
        or (1, 2, DayOfWeek.Monday) or (7, 5, DayOfWeek.Monday) or (12, 26, DayOfWeek.Monday) or (5, >= 25, DayOfWeek.Monday) or (9, <= 7, DayOfWeek.Monday);

    private int HourAt(int minute) => Math.Clamp(minute / 60, 0, Hours.Length - 1);
}
