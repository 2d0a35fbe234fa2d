using Microsoft.Extensions.DependencyInjection;
using OpenTelemetry;
using OpenTelemetry.Exporter;
using OpenTelemetry.Resources;

namespace MarketSim.Telemetry;

internal static class TelemetryRegistration
{
    /// <summary>Exports traces, metrics and logs over OTLP, if the user has named a collector. Otherwise nothing leaves the process.</summary>
    public static IServiceCollection AddTelemetry(this IServiceCollection services, string serviceName)
    {
        if (!Uri.TryCreate(Environment.GetEnvironmentVariable("OTEL_EXPORTER_OTLP_ENDPOINT"), UriKind.Absolute, out var collector))
            return services;

        // The hosts have no configuration of their own, so the exporter would not see the environment.
        var protocol = Environment.GetEnvironmentVariable("OTEL_EXPORTER_OTLP_PROTOCOL") == "http/protobuf" ? OtlpExportProtocol.HttpProtobuf : OtlpExportProtocol.Grpc;
        services.AddOpenTelemetry()
            .ConfigureResource(resource => resource.AddService(serviceName))
            .WithTracing(tracing => tracing.AddSource(StepSpan.SourceName))
            .WithMetrics(metrics => metrics.AddMeter(StepSpan.SourceName, "System.Runtime"))
            .WithLogging(null, logging => logging.IncludeFormattedMessage = true)
            .UseOtlpExporter(protocol, collector);
        return services;
    }
}
