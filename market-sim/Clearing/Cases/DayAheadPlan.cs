namespace MarketSim.Clearing.Cases;

/// <summary>The IFM, RUC and short-term commitment results that bind a real-time run, across midnight.</summary>
internal sealed class DayAheadPlan
{
    private readonly Scenario scenario;
    private readonly int firstDay;
    private readonly (MarketResult Ifm, MarketResult Ruc)[] days;
    private readonly MarketResult? shortTerm;
    private readonly Timeline timeline;

    public DayAheadPlan(Scenario scenario, int minute, IMessages inputs, MarketResult? shortTerm = null)
    {
        (this.scenario, this.shortTerm, timeline) = (scenario, shortTerm, new(scenario));
        firstDay = scenario.Calendar.DayAt(minute);
        days = [.. Days(scenario, minute).Select(day => (inputs.Get<DayAheadCleared>(day).Result, inputs.Get<ResidualCommitted>(day).Result))];
    }

    public static IEnumerable<MessageKey> Inputs(Scenario scenario, int minute) =>
        Days(scenario, minute).SelectMany(day => new[] { MessageKey.Of<DayAheadCleared>(day), MessageKey.Of<ResidualCommitted>(day) });

    public MarketResult Ifm(int minute) => Day(minute).Ifm;

    public MarketResult Ruc(int minute) => Day(minute).Ruc;

    /// <summary>Whether the IFM or RUC committed a unit or, for a medium-start one, the short-term commitment did.</summary>
    public bool IsOn(int resource, int minute) => Ruc(minute).IsOnAt(resource, minute)
        || (minute < shortTerm?.Case.Periods[^1].End && timeline.IsMediumStart(scenario.System.Resources[resource]) && shortTerm.IsOnAt(resource, minute));

    /// <summary>The first minute, from a whole or half hour on, at which a unit is planned to be on, or off. Null if none is known.</summary>
    public int? Next(int resource, bool on, int fromMinute)
    {
        for (var minute = fromMinute; minute < days[^1].Ruc.Case.Periods[^1].End; minute += 30)
        {
            if (IsOn(resource, minute) == on)
                return minute;
        }
        return null;
    }

    /// <summary>The energy and the starts that the day-ahead market has planned between two minutes of one day.</summary>
    public (double Mwh, int Starts) Remaining(int resource, int from, int to)
    {
        var slots = Period.Range(from / 5, (to - from) / 5, 5);
        return (
            slots.Sum(slot => Math.Max(0, Ifm(slot.Start).MwAt(resource, slot.Start)) * slot.Hours),
            slots.Count(slot => Ruc(slot.Start).IsOnAt(resource, slot.Start) && !Ruc(slot.Start - 1).IsOnAt(resource, slot.Start - 1)));
    }

    /// <summary>Real time is charged for ending with less in store than the day-ahead schedule has then.</summary>
    public StoredEnergyTarget Target(int resource, int endMinute)
    {
        var ifm = Ifm(endMinute - 1);
        var t = ifm.Case.IntervalAt(endMinute - 1);
        var stored = ifm.Schedules[resource].StoredMwh!;
        var before = t > 0 ? stored[t - 1] : ifm.Case.Resources[resource].Initial.StoredMwh;
        return new(Rounding.Figure(double.Lerp(before, stored[t], (endMinute - ifm.Case.Periods[t].Start) / 60.0)), scenario.Rules.StoredEnergyValue);
    }

    private (MarketResult Ifm, MarketResult Ruc) Day(int minute) => days[scenario.Calendar.DayAt(minute) - firstDay];

    private static IEnumerable<int> Days(Scenario scenario, int minute)
    {
        var first = scenario.Calendar.DayAt(minute);
        return Enumerable.Range(first, new Timeline(scenario).LastDayAheadKnownAt(minute) - first + 1);
    }
}
