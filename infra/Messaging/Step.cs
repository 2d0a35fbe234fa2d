namespace MarketSim.Messaging;

/// <summary>A service: the messages that it hears, and the steps that it takes in a run.</summary>
internal interface IMarketService
{
    /// <summary>Its name on the command line and in its queue.</summary>
    string Name { get; }

    IReadOnlyList<Type> Subscriptions { get; }

    IEnumerable<Step> Steps(Scenario scenario);
}

/// <summary>A pure function from named messages to one more message. It runs once they have all arrived, in whatever order.</summary>
/// <param name="Name">The market or task, such as <c>rtd</c>.</param>
/// <param name="Minute">The start of the day, hour or interval that it is for.</param>
/// <param name="Inputs">Fixed by the timeline. The step continues the trace of the first, unless it <see cref="StartsTrace"/>.</param>
internal sealed record Step(string Name, int Minute, MessageKey Output, IReadOnlyList<MessageKey> Inputs, Func<IMessages, IMarketMessage> Run)
{
    public bool StartsTrace { get; init; }

    public static Step Publishing<T>(int index, string name, int minute, IEnumerable<MessageKey> inputs, Func<IMessages, T> run)
        where T : class, IMarketMessage => new(name, minute, MessageKey.Of<T>(index), [.. inputs.Distinct()], run);

    /// <summary>Such as <c>rtd 2020-07-06T17:25-07:00</c>.</summary>
    public string Label(TradingCalendar calendar) => FormattableString.Invariant($"{Name} {calendar.TimeAt(Minute):yyyy-MM-ddTHH:mmzzz}");

    /// <summary>The inputs, with consecutive ones as a range: <c>Dispatched/6..8 Metered/5</c>.</summary>
    public string InputList()
    {
        var ranges = new List<(MessageKey First, int Last)>();
        foreach (var key in Inputs.GroupBy(key => key.Type).SelectMany(keys => keys.OrderBy(key => key.Index)))
        {
            if (ranges.Count > 0 && ranges[^1].First.Type == key.Type && ranges[^1].Last + 1 == key.Index)
                ranges[^1] = (ranges[^1].First, key.Index);
            else
                ranges.Add((key, key.Index));
        }
        return string.Join(' ', ranges.Select(range => range.Last > range.First.Index ? FormattableString.Invariant($"{range.First}..{range.Last}") : range.First.ToString()));
    }
}
