using System.CommandLine;
using MarketSim.Cli.Hosting;
using MarketSim.Scenarios;
using MarketSim.Scenarios.Input;

namespace MarketSim.Cli.Commands;

internal static class ServeCommand
{
    private const string Portal = "portal", All = "all";

    public static Command Create(Terminal terminal)
    {
        string[] known = [.. MarketServices.All.Select(service => service.Name), Portal, All];
        var services = new Argument<string[]>("service") { Description = $"Services to host on RabbitMQ and PostgreSQL: {string.Join(", ", known)}. With none, all run embedded behind the portal." };
        var urls = new Option<string>("--urls") { Description = "Where the portal listens.", DefaultValueFactory = _ => "http://127.0.0.1:8080" };
        var hosts = new Option<string[]>("--allow-host") { Description = "A name, besides localhost, by which a portal with no token may be reached.", HelpName = "name" };
        var data = new Option<string>("--data") { Description = "Where the embedded portal keeps its runs.", HelpName = "dir", DefaultValueFactory = _ => Path.Combine("runs", "portal") };
        var readyFile = new Option<string>("--ready-file") { Description = "A file to keep in place while the bus and the store can be reached.", HelpName = "file" };
        var command = new Command("serve", "Hosts services until it is stopped. Example: market-sim serve rtd") { services, urls, hosts, data, readyFile };

        command.SetAction(async (parsed, stopping) =>
        {
            var names = Array.ConvertAll(parsed.GetValue(services) ?? [], name => name.ToLowerInvariant());
            if (names.Except(known).FirstOrDefault() is { } unknown)
                throw new InputException("serve", $"there is no service '{unknown}'{Spelling.Hint(unknown, known)}");
            var addresses = parsed.GetRequiredValue(urls);
            if (addresses.Split(';').Any(url => !Uri.TryCreate(url, UriKind.Absolute, out var uri) || uri.Scheme != Uri.UriSchemeHttp || uri.AbsolutePath != "/"))
                throw new InputException("--urls", $"'{addresses}' is not an address such as http://127.0.0.1:8080");

            bool Hosts(string name) => names.Length == 0 || names.Contains(All) || names.Contains(name);
            var server = new Server(
                [.. MarketServices.All.Where(service => Hosts(service.Name))],
                Hosts(Portal) ? new(addresses, new(Deployment.Token, parsed.GetValue(hosts) ?? [])) : null, parsed.GetValue(readyFile), terminal);
            try
            {
                await (names.Length == 0 ? server.RunEmbedded(parsed.GetRequiredValue(data), stopping) : server.RunDistributed(stopping));
            }
            catch (OperationCanceledException) when (stopping.IsCancellationRequested)
            {
                // Stopped while it was still waiting for a server.
            }
        });
        return command;
    }
}
