using static System.FormattableString;

namespace MarketSim.Reports;

/// <summary>One link in the chain behind a dispatch.</summary>
/// <param name="Message">The message that handed it on.</param>
/// <param name="Changes">What it changed from the link before.</param>
internal sealed record TraceLink(string Title, MessageKey Message, string[] Changes);

/// <summary>Which schedules led to one five-minute dispatch, and what each market changed.</summary>
internal sealed class DispatchTrace(Scenario scenario, IMessages run, int minute)
{
    private const int MostNamed = 4;
    private const double SmallestChangeMw = 0.05;

    private readonly Resource[] resources = scenario.System.Resources;

    public IEnumerable<TraceLink> Links()
    {
        var calendar = scenario.Calendar;
        var (ifm, ruc) = (run.ResultAt(Market.Ifm, calendar, minute), run.ResultAt(Market.Ruc, calendar, minute));
        if (run.Find<DayAheadBidsMitigated>(calendar.DayAt(minute)) is { } dayAheadBids)
            yield return new("Mitigation", MessageKey.Of(dayAheadBids), [Mitigated(dayAheadBids.Outcome)]);
        if (ifm is null)
            yield break;
        yield return Link(ifm, [Invariant($"scheduled {Total(ifm, resource => resource.IsPlant):N0} MW of plant, {Total(ifm, resource => resource.IsIntertie):N0} MW of net imports and {Total(ifm, resource => resource.IsVirtual):N0} MW of net virtual supply")]);
        if (ruc is null)
            yield break;
        var capacityMw = resources.Select((_, r) => ruc.AwardAt(r, Product.Ruc, minute)).Sum();
        yield return Link(ruc, [.. Commitments(ifm, ruc), Invariant($"bought {capacityMw:N0} MW of capacity")]);

        if (run.Find<RealTimeBidsMitigated>(minute / 60) is { } realTimeBids)
            yield return new("Mitigation", MessageKey.Of(realTimeBids), [Mitigated(realTimeBids.Outcome)]);
        if (run.ResultAt(Market.Hasp, calendar, minute) is not { } hasp)
            yield break;
        yield return Link(hasp, [Moves("interties, from the IFM", r => resources[r].IsIntertie ? hasp.MwAt(r, minute) - ifm.MwAt(r, minute) : 0)]);
        var timeline = new Timeline(scenario);
        if (run.ResultAt(Market.Stuc, calendar, minute) is { } stuc
            && resources.Where((unit, r) => timeline.IsMediumStart(unit) && stuc.IsOnAt(r, minute) && !ruc.IsOnAt(r, minute)).Select(unit => unit.Name).ToList() is [_, ..] started)
            yield return new("Short-term commitment", RunResults.KeyOf(Market.Stuc, calendar, minute), [$"committed {Few(started)}"]);
        if (run.ResultAt(Market.Fmm, calendar, minute) is not { } fmm)
            yield break;
        yield return Link(fmm, [.. Commitments(ruc, fmm), Moves("plant, from the IFM", r => resources[r].IsPlant ? fmm.MwAt(r, minute) - ifm.MwAt(r, minute) : 0)]);
        if (run.ResultAt(Market.Rtd, calendar, minute) is not { } rtd)
            yield break;
        yield return Link(rtd, [.. Commitments(fmm, rtd), Moves("plant, from the FMM", r => resources[r].IsPlant ? rtd.MwAt(r, minute) - fmm.MwAt(r, minute) : 0)]);
        if (run.Find<Metered>(minute / 5) is { Meters: var meters } metered)
        {
            yield return new("Meters", MessageKey.Of(metered),
            [
                Moves("from dispatch", r => meters.Mw[r] - meters.RegulationMw[r] - rtd.MwAt(r, minute)),
                Invariant($"regulation gave {meters.RegulationMw.Sum():+0.0;-0.0;0} MW, and {meters.InadvertentMw:+0.0;-0.0;0} MW came from the neighbours"),
            ]);
        }
    }

    private TraceLink Link(MarketResult result, string[] changes)
    {
        var t = result.Case.IntervalAt(minute);
        var (period, interval) = (result.Case.Periods[t], result.Intervals[t]);
        var price = Invariant($"{Summariser.LoadPrice(scenario, result, t):N2} $/{(result.Market == Market.Ruc ? "MW" : "MWh")}");
        return new(
            Invariant($"{result.Market.Name().ToUpperInvariant()} {scenario.Calendar.TimeAt(period.Start):HH:mm}-{scenario.Calendar.TimeAt(period.End):HH:mm}"),
            RunResults.KeyOf(result.Market, scenario.Calendar, minute),
            [
                Invariant($"{-Total(result, resource => resource.Type == ResourceType.Load):N0} MW of load at {price}") + (interval.Constraints.Length > 0 ? $"; binding: {Few(interval.Constraints.Select(limit => limit.Name))}" : ""),
                .. changes,
                .. result.Disruption is { } disruption ? [$"disrupted, and fell back on the {disruption.Fallback.Name().Replace('_', ' ')}: {disruption.Cause}"] : Array.Empty<string>(),
            ]);
    }

    private double Total(MarketResult result, Func<Resource, bool> counted) => resources.Select((resource, r) => counted(resource) ? result.MwAt(r, minute) : 0).Sum();

    private string Mitigated(MitigationOutcome outcome)
    {
        var names = outcome.Segments.Where(segment => segment.Period.Start <= minute && minute < segment.Period.End).Select(segment => resources[segment.Resource].Name).Distinct().ToList();
        return names.Count == 0 ? "lowered no bid" : $"lowered the bids of {Few(names)}";
    }

    private IEnumerable<string> Commitments(MarketResult before, MarketResult after) =>
        from r in Enumerable.Range(0, resources.Length)
        where after.IsOnAt(r, minute) != before.IsOnAt(r, minute)
        let outage = after.Case.Resources[r].Commitment![after.Case.IntervalAt(minute)] == Commitment.Outage
        group resources[r].Name by after.IsOnAt(r, minute) ? "committed" : outage ? "lost to an outage:" : "left off" into units
        select $"{units.Key} {Few(units)}";

    private string Moves(string what, Func<int, double> changeMw)
    {
        var moves = resources.Select((resource, r) => (resource.Name, Mw: changeMw(r))).Where(move => Math.Abs(move.Mw) >= SmallestChangeMw).OrderByDescending(move => Math.Abs(move.Mw)).ToList();
        return moves.Count == 0 ? $"{what}: no change"
            : Invariant($"{what}: {moves.Sum(move => move.Mw):+0.0;-0.0;0} MW ({Few(moves.Select(move => Invariant($"{move.Name} {move.Mw:+0.0;-0.0}")))})");
    }

    private static string Few(IEnumerable<string> items)
    {
        var all = items.ToList();
        return string.Join(", ", all.Take(MostNamed)) + (all.Count > MostNamed ? Invariant($" and {all.Count - MostNamed} more") : "");
    }
}
