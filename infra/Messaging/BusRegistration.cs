using MarketSim.Storage;
using MassTransit;
using Microsoft.Extensions.DependencyInjection;

namespace MarketSim.Messaging;

/// <summary>Puts services on a bus, one queue each.</summary>
internal static class BusRegistration
{
    /// <summary>Steps that a service takes at once, so that a day-ahead solve does not hold up its real-time work.</summary>
    private const int Concurrency = 2;

    /// <param name="all">Every service of the market, wherever it runs.</param>
    public static IServiceCollection AddStore(this IServiceCollection services, IDatabase database, IReadOnlyList<IMarketService> all) => services
        .AddSingleton(database).AddSingleton(all).AddSingleton<MessageLog>().AddSingleton<RunCatalog>().AddSingleton<Outbox>().AddSingleton<Recovery>()
        .Configure<MassTransitHostOptions>(options => (options.WaitUntilStarted, options.StopTimeout) = (true, TimeSpan.FromSeconds(3)));

    /// <param name="onFault">Hears of every delivery that could not be handled.</param>
    public static IServiceCollection AddInMemoryBus(this IServiceCollection services, IReadOnlyList<IMarketService> hosted, Action<Exception> onFault) =>
        services.AddMassTransit(bus =>
        {
            bus.DisableUsageTelemetry();
            bus.UsingInMemory((context, transport) =>
            {
                foreach (var service in hosted)
                    transport.ReceiveEndpoint(service.Name, endpoint => Connect(endpoint, service, context, onFault));
            });
        });

    public static IServiceCollection AddRabbitMqBus(this IServiceCollection services, IReadOnlyList<IMarketService> hosted, Broker broker) =>
        services.AddMassTransit(bus =>
        {
            bus.DisableUsageTelemetry();
            bus.UsingRabbitMq((context, transport) =>
            {
                transport.Host(broker.Address, host =>
                {
                    host.Username(broker.User);
                    host.Password(broker.Password);
                    host.Heartbeat(TimeSpan.FromSeconds(30));
                });
                transport.MessageTopology.SetEntityNameFormatter(new ExchangeNames(broker));
                foreach (var service in hosted)
                    transport.ReceiveEndpoint(broker.QueueOf(service), endpoint => Connect(endpoint, service, context, _ => { }));
            });
        });

    public static IEnumerable<Type> HeardBy(IMarketService service) => service.Subscriptions.Union(ServiceWorker.Lifecycle);

    private static void Connect(IReceiveEndpointConfigurator endpoint, IMarketService service, IServiceProvider provider, Action<Exception> onFault)
    {
        endpoint.PrefetchCount = Concurrency;
        endpoint.ConcurrentMessageLimit = Concurrency;
        endpoint.PublishFaults = false;

        // The outbox needs the bus that is being built here.
        var worker = new Lazy<ServiceWorker>(() => ActivatorUtilities.CreateInstance<ServiceWorker>(provider, service));
        foreach (var type in HeardBy(service))
        {
            Route.ByType[type.Name].Subscribe(endpoint, async (run, key, payload) =>
            {
                try
                {
                    // Off the transport's own thread, which a solve would otherwise block.
                    await Task.Run(() => worker.Value.Receive(run, key, payload));
                }
                catch (Exception error)
                {
                    onFault(error);
                    throw;
                }
            });
        }
    }

    private sealed class ExchangeNames(Broker broker) : IEntityNameFormatter
    {
        public string FormatEntityName<T>() => broker.ExchangeOf((typeof(T).GenericTypeArguments.FirstOrDefault() ?? typeof(T)).Name);
    }
}
