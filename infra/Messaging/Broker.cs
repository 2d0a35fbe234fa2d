using MarketSim.Storage;
using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;

namespace MarketSim.Messaging;

/// <param name="Errors">Messages that could not be handled.</param>
internal sealed record QueueDepth(string Service, uint Waiting, uint Consumers, uint Errors);

/// <summary>A deployment's place on RabbitMQ: an exchange for each type of message, and a durable queue for each service.</summary>
/// <param name="Prefix">Keeps deployments that share a broker apart.</param>
internal sealed record Broker(Uri Address, string User, string Password, string Prefix)
{
    public string QueueOf(IMarketService service) => $"{Prefix}-{service.Name}";

    public string ExchangeOf(string messageType) => $"{Prefix}.{messageType}";

    /// <summary>Without the credentials.</summary>
    public override string ToString() => $"RabbitMQ at {Address.Authority}";

    /// <exception cref="BrokerUnreachableException">It is not there, or refuses the credentials.</exception>
    public Task<IConnection> Connect(CancellationToken cancellation) =>
        new ConnectionFactory { Uri = Address, UserName = User, Password = Password, AutomaticRecoveryEnabled = false }.CreateConnectionAsync(cancellation);

    /// <summary>Declares every service's queue, so that nothing published before a service first starts is lost.</summary>
    public async Task Declare(IEnumerable<IMarketService> services, CancellationToken cancellation)
    {
        await using var connection = await Connect(cancellation);
        await using var channel = await connection.CreateChannelAsync(cancellationToken: cancellation);
        foreach (var type in Payloads.Types.Keys)
            await channel.ExchangeDeclareAsync(ExchangeOf(type), ExchangeType.Fanout, durable: true, cancellationToken: cancellation);
        foreach (var service in services)
        {
            // MassTransit reaches a queue through an exchange of the same name.
            var queue = QueueOf(service);
            await channel.ExchangeDeclareAsync(queue, ExchangeType.Fanout, durable: true, cancellationToken: cancellation);
            await channel.QueueDeclareAsync(queue, durable: true, exclusive: false, autoDelete: false, cancellationToken: cancellation);
            await channel.QueueBindAsync(queue, queue, "", cancellationToken: cancellation);
            foreach (var type in BusRegistration.HeardBy(service))
                await channel.ExchangeBindAsync(queue, ExchangeOf(type.Name), "", cancellationToken: cancellation);
        }
    }

    public async Task<List<QueueDepth>> Depths(IEnumerable<IMarketService> services, CancellationToken cancellation)
    {
        await using var connection = await Connect(cancellation);
        var depths = new List<QueueDepth>();
        foreach (var service in services)
        {
            var (queue, errors) = (await Find(QueueOf(service)), await Find($"{QueueOf(service)}_error"));
            depths.Add(new(service.Name, queue?.MessageCount ?? 0, queue?.ConsumerCount ?? 0, errors?.MessageCount ?? 0));
        }
        return depths;

        // Asking for a queue that does not exist closes the channel, so each gets its own.
        async Task<QueueDeclareOk?> Find(string name)
        {
            await using var channel = await connection.CreateChannelAsync(cancellationToken: cancellation);
            try
            {
                return await channel.QueueDeclarePassiveAsync(name, cancellation);
            }
            catch (OperationInterruptedException error) when (error.ShutdownReason?.ReplyCode == Constants.NotFound)
            {
                return null;
            }
        }
    }
}
