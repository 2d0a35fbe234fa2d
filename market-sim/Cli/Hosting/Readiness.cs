using MarketSim.Storage;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace MarketSim.Cli.Hosting;

/// <summary>Whether a process can reach its store. MassTransit adds its own check for the bus.</summary>
internal static class Readiness
{
    public static IServiceCollection AddReadiness(this IServiceCollection services, IDatabase database, string? readyFile)
    {
        services.AddHealthChecks().AddCheck("store", () =>
        {
            try
            {
                _ = new RunCatalog(database).Find("");
                return HealthCheckResult.Healthy();
            }
            catch (StoreException error)
            {
                return HealthCheckResult.Unhealthy(error.Message);
            }
        });
        return readyFile is null ? services : services
            .AddSingleton<IHealthCheckPublisher>(new ReadyFile(readyFile))
            .Configure<HealthCheckPublisherOptions>(options => (options.Delay, options.Period) = (TimeSpan.FromSeconds(1), TimeSpan.FromSeconds(3)));
    }

    /// <summary>The runtime image has no HTTP client, and starting .NET for each probe would cost more than the probe is worth.</summary>
    private sealed class ReadyFile(string path) : IHealthCheckPublisher
    {
        public Task PublishAsync(HealthReport report, CancellationToken cancellationToken)
        {
            if (report.Status == HealthStatus.Healthy)
                return File.WriteAllTextAsync(path, "ready\n", cancellationToken);
            File.Delete(path);
            return Task.CompletedTask;
        }
    }
}
