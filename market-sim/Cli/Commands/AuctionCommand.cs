using System.CommandLine;
using MarketSim.Clearing;
using MarketSim.Cli.Display;
using MarketSim.Reports;
using MarketSim.Scenarios;
using MarketSim.Scenarios.Importers;
using static System.FormattableString;

namespace MarketSim.Cli.Commands;

internal static class AuctionCommand
{
    private const string Results = "auction";

    public static Command Create(Terminal terminal)
    {
        var command = new Command("auction", "Allocates and auctions the CRRs in crr_bids.csv, and writes the scenario with its new holdings. Example: market-sim auction california --out with-crrs");
        var source = new ScenarioArguments(command, optional: true);
        var output = new Option<string>("--out") { Description = "The new scenario folder.", HelpName = "dir", Required = true };
        command.Add(output);
        command.SetAction(parsed =>
        {
            var folder = OutputFolder.RequireFree(parsed.GetRequiredValue(output));
            var (scenario, _, files, _) = source.Load(parsed, terminal);
            if (scenario.CrrBids.Length == 0)
                throw new InputException("crr_bids.csv", "is missing or empty, so there is nothing to auction");
            var (auction, places) = (new CrrAuction(scenario), scenario.System.Locations);

            using (var holdings = TableBuilder.With(files, "crrs.csv", "crr,holder,source,sink,mw,time_of_use,price"))
            {
                foreach (var crr in scenario.Crrs.Concat(auction.Awards.Where(award => award.Mw > 0).Select(award => award.Bid with { Mw = award.Mw, Price = award.Price })))
                    holdings.Add(crr.Name, crr.Holder, places[crr.Source].Name, places[crr.Sink].Name, crr.Mw, crr.TimeOfUse.Name(), crr.Price);
            }
            files.Remove("crr_bids.csv");
            Overrides.Fold(files).WriteTo(folder);
            WriteResults(Directory.CreateDirectory(Path.Combine(folder, Results)).FullName, auction, places);

            TextTable.Write(terminal.Out,
            [
                ["CRR", "Holder", "Path", "Hours", "bid MW", "bid", "awarded MW", "price, $/MWh"],
                .. auction.Awards.Select(award => (string[])
                [
                    award.Bid.Name, award.Bid.Holder, $"{places[award.Bid.Source].Name} to {places[award.Bid.Sink].Name}", award.Bid.TimeOfUse.Name(),
                    Invariant($"{award.Bid.Mw:N1}"), Invariant($"{award.Bid.Price:N2}"), Invariant($"{award.Mw:N1}"), award.Price is null ? "allocated" : Invariant($"{award.Price:N2}"),
                ]),
            ], leftColumns: 4);
            terminal.Out.WriteLine($"\nThe scenario with its new holdings is in {folder}, and the auction's tables in {Path.Combine(folder, Results)}");
        });
        return command;
    }

    private static void WriteResults(string folder, CrrAuction auction, Location[] places)
    {
        using var awards = new CsvFile(folder, "awards", "crr,holder,source,sink,time_of_use,bid_mw,bid_price,mw,price");
        foreach (var (bid, mw, price) in auction.Awards)
            awards.Text(bid.Name).Text(bid.Holder).Text(places[bid.Source].Name).Text(places[bid.Sink].Name).Cells(bid.TimeOfUse.Name()).Number(bid.Mw).Number(bid.Price).Number(mw).Number(price).End();
        using var limits = new CsvFile(folder, "constraints", "constraint,time_of_use,flow_mw,limit_mw,shadow_price");
        foreach (var limit in auction.Limits)
            limits.Text(limit.Name).Cells((limit.OnPeak ? TimeOfUse.OnPeak : TimeOfUse.OffPeak).Name()).Number(limit.FlowMw).Number(limit.LimitMw).Number(limit.ShadowPrice).End();
    }
}
