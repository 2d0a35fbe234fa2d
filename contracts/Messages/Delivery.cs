namespace MarketSim.Contracts;

/// <summary>One handoff: a message, the step that wrote it, and a service that received it.</summary>
/// <param name="To">Null for a message that no service has received.</param>
/// <param name="CausedBy">The step's inputs, such as <c>Dispatched/6..8 Metered/5</c>.</param>
/// <param name="Started">When the step began.</param>
/// <param name="Finished">When the receiver had done the steps that this message set off.</param>
public sealed record Delivery(
    MessageKey Message, string Step, string From, string? To, string CausedBy, string TraceId,
    DateTimeOffset Started, DateTimeOffset Sent, DateTimeOffset? Received, DateTimeOffset? Finished);
