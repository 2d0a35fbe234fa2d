namespace MarketSim.Messaging;

/// <summary>A message on the bus. Each type of message has an exchange of its own.</summary>
/// <param name="Payload">Null when it is too large to travel. The run, type and index are then the claim check for it in the store.</param>
public sealed record Envelope<T>(string RunId, int Index, byte[]? Payload) where T : IMarketMessage;
