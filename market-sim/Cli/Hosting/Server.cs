using MarketSim.Messaging;
using MarketSim.Scenarios;
using MarketSim.Services.Portal;
using MarketSim.Storage;
using MarketSim.Telemetry;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Console;
using RabbitMQ.Client.Exceptions;

namespace MarketSim.Cli.Hosting;

/// <summary>Where the portal listens, and whom it lets in.</summary>
internal sealed record PortalHosting(string Urls, PortalSettings Settings);

/// <summary>A long-lived process that hosts some services, and perhaps the portal.</summary>
/// <param name="readyFile">A file that exists while the process can reach its bus and store, for a container's health check.</param>
internal sealed class Server(IReadOnlyList<IMarketService> hosted, PortalHosting? portal, string? readyFile, Terminal terminal)
{
    private static readonly TimeSpan RepeatNoticeAfter = TimeSpan.FromSeconds(15);

    private DateTime lastNotice;

    private string Name => hosted.Count == MarketServices.All.Count ? "market-sim" : string.Join('+', hosted.Select(service => service.Name).Concat(portal is null ? [] : ["portal"]));

    /// <summary>Everything in this process, on the in-memory bus and SQLite. Runs that an earlier process left unfinished carry on.</summary>
    public async Task RunEmbedded(string dataFolder, CancellationToken stopping)
    {
        Directory.CreateDirectory(dataFolder);
        using var claim = EmbeddedRun.Claim(dataFolder);
        using var database = new SqliteDatabase(Path.Combine(dataFolder, "portal.db"));
        await Run(database, services => services.AddInMemoryBus(hosted, _ => { }), async services =>
        {
            foreach (var run in services.GetRequiredService<RunCatalog>().Unfinished().Where(run => services.GetRequiredService<MessageLog>().Contains(run, MessageKey.Of<RunStarted>())))
                await services.GetRequiredService<Recovery>().Redeliver(run);
        }, stopping);
    }

    /// <summary>On RabbitMQ and PostgreSQL, once they answer.</summary>
    public async Task RunDistributed(CancellationToken stopping)
    {
        if (readyFile is not null)
            File.Delete(readyFile);
        var broker = Deployment.Broker();

        // A service can do nothing without the store, so it waits for as long as it takes. A portal on its own answers 503 instead.
        using var patient = Deployment.Database(TimeSpan.MaxValue, Waiting, stopping);
        using var prompt = Deployment.Database(TimeSpan.FromSeconds(3), Waiting, stopping);
        await Task.Run(patient.Migrate, stopping);
        await Declare(broker, stopping);
        await Run(hosted.Count > 0 ? patient : prompt, services => services.AddRabbitMqBus(hosted, broker), _ => Task.CompletedTask, stopping, prompt);
    }

    private async Task Declare(Broker broker, CancellationToken stopping)
    {
        while (true)
        {
            try
            {
                await broker.Declare(MarketServices.All, stopping);
                return;
            }
            catch (BrokerUnreachableException error) when (error.InnerException is AuthenticationFailureException)
            {
                throw new InputException("MARKET_SIM_RABBITMQ", $"{broker} refused the user name or password");
            }
            catch (Exception error) when (error is BrokerUnreachableException or OperationInterruptedException)
            {
                Waiting($"{broker}: {error.GetBaseException().Message}");
                await Task.Delay(TimeSpan.FromSeconds(1), stopping);
            }
        }
    }

    private async Task Run(IDatabase database, Action<IServiceCollection> addBus, Func<IServiceProvider, Task> onStarted, CancellationToken stopping, IDatabase? probed = null)
    {
        IHostApplicationBuilder builder = portal is null ? Host.CreateEmptyApplicationBuilder(new()) : WebApplication.CreateEmptyBuilder(new());
        builder.Logging.AddSimpleConsole(console => (console.SingleLine, console.TimestampFormat) = (true, "HH:mm:ss "))
            .AddFilter((category, level) => level >= (category?.StartsWith(nameof(MarketSim), StringComparison.Ordinal) == true ? LogLevel.Information : LogLevel.Warning))
            .AddFilter<ConsoleLoggerProvider>(level => level >= LogLevel.Warning);
        addBus(builder.Services.AddTelemetry(Name).AddStore(database, MarketServices.All).AddReadiness(probed ?? database, readyFile));
        if (hosted.OfType<Services.Coordinator.CoordinatorService>().Any())
            builder.Services.AddHostedService(services => ActivatorUtilities.CreateInstance<Supervisor>(services, Deployment.StallLimit));

        using var host = builder is WebApplicationBuilder web ? BuildPortal(web, portal!) : ((HostApplicationBuilder)builder).Build();
        await host.StartAsync(stopping);
        await onStarted(host.Services);
        terminal.Error.WriteLine($"Serving {Name}{(host is WebApplication app ? $" at {string.Join(", ", app.Urls)}" : "")}");
        await host.WaitForShutdownAsync(stopping);
    }

    private static WebApplication BuildPortal(WebApplicationBuilder builder, PortalHosting portal)
    {
        builder.WebHost.UseKestrelCore().UseUrls(portal.Urls);
        builder.Services.AddRouting().AddPortal(portal.Settings);
        var app = builder.Build();
        app.MapPortal();
        return app;
    }

    private void Waiting(string cause)
    {
        if (DateTime.UtcNow - lastNotice < RepeatNoticeAfter)
            return;
        lastNotice = DateTime.UtcNow;
        terminal.Error.WriteLine($"Waiting for {cause}");
    }
}
