using MarketSim.Storage;
using MassTransit;

namespace MarketSim.Messaging;

/// <summary>Takes a delivery: the run, the message's key, and its payload if that came along.</summary>
internal delegate Task Receiver(string run, MessageKey key, byte[]? payload);

/// <summary>Connects one type of message, known by name, to MassTransit's typed calls.</summary>
internal abstract class Route
{
    public static IReadOnlyDictionary<string, Route> ByType { get; } = Payloads.Types.ToDictionary(
        pair => pair.Key, pair => (Route)Activator.CreateInstance(typeof(Typed<>).MakeGenericType(pair.Value))!);

    public abstract Task Publish(IPublishEndpoint bus, string run, int index, byte[]? payload, CancellationToken cancellation);

    public abstract void Subscribe(IReceiveEndpointConfigurator endpoint, Receiver receiver);

    private sealed class Typed<T> : Route where T : IMarketMessage
    {
        public override Task Publish(IPublishEndpoint bus, string run, int index, byte[]? payload, CancellationToken cancellation) =>
            bus.Publish(new Envelope<T>(run, index, payload), cancellation);

        public override void Subscribe(IReceiveEndpointConfigurator endpoint, Receiver receiver) => endpoint.Handler<Envelope<T>>(
            context => receiver(context.Message.RunId, MessageKey.Of<T>(context.Message.Index), context.Message.Payload));
    }
}
