using Docker.DotNet.Models;
using DotNet.Testcontainers.Containers;
using Testcontainers.PostgreSql;
using Testcontainers.RabbitMq;

namespace MarketSim.Tests.Distributed;

/// <summary>Real RabbitMQ and PostgreSQL: those that the environment names, or else containers.</summary>
public sealed class Servers : IAsyncLifetime
{
    private IContainer? broker, database;
    private string? whyNot;

    public string RabbitMq { get; private set; } = Environment.GetEnvironmentVariable("MARKET_SIM_RABBITMQ") ?? "";

    public string Postgres { get; private set; } = Environment.GetEnvironmentVariable("MARKET_SIM_POSTGRES") ?? "";

    /// <summary>Skips the test on a user's machine, and fails it in CI.</summary>
    public static void Need(bool present, string? why)
    {
        Assert.True(present || Environment.GetEnvironmentVariable("CI") is null, why);
        Skip.IfNot(present, why);
    }

    public async Task InitializeAsync()
    {
        if (RabbitMq.Length > 0 && Postgres.Length > 0)
            return;
        try
        {
            // The host's ports are chosen here, so that they outlast a restart.
            var rabbit = new RabbitMqBuilder("rabbitmq:4-management").WithHostname("rabbitmq").WithPortBinding(Cluster.FreePort(), 5672).WithCreateParameterModifier(OnLoopback).Build();
            var postgres = new PostgreSqlBuilder("postgres:17").WithPortBinding(Cluster.FreePort(), 5432).WithCreateParameterModifier(OnLoopback).Build();
            (broker, database) = (rabbit, postgres);
            await Task.WhenAll(rabbit.StartAsync(), postgres.StartAsync());

            // The ports are on loopback, whatever address Testcontainers takes the engine's host to have.
            (RabbitMq, Postgres) = (rabbit.GetConnectionString().Replace(rabbit.Hostname, "127.0.0.1"), postgres.GetConnectionString().Replace(postgres.Hostname, "127.0.0.1"));
        }
        catch (Exception error)
        {
            whyNot = $"This test needs a Docker engine, or MARKET_SIM_RABBITMQ and MARKET_SIM_POSTGRES: {error.Message}";
        }
    }

    public void Require() => Need(whyNot is null, whyNot);

    public Task RestartBroker() => Restart(broker, "MARKET_SIM_RESTART_RABBITMQ");

    public Task RestartDatabase() => Restart(database, "MARKET_SIM_RESTART_POSTGRES");

    public async Task DisposeAsync()
    {
        foreach (var container in new[] { broker, database }.OfType<IContainer>())
            await container.DisposeAsync();
    }

    private static async Task Restart(IContainer? container, string setting)
    {
        if (container is not null)
        {
            await container.StopAsync();
            await container.StartAsync();
            return;
        }
        var command = Environment.GetEnvironmentVariable(setting);
        Need(command is not null, $"This test needs {setting} to hold a command that restarts the server.");
        Assert.Equal(0, await Child.Shell(command!));
    }

    private static void OnLoopback(CreateContainerParameters container)
    {
        foreach (var binding in container.HostConfig!.PortBindings!.Values.SelectMany(bindings => bindings))
            binding.HostIP = "127.0.0.1";
    }
}
