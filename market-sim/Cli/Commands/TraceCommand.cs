using System.CommandLine;
using MarketSim.Cli.Display;
using MarketSim.Reports;
using static System.FormattableString;

namespace MarketSim.Cli.Commands;

internal static class TraceCommand
{
    public static Command Create(Terminal terminal)
    {
        var directory = new Argument<string>("dir") { Description = "The run's folder." };
        var at = new Option<string>("--at") { Description = "A time, such as 17:25 or 2020-07-07T17:25, for the chain behind that dispatch.", HelpName = "time" };
        var command = new Command("trace", "Prints a run's handoffs. Example: market-sim trace runs/california-2026-07-15 --at 18:50") { directory, at };
        command.SetAction(parsed =>
        {
            using var run = new StoredRun(parsed.GetRequiredValue(directory));
            var deliveries = run.Catalog.Deliveries(run.Id).ToLookup(delivery => delivery.Message);
            if (parsed.GetValue(at) is { } time)
                Chain(terminal.Out, run, deliveries, StoredRun.MinuteOf(run.Scenario, time));
            else
                Days(terminal.Out, run.Scenario.Calendar, deliveries);
        });
        return command;
    }

    private static void Chain(TextWriter writer, StoredRun run, ILookup<MessageKey, Delivery> deliveries, int minute)
    {
        writer.WriteLine(Invariant($"Behind the dispatch for {run.Scenario.Calendar.TimeAt(minute / 5 * 5):yyyy-MM-dd HH:mm zzz}"));
        foreach (var link in new DispatchTrace(run.Scenario, run, minute).Links())
        {
            var handoff = deliveries[link.Message].First();
            writer.WriteLine($"\n{link.Title}: {link.Message}, trace {handoff.TraceId}");
            writer.WriteLine($"  read {handoff.CausedBy}");
            foreach (var change in link.Changes)
                writer.WriteLine($"  {change}");
        }
    }

    /// <summary>A line for each type of message in a day, and then for each hour's real-time steps.</summary>
    private static void Days(TextWriter writer, TradingCalendar calendar, ILookup<MessageKey, Delivery> deliveries)
    {
        foreach (var (index, day) in calendar.Days.Index())
        {
            writer.WriteLine($"Trading day {Stamps.Day(day.Date)}\n");
            IEnumerable<MessageKey>[] kinds =
            [
                Daily<DayAheadBidsClosed>(), Daily<DayAheadBidsMitigated>(), Daily<DayAheadCleared>(), Daily<ResidualCommitted>(),
                Every<RealTimeBidsClosed>(60), Every<RealTimeBidsMitigated>(60), Every<IntertiesScheduled>(60), Every<ShortTermCommitted>(60), Every<FifteenMinuteCleared>(15),
                Every<Dispatched>(5), Every<Metered>(5), Daily<DayAheadAudited>(), Every<PricesAudited>(60), Daily<StatementIssued>(), Daily<TradingDayEnded>(),
            ];
            TextTable.Write(writer,
            [
                ["From", "Message", "To", "count", "work, s"],
                .. from keys in kinds
                   let sent = keys.Where(deliveries.Contains).ToList()
                   where sent.Count > 0
                   let to = sent.SelectMany(key => deliveries[key]).Select(delivery => delivery.To).OfType<string>().Distinct().Order(StringComparer.Ordinal)
                   select (string[])[deliveries[sent[0]].First().From, sent[0].Type, string.Join(", ", to), $"{sent.Count}", Seconds(sent)],
            ], leftColumns: 3);

            var hours = day.Intervals(60).Where(hour => deliveries.Contains(MessageKey.Of<RealTimeBidsClosed>(hour))).ToList();
            writer.WriteLine();
            if (hours.Count == 0)
                continue;
            TextTable.Write(writer,
            [
                ["Hour", "Trace", "mitigation, s", "HASP", "4 x FMM", "12 x RTD"],
                .. hours.Select(hour => (string[])
                [
                    Invariant($"{calendar.TimeAt(hour * 60):HH:mm}"), deliveries[MessageKey.Of<RealTimeBidsClosed>(hour)].First().TraceId,
                    Seconds([MessageKey.Of<RealTimeBidsMitigated>(hour)]), Seconds([MessageKey.Of<IntertiesScheduled>(hour)]),
                    Seconds(MessageKey.Range<FifteenMinuteCleared>(hour * 4, hour * 4 + 3)), Seconds(MessageKey.Range<Dispatched>(hour * 12, hour * 12 + 11)),
                ]),
            ], leftColumns: 2);
            writer.WriteLine();

            MessageKey[] Daily<T>() where T : IMarketMessage => [MessageKey.Of<T>(index)];
            IEnumerable<MessageKey> Every<T>(int minutes) where T : IMarketMessage => day.Intervals(minutes).Select(MessageKey.Of<T>);
        }

        string Seconds(IEnumerable<MessageKey> keys) =>
            Invariant($"{keys.SelectMany(key => deliveries[key].Take(1)).Sum(delivery => (delivery.Sent - delivery.Started).TotalSeconds):F2}");
    }
}
