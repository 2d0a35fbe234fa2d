namespace MarketSim.Services.Settlement.Charges;

/// <summary>Congestion on a balanced schedule within an existing right is handed back to the coordinator of its sink.</summary>
internal static class ExistingRights
{
    /// <summary>6789: day-ahead, out of the congestion rent.</summary>
    public static IEnumerable<StatementLine> DayAhead(SettledDay day) =>
        from hour in day.Hours
        from use in Uses(day, hour, day.DayAheadMw)
        select Line(6789, hour, use, use.Mw, day.DayAheadPrice(use.Sink.Location, hour), day.DayAheadPrice(use.Source.Location, hour),
            "-({0} MW scheduled under the right), at the sink's congestion price of {1} less the source's of {2}");

    /// <summary>6788: the change in real time, at the hour's mean RTD prices, out of the congestion offset.</summary>
    public static IEnumerable<StatementLine> RealTime(SettledDay day) =>
        from hour in day.Hours
        from pair in Uses(day, hour, day.MeteredMw).Zip(Uses(day, hour, day.DayAheadMw))
        select Line(6788, hour, pair.First, pair.First.Mw - pair.Second.Mw, MeanRtd(day, pair.First.Sink, hour), MeanRtd(day, pair.First.Source, hour),
            "-({0} MW more than day-ahead under the right), at the sink's mean RTD congestion price of {1} less the source's of {2}");

    /// <summary>A participant's metered demand that is served under rights.</summary>
    public static double DemandMwh(SettledDay day, Participant sink, Period span) => Array.Exists(day.Scenario.Rights, right => right.Sink == sink.Index)
        ? SettledDay.Split(span, 60).Sum(hour => Uses(day, hour, day.MeteredMw).Where(use => use.Sink == sink).Sum(use => use.Mw))
        : 0;

    /// <summary>Each right takes what its source and sink both have left, in the order that they are listed.</summary>
    public static List<RightUse> Uses(SettledDay day, Period hour, Func<Participant, Period, double> injectionMw)
    {
        var uses = new List<RightUse>();
        foreach (var right in day.Scenario.Rights)
        {
            var (source, sink) = (day.Participants[right.Source], day.Participants[right.Sink]);
            var leftMw = Math.Min(injectionMw(source, hour) - uses.Where(use => use.Source == source).Sum(use => use.Mw), -injectionMw(sink, hour) - uses.Where(use => use.Sink == sink).Sum(use => use.Mw));
            uses.Add(new(right, source, sink, Math.Clamp(leftMw, 0, right.MwByHour[hour.Hour])));
        }
        return uses;
    }

    private static Price MeanRtd(SettledDay day, Participant who, Period hour) => Prices.Mean(SettledDay.Split(hour, 5).Select(slot => day.RtdPrice(who.Location, slot)));

    private static StatementLine Line(int code, Period hour, RightUse use, double mw, Price sink, Price source, string formula) =>
        Money.Line(code, hour, use.Sink, -mw, sink.Congestion - source.Congestion).Because(formula, mw, sink.Congestion, source.Congestion) with { Resource = use.Right.Name };
}

internal sealed record RightUse(ExistingRight Right, Participant Source, Participant Sink, double Mw);
