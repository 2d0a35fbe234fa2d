using System.Net;
using System.Net.Sockets;
using Dapper;
using MarketSim.Cli.Hosting;
using MarketSim.Messaging;
using MarketSim.Storage;
using Npgsql;

namespace MarketSim.Tests.Distributed;

/// <summary>A deployment of its own, with a new database and new queues, whose services are separate processes.</summary>
internal sealed class Cluster : IAsyncDisposable
{
    private readonly string name = $"test_{Guid.NewGuid():N}";
    private readonly string server;
    private readonly List<(string Services, Child Process)> processes = [];

    public Cluster(string rabbitMq, string postgres)
    {
        server = postgres;
        Administer($"CREATE DATABASE {name}");
        Environment = new()
        {
            ["MARKET_SIM_RABBITMQ"] = rabbitMq,
            ["MARKET_SIM_POSTGRES"] = new NpgsqlConnectionStringBuilder(postgres) { Database = name }.ToString(),
            ["MARKET_SIM_QUEUE_PREFIX"] = name,
        };
        var address = new UriBuilder(rabbitMq);
        Broker = new(new($"amqp://{address.Uri.Authority}{address.Path}"), address.UserName, address.Password, name);
        Database = new(Environment["MARKET_SIM_POSTGRES"], TimeSpan.FromMinutes(1), _ => { }, default);
    }

    /// <summary>The services, each in a process of its own.</summary>
    public static string[] Apart { get; } = [.. MarketServices.All.Select(service => service.Name), "portal"];

    public Dictionary<string, string> Environment { get; }

    public Broker Broker { get; }

    public PostgresDatabase Database { get; }

    public string Portal { get; } = $"http://127.0.0.1:{FreePort()}";

    public static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    /// <param name="groups">For each process, its services, separated by spaces.</param>
    public Task Serve(params string[] groups) => Task.WhenAll([.. groups.Select(services =>
    {
        processes.Add((services, Child.MarketSim(["serve", .. services.Split(' '), "--urls", Portal], Environment)));
        return processes[^1].Process.Says("Serving");
    })]);

    public void Kill(string services)
    {
        var index = processes.FindIndex(each => each.Services == services);
        processes[index].Process.Dispose();
        processes.RemoveAt(index);
    }

    public int Count<T>() => Database.Use(db => db.ExecuteScalar<int>("SELECT COUNT(*) FROM messages WHERE type = @Name", new { typeof(T).Name }));

    public Task Dispatches(int count) => Child.Until(() => Task.FromResult(Count<Dispatched>() >= count), Logs);

    public string Logs() => string.Join('\n', processes.Select(each => $"== {each.Services}\n{each.Process.Output}"));

    public async ValueTask DisposeAsync()
    {
        processes.ForEach(each => each.Process.Dispose());
        Database.Dispose();
        Administer($"DROP DATABASE {name} WITH (FORCE)");

        await using var connection = await Broker.Connect(default);
        await using var channel = await connection.CreateChannelAsync();
        string[] queues = [.. MarketServices.All.Select(Broker.QueueOf).SelectMany(queue => new[] { queue, $"{queue}_error" })];
        foreach (var queue in queues)
            await channel.QueueDeleteAsync(queue, false, false);
        foreach (var exchange in Payloads.Types.Keys.Select(Broker.ExchangeOf).Concat(queues))
            await channel.ExchangeDeleteAsync(exchange);
    }

    private void Administer(string sql)
    {
        using var database = new PostgresDatabase(server, TimeSpan.FromMinutes(1), _ => { }, default);
        database.Use(db => db.Execute(sql));
    }
}
