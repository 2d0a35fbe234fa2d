using System.Net;
using System.Security.Cryptography;
using System.Text;

namespace MarketSim.Services.Portal;

/// <summary>Demands the token where one is set, and keeps other sites' pages from using a visitor's browser to reach the portal.</summary>
internal sealed class AccessGuard(RequestDelegate next, PortalSettings settings)
{
    public Task InvokeAsync(HttpContext context)
    {
        var request = context.Request;
        context.Response.Headers.XContentTypeOptions = "nosniff";

        // Another site can point a name of its own at this address. It cannot know the token.
        if (settings.Token is null && !IsOurs(request.Host.Host))
            return Refuse(StatusCodes.Status403Forbidden, "This portal does not answer to that host name; start it with --allow-host, or set a token.");
        if (!HttpMethods.IsGet(request.Method) && request.Headers.Origin is [var origin, ..]
            && !(Uri.TryCreate(origin, UriKind.Absolute, out var site) && site.Authority.Equals(request.Host.Value, StringComparison.OrdinalIgnoreCase)))
            return Refuse(StatusCodes.Status403Forbidden, "Requests from another site's pages are refused.");
        if (settings.Token is { } token && request.Path.StartsWithSegments("/api") && !Carries(request, token))
        {
            context.Response.Headers.WWWAuthenticate = "Bearer";
            return Refuse(StatusCodes.Status401Unauthorized, "This portal needs its token: set MARKET_SIM_TOKEN, or send it as a bearer token.");
        }
        return next(context);

        Task Refuse(int status, string why) => Results.Problem(why, statusCode: status).ExecuteAsync(context);
    }

    private bool IsOurs(string host) => IPAddress.TryParse(host, out _) || settings.AllowedHosts.Append("localhost").Contains(host, StringComparer.OrdinalIgnoreCase);

    private static bool Carries(HttpRequest request, string token) =>
        request.Headers.Authorization.ToString().Split(' ', 2) is [var scheme, var given] && scheme.Equals("Bearer", StringComparison.OrdinalIgnoreCase)
        && CryptographicOperations.FixedTimeEquals(SHA256.HashData(Encoding.UTF8.GetBytes(given)), SHA256.HashData(Encoding.UTF8.GetBytes(token)));
}
