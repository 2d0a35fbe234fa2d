namespace MarketSim.Messaging;

/// <summary>A step's view of its run: the messages that it named, and no others, however many more have arrived.</summary>
internal sealed class StepInputs(Step step, IMessages run) : IMessages
{
    private readonly Dictionary<MessageKey, IMarketMessage?> named = step.Inputs.ToDictionary(key => key, _ => (IMarketMessage?)null);

    public IMarketMessage? Find(MessageKey key) => named.TryGetValue(key, out var message) ? message ?? (named[key] = run.Find(key)) : null;
}
