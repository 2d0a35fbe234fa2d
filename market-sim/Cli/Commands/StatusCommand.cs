using System.CommandLine;
using MarketSim.Cli.Display;
using MarketSim.Cli.Hosting;
using MarketSim.Reports;
using MarketSim.Storage;
using RabbitMQ.Client.Exceptions;
using static System.FormattableString;

namespace MarketSim.Cli.Commands;

internal static class StatusCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("status", "Shows a deployment's runs and queues. Example: docker compose exec portal market-sim status");
        command.SetAction(async (_, cancellation) =>
        {
            var broker = Deployment.Broker();
            using var database = Deployment.Database(TimeSpan.Zero, _ => { }, cancellation);
            database.Migrate();
            var (catalog, log) = (new RunCatalog(database), new MessageLog(database));
            TextTable.Write(terminal.Out,
            [
                ["Run", "Scenario", "Started (UTC)", "Status", "Progress"],
                .. from run in catalog.All()
                   let progress = RunProgress.Of(run.Id, catalog, log)
                   where progress is not null
                   select (string[])[run.Id, run.Name, Invariant($"{run.Created:yyyy-MM-dd HH:mm}"), progress.Status,
                       progress.Cause ?? string.Join(", ", progress.Stages.Where(stage => stage.Stage is "IFM" or "RTD" or "Settlement").Select(stage => $"{stage.Stage} {stage.Done}/{stage.Total}"))],
            ], leftColumns: 5);
            terminal.Out.WriteLine();

            try
            {
                var depths = await broker.Depths(MarketServices.All, cancellation);
                TextTable.Write(terminal.Out, [["Queue", "waiting", "consumers", "errors"], .. depths.Select(queue => (string[])[queue.Service, $"{queue.Waiting}", $"{queue.Consumers}", $"{queue.Errors}"])]);
                return ExitCodes.Done;
            }
            catch (BrokerUnreachableException error)
            {
                terminal.Error.WriteLine($"error: {broker}: {error.GetBaseException().Message}");
                return ExitCodes.Failed;
            }
        });
        return command;
    }
}
