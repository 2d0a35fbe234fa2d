namespace MarketSim.Clearing.Cases;

/// <summary>Exceptional dispatch, and blocked dispatch, as limits on a resource in real time.</summary>
internal static class OperatorLimits
{
    /// <param name="heldMw">In RTD, the last dispatch, at which a blocked resource stays.</param>
    public static ResourceCase Apply(CaseBuilder builder, int r, ResourceCase wanted, double? heldMw = null)
    {
        var instructions = builder.Events.On(r)
            .Where(e => (e.Kind is EventKind.ExceptionalDispatch or EventKind.ExceptionalDispatchMax || (e.Kind == EventKind.BlockDispatch && heldMw is not null)) && builder.Periods.Any(e.Overlaps))
            .ToList();
        return instructions.Count == 0 ? wanted : wanted with
        {
            InstructedMinMw = builder.ByInterval(period => Levels(period, except: EventKind.ExceptionalDispatchMax).DefaultIfEmpty(double.NegativeInfinity).Max()),
            InstructedMaxMw = builder.ByInterval(period => Levels(period, except: EventKind.ExceptionalDispatch).DefaultIfEmpty(double.PositiveInfinity).Min()),
        };

        IEnumerable<double> Levels(Period period, EventKind except) =>
            instructions.Where(e => e.Kind != except && e.Overlaps(period)).Select(e => e.Kind == EventKind.BlockDispatch ? heldMw!.Value : e.Value);
    }

    /// <summary>Whether an instruction commits a unit, given its notice, or keeps it off. Null when none does either.</summary>
    public static Commitment? Wish(KnownEvents events, int r, Resource unit, Period period)
    {
        foreach (var e in events.On(r).Where(e => e.Overlaps(period)))
        {
            if (e.Kind == EventKind.ExceptionalDispatchMax && e.Value < Math.Max(unit.PminMw, 1e-9))
                return Commitment.Off;
            if (e.Kind == EventKind.ExceptionalDispatch && period.Start >= e.KnownAt + unit.StartMinutes)
                return Commitment.On;
        }
        return null;
    }
}
