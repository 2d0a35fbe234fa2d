using System.Net;
using System.Net.Sockets;

namespace MarketSim.Tests.Infra;

public class TelemetryTests
{
    [Fact]
    public async Task Telemetry_goes_to_the_collector_that_the_environment_names()
    {
        using var scratch = new Scratch();
        using var collector = new TcpListener(IPAddress.Loopback, 0);
        collector.Start();
        using var run = Child.MarketSim(
            ["run", Path.Combine(Places.Examples, "virtual-supply"), "--out", scratch["run"]],
            new Dictionary<string, string> { ["OTEL_EXPORTER_OTLP_ENDPOINT"] = $"http://{collector.LocalEndpoint}", ["OTEL_EXPORTER_OTLP_PROTOCOL"] = "http/protobuf" });
        using var client = await collector.AcceptTcpClientAsync().WaitAsync(TimeSpan.FromMinutes(3));
        Assert.StartsWith("POST /v1/", await new StreamReader(client.GetStream()).ReadLineAsync());
    }
}
