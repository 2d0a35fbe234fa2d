using MarketSim.Reports;
using static System.FormattableString;
using static MarketSim.Cli.Display.TextTable;

namespace MarketSim.Cli.Display;

/// <summary>The closing summary of a run.</summary>
internal static class SummaryDisplay
{
    private const int MostListed = 4;

    /// <returns>The exit code.</returns>
    public static int Show(RunSummary summary, string folder, Terminal terminal)
    {
        terminal.Json(summary);
        if (summary.Status != RunOutcome.Completed.Name())
        {
            terminal.Error.WriteLine($"error: the run {(summary.Status == RunOutcome.Failed.Name() ? $"failed: {summary.Cause}" : "was cancelled")}");
            terminal.Error.WriteLine($"What it had cleared is in {folder}");
            return ExitCodes.Failed;
        }

        var writer = terminal.Out;
        writer.WriteLine(Invariant($"\n{summary.Scenario}: {summary.Hours} hours from {summary.Start:yyyy-MM-dd}{(summary.LoadMwh > 0 ? Invariant($", {summary.LoadMwh:N0} MWh of load") : "")}"));
        writer.WriteLine(Invariant($"{(summary.Days > 1 ? "First day-ahead" : "Day-ahead")} bid cost {Dollars((decimal)summary.Cost!)}, proven within {summary.Gap * 100:F2}% of the least"));
        Prices(writer, summary);
        if (summary.Money is { } money)
            Money(writer, money);

        writer.WriteLine();
        Write(writer,
        [
            .. Listed("Bound", summary.Constraints.GroupBy(limit => limit.Market, limit => Invariant($"{limit.Name} {limit.Hours:0.#} h, to ${limit.MaxShadowPrice:N0}"))),
            .. Listed("Mitigated", summary.Mitigated.GroupBy(unit => unit.Market, unit => Invariant($"{unit.Resource} {unit.Hours:0.##} h, by up to ${unit.LargestCut:N0}"))),
            .. Listed("Committed", summary.RucCommitments.GroupBy(_ => Market.Ruc).Concat(summary.RealTimeCommitments.GroupBy(_ => Market.Rtd))),
        ], leftColumns: 2);
        if (summary.IslandingContingencies.Length > 0)
            writer.WriteLine($"\nNot secured, because they would split the network: {Lines([.. summary.IslandingContingencies], oneLine: true)[0]}");
        if (summary.Audit is { } audit)
            writer.WriteLine($"\n{Verdict(audit)}{(audit.Errors + audit.Notes > 0 ? " (see audit.csv)" : "")}");
        if (summary.Disruptions > 0)
            writer.WriteLine(Invariant($"\nMarket runs that needed a fallback: {summary.Disruptions} (see disruptions.csv)"));
        writer.WriteLine(Invariant($"\nTables are in {folder} ({summary.Seconds:F1} s)"));
        return ExitCodes.Done;
    }

    public static string Verdict(AuditSummary audit) =>
        Invariant($"Audit {(audit.Errors == 0 ? "passed" : "FAILED")}: {Count(audit.Runs, "market run")} tested to $0.01, {Count(audit.Errors, "error")}, {Count(audit.Notes, "note")}");

    private static string Count(int count, string thing) => Invariant($"{count:N0} {thing}{(count == 1 ? "" : "s")}");

    private static void Prices(TextWriter writer, RunSummary summary)
    {
        writer.WriteLine();
        Write(writer,
        [
            ["Load's price, $/MWh", "mean", "min", "max", "at", "intervals", "relaxed"],
            .. summary.Markets.Select(market => (string[])
            [
                market.Market == Market.Ruc ? "RUC (capacity)" : Title(market.Market), Invariant($"{market.MeanPrice:F2}"), Invariant($"{market.MinPrice:F2}"), Invariant($"{market.MaxPrice:F2}"),
                summary.Days > 1 ? Invariant($"{market.MaxAt:MMM d HH:mm}") : Invariant($"{market.MaxAt:HH:mm}"), Invariant($"{market.Intervals}"), Invariant($"{market.Relaxed}"),
            ]),
        ]);
    }

    private static void Money(TextWriter writer, MoneySummary money)
    {
        writer.WriteLine();
        Write(writer,
        [
            ["Load pays day-ahead", Dollars(money.DayAheadLoadPayments)],
            ["Congestion rent", Dollars(money.CongestionRent)],
            ["Paid to CRR holders", Dollars(money.CrrPayments)],
            ["Reserves", Dollars(money.Reserves)],
            ["Flexible ramp", Dollars(money.FlexibleRamp)],
            ["RUC awards", Dollars(money.RucAwards)],
            ["Uplift, IFM", Dollars(money.IfmUplift)],
            ["Uplift, RUC and real time", Dollars(money.RealTimeUplift)],
            ["Offset, energy", Dollars(money.EnergyOffset)],
            ["Offset, congestion", Dollars(money.CongestionOffset)],
            ["Offset, losses", Dollars(money.LossOffset)],
            ["The statement sums to", Dollars(money.Sum)],
        ]);
    }

    private static IEnumerable<string[]> Listed(string what, IEnumerable<IGrouping<Market, string>> byMarket) => byMarket
        .SelectMany(items => Lines([.. items], what == "Committed").Select((line, i) => (string[])[i == 0 ? $"{what} in {(items.Key == Market.Rtd ? "real time" : Title(items.Key))}" : "", line]))
        .DefaultIfEmpty([what, "nothing"]);

    private static List<string> Lines(List<string> items, bool oneLine)
    {
        List<string> lines = [.. items.Take(MostListed), .. items.Count > MostListed ? [$"and {items.Count - MostListed} more"] : Array.Empty<string>()];
        return oneLine ? [string.Join(", ", lines)] : lines;
    }

    private static string Title(Market market) => market.Name().ToUpperInvariant();
}
