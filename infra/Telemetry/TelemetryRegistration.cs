using Microsoft.Extensions.DependencyInjection;
using OpenTelemetry;
using OpenTelemetry.Resources;

namespace MarketSim.Telemetry;

internal static class TelemetryRegistration
{
    /// <summary>Exports traces, metrics and logs over OTLP, if the user has named a collector. Otherwise nothing leaves the process.</summary>
    public static IServiceCollection AddTelemetry(this IServiceCollection services, string serviceName)
    {
        if (string.IsNullOrEmpty(Environment.GetEnvironmentVariable("OTEL_EXPORTER_OTLP_ENDPOINT")))
            return services;
        services.AddOpenTelemetry()
            .ConfigureResource(resource => resource.AddService(serviceName))
            .WithTracing(tracing => tracing.AddSource(StepSpan.SourceName))
            .WithMetrics(metrics => metrics.AddMeter(StepSpan.SourceName, "System.Runtime"))
            .WithLogging(null, logging => logging.IncludeFormattedMessage = true)
            .UseOtlpExporter();
        return services;
    }
}
