using MarketSim.Messaging;
using MarketSim.Scenarios;
using MarketSim.Storage;

namespace MarketSim.Cli.Hosting;

/// <summary>The servers of a distributed deployment, from the environment, which keeps credentials off command lines.</summary>
internal static class Deployment
{
    public static string? Token => Setting("MARKET_SIM_TOKEN");

    public static TimeSpan StallLimit => TimeSpan.FromSeconds(Setting("MARKET_SIM_STALL_SECONDS") is not { } text ? 600
        : Scenarios.Input.Values.Number(text) is >= 1 and <= 1e7 and var seconds ? seconds : throw new InputException("MARKET_SIM_STALL_SECONDS", "must be a number of seconds"));

    /// <exception cref="InputException">The setting is missing or malformed.</exception>
    public static Broker Broker()
    {
        const string Name = "MARKET_SIM_RABBITMQ";
        if (!Uri.TryCreate(Setting(Name), UriKind.Absolute, out var uri) || uri.Scheme is not ("amqp" or "amqps"))
            throw new InputException(Name, "must name the broker, such as amqp://user:password@127.0.0.1:5672");
        var credentials = Array.ConvertAll(uri.UserInfo.Split(':', 2), Uri.UnescapeDataString);
        return new(
            new($"{uri.Scheme}://{uri.Authority}{uri.AbsolutePath}"),
            credentials[0].Length > 0 ? credentials[0] : "guest",
            Setting("MARKET_SIM_RABBITMQ_PASSWORD") ?? credentials.ElementAtOrDefault(1) ?? "guest",
            Setting("MARKET_SIM_QUEUE_PREFIX") ?? "market-sim");
    }

    /// <exception cref="InputException">The setting is missing or malformed.</exception>
    public static PostgresDatabase Database(TimeSpan patience, Action<string> onWaiting, CancellationToken stopping)
    {
        const string Name = "MARKET_SIM_POSTGRES";
        var wrong = new InputException(Name, "must name the database, such as Host=127.0.0.1;Database=market_sim;Username=user;Password=password");
        try
        {
            return new(Setting(Name) ?? throw wrong, patience, onWaiting, stopping);
        }
        catch (ArgumentException)
        {
            throw wrong;
        }
    }

    private static string? Setting(string name) => Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;
}
