using System.Text;
using MarketSim.Cli.Hosting;
using MarketSim.Storage;
using RabbitMQ.Client;
using RabbitMQ.Client.Events;

namespace MarketSim.Tests.Distributed;

/// <summary>Whatever happens to a deployment, its tables equal the embedded ones.</summary>
public class DistributedTests(Servers servers) : IClassFixture<Servers>
{
    /// <summary>RTD apart from the rest, so that every dispatch crosses between processes.</summary>
    private static readonly string[] TwoProcesses = ["rtd", string.Join(' ', Cluster.Apart.Except(["rtd"]))];

    [SkippableFact]
    public async Task Tables_are_the_embedded_ones_with_one_rtd_replica_and_with_two_shared_by_two_runs()
    {
        await using var cluster = await Start(Cluster.Apart);
        await RunsAsEmbedded(cluster, () => Task.CompletedTask);

        await cluster.Serve("rtd");
        using var scratch = new Scratch();
        var example = Path.Combine(Places.Examples, "imbalance-offset");
        await Command.Succeed("run", example, "--out", scratch["embedded"]);
        await RunsAsEmbedded(cluster, () => Command.Succeed("run", example, "--remote", cluster.Portal, "--out", scratch["remote"]));
        Tables.AssertSame(scratch["embedded"], scratch["remote"]);
        Assert.Equal(2u, (await cluster.Broker.Depths(MarketServices.All, default)).Single(queue => queue.Service == "rtd").Consumers);
    }

    [SkippableFact]
    public async Task Killing_each_service_in_turn_changes_nothing()
    {
        await using var cluster = await Start(Cluster.Apart);
        await RunsAsEmbedded(cluster, async () =>
        {
            // The day-ahead services die as the auction starts. RTD is held back between the other kills, so that all fall in mid-run.
            await Child.Until(() => Task.FromResult(cluster.Count<DayAheadBidsClosed>() > 0), cluster.Logs);
            foreach (var service in (string[])["mitigation", "ifm", "ruc"])
            {
                cluster.Kill(service);
                await cluster.Serve(service);
            }
            foreach (var service in Cluster.Apart.Except(["ifm", "ruc"]))
            {
                await cluster.Dispatches(cluster.Count<Dispatched>() + 2);
                Assert.InRange(cluster.Count<Dispatched>(), 1, Morning.Intervals - 1);
                string[] killed = [.. new[] { service, "rtd" }.Distinct()];
                Array.ForEach(killed, cluster.Kill);
                await cluster.Serve(killed);
            }
        });
    }

    [SkippableTheory]
    [InlineData("broker")]
    [InlineData("database")]
    public async Task Restarting_a_server_changes_nothing(string server)
    {
        await using var cluster = await Start(TwoProcesses);
        await RunsAsEmbedded(cluster, async () =>
        {
            await cluster.Dispatches(3);
            var restarted = server == "broker" ? servers.RestartBroker() : servers.RestartDatabase();
            Assert.InRange(cluster.Count<Dispatched>(), 3, Morning.Intervals - 1);
            await restarted;
        });
    }

    [SkippableFact]
    public async Task Delivering_every_message_twice_changes_nothing()
    {
        await using var cluster = await Start(TwoProcesses);
        await using var connection = await cluster.Broker.Connect(default);
        await using var channel = await connection.CreateChannelAsync();
        var tap = (await channel.QueueDeclareAsync()).QueueName;
        foreach (var type in Payloads.Types.Keys)
            await channel.QueueBindAsync(tap, cluster.Broker.ExchangeOf(type), "");

        var copies = 0;
        var echo = new AsyncEventingBasicConsumer(channel);
        echo.ReceivedAsync += async (_, delivery) =>
        {
            if (delivery.BasicProperties.AppId == "copy")
                return;
            await channel.BasicPublishAsync(delivery.Exchange, "", false, new BasicProperties(delivery.BasicProperties) { AppId = "copy" }, delivery.Body.ToArray());
            copies++;
        };
        await channel.BasicConsumeAsync(tap, autoAck: true, echo);

        await RunsAsEmbedded(cluster, () => Task.CompletedTask);
        Assert.True(copies > 2 * Morning.Intervals, $"{copies} copies");
    }

    [SkippableFact]
    public async Task Poison_message_goes_to_the_error_queue_and_fails_only_its_own_run()
    {
        await using var cluster = await Start(TwoProcesses[1]);
        using var scratch = new Scratch();
        var poisoned = Command.Run("run", await Morning.Scenario(), "--remote", cluster.Portal, "--out", scratch["run"]);
        await Child.Until(() => Task.FromResult(cluster.Count<FifteenMinuteCleared>() > 0), cluster.Logs);

        await using var connection = await cluster.Broker.Connect(default);
        await using var channel = await connection.CreateChannelAsync();
        var queue = $"{cluster.Broker.Prefix}-rtd";
        await channel.BasicPublishAsync(queue, "", false, new BasicProperties { ContentType = "application/vnd.masstransit+json" }, Encoding.UTF8.GetBytes($$$"""
            {"messageType": ["{{{MassTransit.MessageUrn.ForTypeString<Messaging.Envelope<Metered>>()}}}"],
             "message": {"runId": "{{{new RunCatalog(cluster.Database).All()[0].Id}}}", "index": 50, "payload": "bm9uc2Vuc2U="}}
            """));
        await RunsAsEmbedded(cluster, () => cluster.Serve("rtd"));

        Assert.Equal(1, (await poisoned).ExitCode);
        Assert.Contains("rtd received a message that it cannot use: Metered/50", (await poisoned).Error);
        using var status = Child.MarketSim(["status"], cluster.Environment);
        Assert.Equal(0, await status.Exit());
        Assert.Matches(@"(?s)failed.*completed.*rtd +\d+ +1 +1\n", status.Output);
    }

    [SkippableFact]
    public async Task Run_that_no_service_takes_up_fails_and_names_the_step()
    {
        servers.Require();
        await using var cluster = new Cluster(servers.RabbitMq, servers.Postgres);
        cluster.Environment["MARKET_SIM_STALL_SECONDS"] = "4";
        await cluster.Serve(TwoProcesses[1]);
        using var scratch = new Scratch();
        var command = await Command.Run("run", Path.Combine(Places.Examples, "virtual-supply"), "--remote", cluster.Portal, "--out", scratch["run"]);
        Assert.Contains("the rtd service did not take the step rtd 2020-07-06T00:00-07:00", command.Error);
    }

    [SkippableTheory]
    [InlineData("MARKET_SIM_RABBITMQ", "amqp://127.0.0.1:{0}", "Waiting for RabbitMQ at 127.0.0.1")]
    [InlineData("MARKET_SIM_POSTGRES", "Host=127.0.0.1;Port={0}", "Waiting for PostgreSQL at 127.0.0.1")]
    public async Task Service_started_before_a_server_waits_and_says_so(string setting, string address, string notice)
    {
        servers.Require();
        await using var cluster = new Cluster(servers.RabbitMq, servers.Postgres);

        // A port that this test holds and does not listen on.
        using var unused = new System.Net.Sockets.Socket(System.Net.Sockets.SocketType.Stream, System.Net.Sockets.ProtocolType.Tcp);
        unused.Bind(new System.Net.IPEndPoint(System.Net.IPAddress.Loopback, 0));
        cluster.Environment[setting] = address.Replace("{0}", $"{((System.Net.IPEndPoint)unused.LocalEndPoint!).Port}");
        using var service = Child.MarketSim(["serve", "rtd"], cluster.Environment);
        await service.Says(notice);
        Assert.DoesNotContain("Serving", service.Output);
    }

    private async Task<Cluster> Start(params string[] groups)
    {
        servers.Require();
        await Morning.Run();
        var cluster = new Cluster(servers.RabbitMq, servers.Postgres);
        try
        {
            await cluster.Serve(groups);
            return cluster;
        }
        catch
        {
            await cluster.DisposeAsync();
            throw;
        }
    }

    private static async Task RunsAsEmbedded(Cluster cluster, Func<Task> meanwhile)
    {
        using var scratch = new Scratch();
        var run = Command.Succeed("run", await Morning.Scenario(), "--remote", cluster.Portal, "--out", scratch["run"]);
        await meanwhile();
        await Child.Until(() => Task.FromResult(run.IsCompleted), cluster.Logs);
        await run;

        Tables.AssertSame(await Morning.Run(), scratch["run"]);
        Assert.Equal(Files(await Morning.Run()), Files(scratch["run"]));
        Assert.Contains("FMM 03:45-04:00", (await Command.Succeed("trace", scratch["run"], "--at", "3:55")).Out);

        static IEnumerable<string> Files(string folder) =>
            Directory.GetFiles(folder, "*", SearchOption.AllDirectories).Select(path => Path.GetRelativePath(folder, path)).Where(name => !name.StartsWith("run.db-", StringComparison.Ordinal)).Order();
    }
}
