using MarketSim.Storage;
using MassTransit;
using Microsoft.Extensions.DependencyInjection;

namespace MarketSim.Messaging;

/// <summary>Puts services on a bus, one queue each.</summary>
internal static class BusRegistration
{
    /// <summary>Steps that a service takes at once, so that a day-ahead solve does not hold up its real-time work.</summary>
    private const int Concurrency = 2;

    public static IServiceCollection AddStore(this IServiceCollection services, IDatabase database) => services
        .AddSingleton(database).AddSingleton<MessageLog>().AddSingleton<RunCatalog>().AddSingleton<Outbox>();

    /// <param name="onFault">Hears of every delivery that could not be handled.</param>
    public static IServiceCollection AddInMemoryBus(this IServiceCollection services, IReadOnlyList<IMarketService> hosted, Action<Exception> onFault) =>
        services.AddMassTransit(bus =>
        {
            bus.DisableUsageTelemetry();
            bus.UsingInMemory((context, transport) =>
            {
                foreach (var service in hosted)
                    transport.ReceiveEndpoint(QueueOf(service), endpoint => Connect(endpoint, service, context, onFault));
            });
        });

    public static string QueueOf(IMarketService service) => $"market-sim-{service.Name}";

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
}
