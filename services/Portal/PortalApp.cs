using MarketSim.Reports;
using MarketSim.Scenarios;
using MarketSim.Storage;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.OpenApi;

namespace MarketSim.Services.Portal;

/// <param name="Token">When set, the API demands it as a bearer token.</param>
/// <param name="AllowedHosts">Names, besides localhost, by which a portal without a token may be reached.</param>
internal sealed record PortalSettings(string? Token, IReadOnlyList<string> AllowedHosts);

/// <summary>The portal's HTTP pipeline.</summary>
internal static class PortalApp
{
    public const int MostUploadBytes = 64 << 20;

    public static IServiceCollection AddPortal(this IServiceCollection services, PortalSettings settings) => services
        .AddSingleton(settings)
        .AddSingleton<RunDesk>()
        .Configure<Microsoft.AspNetCore.Server.Kestrel.Core.KestrelServerOptions>(kestrel => kestrel.Limits.MaxRequestBodySize = MostUploadBytes)
        .Configure<FormOptions>(form => form.ValueCountLimit = Limits.Files)
        .Configure<Microsoft.AspNetCore.Routing.RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true)
        .ConfigureHttpJsonOptions(json => json.SerializerOptions.PropertyNamingPolicy = RunSummary.Json.PropertyNamingPolicy)
        .AddOpenApi(openApi => openApi.AddDocumentTransformer((document, _, _) =>
        {
            document.Info = new() { Title = "market-sim", Version = "1", Description = $"Runs trading days. A request may carry up to {MostUploadBytes >> 20} MB." };
            (document.Components ??= new()).SecuritySchemes = new Dictionary<string, IOpenApiSecurityScheme>
            {
                ["token"] = new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer", Description = "Needed when the portal was started with MARKET_SIM_TOKEN." },
            };
            document.Security = [[], new() { [new("token", document)] = [] }];
            return Task.CompletedTask;
        }));

    public static void MapPortal(this WebApplication app)
    {
        app.Use(Problems);
        app.UseMiddleware<AccessGuard>();
        app.MapOpenApi();
        app.MapGet("/health", () => TypedResults.Text("alive")).WithSummary("Whether the process is up");
        app.MapGet("/ready", async (HealthCheckService health, CancellationToken cancellation) =>
                (await health.CheckHealthAsync(cancellation)).Status == HealthStatus.Healthy ? Results.Text("ready") : Results.Text("not ready", statusCode: StatusCodes.Status503ServiceUnavailable))
            .WithSummary("Whether it can reach its bus and its store").Produces(StatusCodes.Status503ServiceUnavailable);
        app.MapGroup("/api/runs").MapRuns();
        app.MapPages();
    }

    private static async Task Problems(HttpContext context, RequestDelegate next)
    {
        try
        {
            await next(context);
        }
        catch (Exception error) when (!context.Response.HasStarted && error is InputException or StoreException or BadHttpRequestException)
        {
            await (error switch
            {
                InputException input => Results.Problem(input.Message, statusCode: StatusCodes.Status400BadRequest, title: "The input has errors", extensions: new Dictionary<string, object?> { ["errors"] = input.Errors }),
                BadHttpRequestException { StatusCode: StatusCodes.Status413PayloadTooLarge } bad => Results.Problem($"An upload may be up to {MostUploadBytes >> 20} MB.", statusCode: bad.StatusCode),
                BadHttpRequestException bad => Results.Problem(bad.Message, statusCode: bad.StatusCode),
                _ => Results.Problem("The store cannot be reached; try again.", statusCode: StatusCodes.Status503ServiceUnavailable),
            }).ExecuteAsync(context);
        }
    }
}
