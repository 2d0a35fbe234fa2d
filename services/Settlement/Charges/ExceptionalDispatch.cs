namespace MarketSim.Services.Settlement.Charges;

/// <summary>
/// 6482 and 6488: energy that the operator instructed out of merit is made up to its bid, beyond the market price that it already
/// earns. 6486: measured demand pays.
/// </summary>
internal static class ExceptionalDispatch
{
    /// <summary>A reason with one of these words is for transmission.</summary>
    private static readonly string[] Transmission = ["transmission", "congestion", "voltage"];

    public static List<(StatementLine Line, ExceptionalVolume Volume)> Lines(SettledDay day) =>
    [
        .. from orders in day.Scenario.Events.Where(e => e.Kind is EventKind.ExceptionalDispatch or EventKind.ExceptionalDispatchMax).GroupBy(e => e.Subject)
           from slot in SettledDay.Split(day.Span, 5)
           let active = orders.Where(e => e.Overlaps(slot) && e.KnownAt <= day.Rtd(slot).Case.RunAt).ToList()
           where active.Count > 0
           select Settle(day, day.Participants[orders.Key], slot, active),
    ];

    public static IEnumerable<StatementLine> Allocate(SettledDay day, IEnumerable<StatementLine> paid) => Allocation.Lines(6486, null, -paid.Total(), Demand.Measured(day, day.Span));

    private static (StatementLine, ExceptionalVolume) Settle(SettledDay day, Participant who, Period slot, List<GridEvent> orders)
    {
        var (up, down) = (orders.Where(e => e.Kind == EventKind.ExceptionalDispatch).MaxBy(e => e.Value), orders.Where(e => e.Kind == EventKind.ExceptionalDispatchMax).MinBy(e => e.Value));
        var (lmp, baseMw, meters) = (day.RtdPrice(who.Location, slot).Lmp, Math.Max(day.DayAheadMw(who, slot), who.Resource.PminMw), day.Meters(slot));
        var givenMw = meters.Mw[who.Index] - meters.RegulationMw[who.Index];

        // Steps above its day-ahead schedule that it gave at a loss, or below it that it gave up at a profit.
        var steps = day.Rtd(slot).OfferAt(who.Index, slot.Start)[Product.Energy].Where(step => step.Price is not null).Select(step => step.Price > lmp
            ? (Mw: up is null ? 0 : step.MwBetween(baseMw, Math.Min(givenMw, up.Value)), Gap: step.Price.Value - lmp)
            : (Mw: down is null || step.Price == lmp ? 0 : step.MwBetween(Math.Max(Math.Max(givenMw, who.Resource.PminMw), down.Value), baseMw), Gap: lmp - step.Price!.Value)).ToList();
        var (mw, reason) = (steps.Sum(step => step.Mw), (givenMw < baseMw ? down ?? up : up ?? down)!.Reason);
        var committedMw = up is not null && who.Resource.NeedsCommitment && meters.On[who.Index] && !day.Ruc.IsOnAt(who.Index, slot.Start) ? who.Resource.PminMw : 0;

        var code = Array.Exists(Transmission, word => reason.Contains(word, StringComparison.OrdinalIgnoreCase)) ? 6488 : 6482;
        var line = Money.Line(code, slot, who, -mw * slot.Hours, mw == 0 ? 0 : steps.Sum(step => step.Mw * step.Gap) / mw)
            .Because("-({0} MW out of merit) for 5 min, at the mean gap between its bid and the RTD price of {1}", mw, lmp);
        return (line, new(who.Index, reason, (mw + committedMw) * slot.Hours));
    }
}
