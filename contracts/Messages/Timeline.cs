namespace MarketSim.Contracts;

/// <summary>When each market runs, and how far it looks. Times are minutes from the start of the run.</summary>
public sealed class Timeline(Scenario scenario)
{
    /// <summary>Real time sees the next day's day-ahead results from this long before midnight.</summary>
    private const int DayAheadVisibleMinutes = 8 * 60;

    private readonly TradingCalendar calendar = scenario.Calendar;
    private readonly Rules rules = scenario.Rules;

    public int Days => calendar.Days.Length;

    /// <summary>The hours that have real-time markets: all, or none in a run that stops day-ahead.</summary>
    public int Hours => scenario.Through == LastMarket.Rtd ? calendar.Hours.Length : 0;

    public int FmmIntervals => Hours * 4;

    public int RtdIntervals => Hours * 12;

    /// <summary>The first day's auction knows of whatever began before the run.</summary>
    public double DayAheadRunAt(int day) => day == 0 ? -1 : calendar.Days[day].Span.Start - rules.DayAheadLeadH * 60;

    public double HaspRunAt(int hour) => Math.Max(-1, hour * 60 - rules.HaspLeadMin);

    public double RtucRunAt(int interval) => interval * 15 - rules.RtucLeadMin;

    public double RtdRunAt(int interval) => interval * 5 - rules.RtdLeadMin;

    public Period[] DayAheadHorizon(int day) => Period.Range(calendar.Days[day].FirstHour, calendar.Days[day].HourCount, 60);

    /// <summary>The RTUC run whose horizon and starting state HASP shares: three intervals before the hour.</summary>
    public static int HaspFirstInterval(int hour) => Math.Max(0, hour * 4 - 3);

    /// <summary>Four to seven intervals, ending on an hour.</summary>
    public Period[] RtucHorizon(int interval)
    {
        var end = Math.Min(FmmIntervals, (interval + 7) / 4 * 4);
        return Period.Range(interval, end - interval, 15);
    }

    public bool IsMediumStart(Resource unit) => unit.NeedsCommitment && unit.StartMinutes > rules.FastStartMin && unit.StartMinutes <= rules.MediumStartMin;

    /// <summary>The hours that have a short-term commitment: all, or none if no unit needs one.</summary>
    public int StucHours => Array.Exists(scenario.System.Resources, IsMediumStart) ? Hours : 0;

    /// <summary>The short-term commitment whose plan an RTUC run follows; -1 for the first run.</summary>
    public static int StucBefore(int interval) => (interval + 3) / 4 - 1;

    public Period[] StucHorizon(int hour) => Period.Range(hour * 2, Math.Min((int)(rules.StucHorizonH * 2), (Hours - hour) * 2), 30);

    public Period[] RtdHorizon(int interval) => Period.Range(interval, Math.Min(rules.RtdIntervals, RtdIntervals - interval), 5);

    /// <summary>The last five-minute interval that has ended by a minute; negative when none has.</summary>
    public static int LastMeterBy(double minute) => (int)Math.Floor(minute / 5) - 1;

    /// <summary>The last day whose day-ahead results are known to a real-time run that starts at a minute.</summary>
    public int LastDayAheadKnownAt(int minute) => calendar.DayAt(minute + DayAheadVisibleMinutes);
}
