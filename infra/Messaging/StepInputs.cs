namespace MarketSim.Messaging;

/// <summary>A step's view of its run: the messages that it named, and no others, however many more have arrived.</summary>
internal sealed class StepInputs(Step step, IMessages run) : IMessages
{
    /// <summary>A step that reads a whole day keeps what it needs of each message itself.</summary>
    private const int MostHeld = 100;

    private readonly Dictionary<MessageKey, IMarketMessage?> named = step.Inputs.ToDictionary(key => key, _ => (IMarketMessage?)null);

    public IMarketMessage? Find(MessageKey key) =>
        !named.TryGetValue(key, out var message) ? null : message ?? (named.Count > MostHeld ? run.Find(key) : named[key] = run.Find(key));
}
