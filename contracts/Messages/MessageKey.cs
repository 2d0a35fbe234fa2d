namespace MarketSim.Contracts;

/// <summary>Names one message of a run.</summary>
public readonly record struct MessageKey(string Type, int Index)
{
    public static MessageKey Of<T>(int index = 0) where T : IMarketMessage => new(typeof(T).Name, index);

    public static MessageKey Of(IMarketMessage message) => new(message.GetType().Name, message.Index);

    /// <summary>The keys from one index to another, both included. Indexes before the run are left out.</summary>
    public static IEnumerable<MessageKey> Range<T>(int first, int last) where T : IMarketMessage
    {
        for (var index = Math.Max(0, first); index <= last; index++)
            yield return Of<T>(index);
    }

    public override string ToString() => FormattableString.Invariant($"{Type}/{Index}");
}

/// <summary>The messages of one run, or those that one step named as its inputs.</summary>
public interface IMessages
{
    /// <summary>The message, or null if it is not among these.</summary>
    IMarketMessage? Find(MessageKey key);
}

public static class MessageLookup
{
    public static T? Find<T>(this IMessages messages, int index = 0) where T : class, IMarketMessage => (T?)messages.Find(MessageKey.Of<T>(index));

    /// <exception cref="KeyNotFoundException">The message is not among these.</exception>
    public static T Get<T>(this IMessages messages, int index = 0) where T : class, IMarketMessage =>
        messages.Find<T>(index) ?? throw new KeyNotFoundException($"{MessageKey.Of<T>(index)} is missing");
}
