namespace MarketSim.Storage;

/// <summary>The messages used most recently, decoded. They never change, so the services of a process share them.</summary>
internal sealed class MessageCache
{
    /// <summary>A day of a system of 150 resources. Settlement holds a whole day at once in any case.</summary>
    private const int MostPayloadBytes = 16 << 20;

    /// <summary>Enough for the steps in flight, however large their inputs are.</summary>
    private const int FewestEntries = 24;

    private readonly Lock gate = new();
    private readonly LinkedList<Entry> byAge = [];
    private readonly Dictionary<(string Run, MessageKey Key), LinkedListNode<Entry>> entries = [];
    private long bytes;

    public IMarketMessage? Find(string run, MessageKey key)
    {
        lock (gate)
        {
            if (!entries.TryGetValue((run, key), out var node))
                return null;
            byAge.Remove(node);
            byAge.AddLast(node);
            return node.Value.Message;
        }
    }

    public void Add(string run, IMarketMessage message, int payloadBytes)
    {
        lock (gate)
        {
            var entry = new Entry((run, MessageKey.Of(message)), message, payloadBytes);
            if (entries.ContainsKey(entry.Id))
                return;
            entries[entry.Id] = byAge.AddLast(entry);
            for (bytes += payloadBytes; bytes > MostPayloadBytes && entries.Count > FewestEntries; byAge.RemoveFirst())
            {
                bytes -= byAge.First!.Value.Bytes;
                entries.Remove(byAge.First.Value.Id);
            }
        }
    }

    private sealed record Entry((string Run, MessageKey Key) Id, IMarketMessage Message, int Bytes);
}
