namespace MarketSim.Services.Settlement;

/// <summary>A resource, with its index in the master file.</summary>
internal sealed record Participant(int Index, Resource Resource)
{
    public int Location => Resource.Location;

    public string Coordinator => Resource.Coordinator;

    public ResourceType Type => Resource.Type;

    /// <summary>Whether it is in the operator's own balancing area, and so in the day-ahead market.</summary>
    public bool IsHome => Resource.Area is null;
}

/// <summary>Everything that one trading day settles on. Each market's binding result is found by the period that it is for.</summary>
internal sealed class SettledDay
{
    private readonly MarketResult[] hasp, fmm, rtd;
    private readonly Meters[] meters;

    /// <exception cref="InvalidOperationException">An interval is missing; the message names it.</exception>
    public SettledDay(Scenario scenario, int day, IMessages inputs)
    {
        (Scenario, Date) = (scenario, scenario.Calendar.Days[day]);
        Ifm = Required<DayAheadCleared>(day, "IFM result", Span.Start).Result;
        Ruc = Required<ResidualCommitted>(day, "RUC result", Span.Start).Result;
        hasp = [.. Date.Intervals(60).Select(i => Slim(Required<IntertiesScheduled>(i, "HASP result", i * 60).Result))];
        fmm = [.. Date.Intervals(15).Select(i => Slim(Required<FifteenMinuteCleared>(i, "FMM result", i * 15).Result))];
        rtd = [.. Date.Intervals(5).Select(i => Slim(Required<Dispatched>(i, "RTD result", i * 5).Result))];
        meters = [.. Date.Intervals(5).Select(i => Required<Metered>(i, "meter reading", i * 5).Meters)];
        MonthSoFar = day == 0 ? new() : Required<StatementIssued>(day - 1, "statement", Span.Start - 24 * 60).Statement.Month;
        EndsMonth = day == scenario.Calendar.Days.Length - 1 || Date.Date.AddDays(1).Day == 1;
        Participants = [.. scenario.System.Resources.Select((resource, r) => new Participant(r, resource))];

        T Required<T>(int index, string what, int minute) where T : class, IMarketMessage => inputs.Find<T>(index) ?? throw new InvalidOperationException(
            FormattableString.Invariant($"no statement is issued for {Date.Date:yyyy-MM-dd}: the {what} for {scenario.Calendar.TimeAt(minute):yyyy-MM-ddTHH:mmzzz} is missing"));
    }

    public Scenario Scenario { get; }

    public Rules Rules => Scenario.Rules;

    public PowerSystem System => Scenario.System;

    public TradingDay Date { get; }

    public Period Span => Date.Span;

    public Participant[] Participants { get; }

    public IEnumerable<Participant> Home => Participants.Where(who => who.IsHome);

    public MonthToDate MonthSoFar { get; }

    /// <summary>Whether the monthly charges settle today: on a month's last day, or the run's.</summary>
    public bool EndsMonth { get; }

    public MarketResult Ifm { get; }

    public MarketResult Ruc { get; }

    public Period[] Hours => Split(Span, 60);

    public static IEnumerable<MessageKey> Inputs(Scenario scenario, int day)
    {
        var date = scenario.Calendar.Days[day];
        return
        [
            MessageKey.Of<DayAheadCleared>(day),
            MessageKey.Of<ResidualCommitted>(day),
            .. MessageKey.Range<StatementIssued>(day - 1, day - 1),
            .. date.Intervals(60).Select(MessageKey.Of<IntertiesScheduled>),
            .. date.Intervals(15).Select(MessageKey.Of<FifteenMinuteCleared>),
            .. date.Intervals(5).Select(MessageKey.Of<Dispatched>),
            .. date.Intervals(5).Select(MessageKey.Of<Metered>),
        ];
    }

    public static Period[] Split(Period period, int minutes) => Period.Range(period.Start / minutes, period.Minutes / minutes, minutes);

    public MarketResult Hasp(Period period) => hasp[(period.Start - Span.Start) / 60];

    public MarketResult Fmm(Period period) => fmm[(period.Start - Span.Start) / 15];

    public MarketResult Rtd(Period period) => rtd[(period.Start - Span.Start) / 5];

    public Meters Meters(Period period) => meters[(period.Start - Span.Start) / 5];

    public double DayAheadMw(Participant who, Period period) => Ifm.MwAt(who.Index, period.Start);

    public double FmmMw(Participant who, Period period) => Fmm(period).MwAt(who.Index, period.Start);

    public double RtdMw(Participant who, Period period) => Rtd(period).MwAt(who.Index, period.Start);

    /// <summary>The mean metered injection over a period.</summary>
    public double MeteredMw(Participant who, Period period) =>
        period.Minutes == 5 ? Meters(period).Mw[who.Index] : Split(period, 5).Average(slot => Meters(slot).Mw[who.Index]);

    /// <summary>A market's published price: the corrected one, if the operator has corrected it.</summary>
    public Price Price(MarketResult market, int location, Period period) => Scenario.PublishedPrice(market, market.Case.IntervalAt(period.Start), location);

    public Price DayAheadPrice(int location, Period period) => Price(Ifm, location, period);

    public Price FmmPrice(int location, Period period) => Price(Fmm(period), location, period);

    public Price RtdPrice(int location, Period period) => Price(Rtd(period), location, period);

    public double CapacityPrice(MarketResult market, Participant who, Product product, Period period) => market.At(period.Start).CapacityPrice(System, product, who.Location);

    /// <summary>A whole day's results are held at once. On a large network most of their size is advisory prices and shift factors, which settle nothing.</summary>
    private static MarketResult Slim(MarketResult result) => result with
    {
        Intervals = Array.ConvertAll(result.Intervals[..(result.Case.FirstBinding + result.Case.BindingCount)], interval =>
            interval with { Constraints = Array.ConvertAll(interval.Constraints, limit => limit with { ShiftFactors = [] }) }),
        PricingSchedules = null,
        FixedCommitmentPrices = null,
    };
}
