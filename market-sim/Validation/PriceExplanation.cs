using MarketSim.Validation.Checks;
using static System.FormattableString;

namespace MarketSim.Validation;

/// <summary>Why a price is what it is, in a few plain lines.</summary>
internal sealed class PriceExplanation(Scenario scenario, MarketResult result, int minute)
{
    private const int MostListed = 5;

    private readonly AuditedRun run = new(scenario, result);
    private readonly int t = result.Case.IntervalAt(minute);

    private IntervalResult Interval => result.Intervals[t];

    public IEnumerable<string> At(int location)
    {
        var (place, price, period) = (scenario.System.Locations[location], Interval.PriceAt(location), result.Case.Periods[t]);
        yield return Invariant($"{result.Market.Name().ToUpperInvariant()} {scenario.Calendar.TimeAt(period.Start):yyyy-MM-dd HH:mm}-{scenario.Calendar.TimeAt(period.End):HH:mm} at {place.Name}: {Dollars(price.Lmp)}/MWh")
            + $" = energy {Dollars(price.Energy)} + congestion {Dollars(price.Congestion)} + losses {Dollars(price.Loss)}";
        if (result.Disruption is { } disruption)
            yield return $"This run was disrupted, and fell back on the {disruption.Fallback.Name().Replace('_', ' ')}.";

        if (scenario.PublishedPrice(result, t, location).Lmp is var corrected && corrected != price.Lmp)
            yield return $"The operator later corrected it to {Dollars(corrected)}.";

        foreach (var line in Outages().Concat(Actions()).Concat(Marginality.Penalties(run, t)).Concat(Margins(location)).Concat(Congestion(place)).Concat(Shortages()))
            yield return line;
        if (Interval.LossFactors is { } factors)
            yield return Invariant($"A MW injected here changes losses by {place.Mean(factors):+0.00%;-0.00%}, which {(price.Loss >= 0 ? "adds" : "takes off")} {Dollars(Math.Abs(price.Loss))}.");
    }

    private static string Dollars(double amount) => Invariant($"{(amount <= -0.005 ? "-" : "")}${Math.Abs(amount):N2}");

    /// <summary>Plant that was lost in the last hour or so, which is the usual story behind a spike.</summary>
    private IEnumerable<string> Outages() =>
        from e in scenario.Events
        where e is { Kind: EventKind.Outage, SubjectType: SubjectType.Resource or SubjectType.Branch } && e.KnownAt <= result.Case.RunAt && e.Overlaps(result.Case.Periods[t]) && e.Start > minute - 90
        let name = e.SubjectType == SubjectType.Branch ? scenario.System.Branches[e.Subject].Name : scenario.System.Resources[e.Subject].Name
        select Invariant($"{name} has been out since {scenario.Calendar.TimeAt(e.Start):HH:mm}.");

    private IEnumerable<string> Actions()
    {
        var system = scenario.System;
        if (result.Case.ReservesReleased)
            yield return "Spin and non-spin are released, and dispatched at their energy bids.";
        foreach (var e in scenario.Events.Concat(result.Case.NetworkEvents).Distinct().Where(e => e.Overlaps(result.Case.Periods[t]) && e.KnownAt <= result.Case.RunAt && e.IsSeen(result.Case.IsRealTime)))
        {
            var reason = e.Reason.Length > 0 ? $" ({e.Reason})" : "";
            var line = e.Kind switch
            {
                EventKind.LimitAdjustment => Invariant($"The operator holds {(e.SubjectType == SubjectType.Branch ? system.Branches[e.Subject].Name : system.Flowgates[e.Subject].Name)} to {e.Value}% of its limit"),
                EventKind.LoadBias when e.Subject == (int)result.Market => Invariant($"The operator has biased the load forecast by {e.Value:+0.#;-0.#} MW"),
                EventKind.ExceptionalDispatch or EventKind.ExceptionalDispatchMax when result.Case.IsRealTime =>
                    Invariant($"The operator holds {system.Resources[e.Subject].Name} to at {(e.Kind == EventKind.ExceptionalDispatch ? "least" : "most")} {e.Value} MW"),
                EventKind.ImportsFrozen or EventKind.ExportsFrozen => $"{system.Flowgates[e.Subject].Name} is closed to {(e.Kind == EventKind.ImportsFrozen ? "imports" : "exports")}, because the area failed a sufficiency test",
                _ => null,
            };
            if (line is not null)
                yield return $"{line}{reason}.";
        }
    }

    private List<string> Margins(int location)
    {
        var marginal = Marginality.Energy(run, t).OrderBy(each => Math.Abs(run.Lmp(each.Position.Index, t) - Interval.PriceAt(location).Lmp)).ToList();
        return [.. marginal.Take(MostListed).Select(Describe), .. marginal.Count > MostListed ? [Invariant($"{marginal.Count - MostListed} more resources are marginal.")] : Array.Empty<string>()];
    }

    private string Describe(Marginal marginal)
    {
        var (unit, own) = (marginal.Position, marginal.Position.Energy(t)!);
        var who = Invariant($"{unit.Resource.Name} is marginal at {own.Mw:N1} MW, at {scenario.System.Locations[unit.Resource.Location].Name}");
        if (marginal.Move is not { } move)
        {
            var bid = unit.Terms.Offers[t][Product.Energy].Any(step => Math.Abs(step.Price - own.Price ?? 1) <= AuditedRun.PriceTolerance);
            return $"{who}: {(bid ? $"it bids {Dollars(own.Price)}" : result.Market == Market.Ruc ? "its IFM schedule is more than the forecast needs" : $"its self-schedule gives way at {Dollars(own.Price)}")}.";
        }

        if (move.Changes.Length == 1 && unit.Resource.IsBlockLoaded)
            return $"{who}: it is block-loaded, and the pricing run lets it set the price at its average cost of {Dollars(own.Price)}.";

        // Told as one MW more, whichever way the move was found.
        var sign = Math.Sign(move.Changes.First(change => ReferenceEquals(change.Quantity, own)).Mw);
        var ownBid = sign > 0 ? own.CostUp : own.CostDown;
        var effects = move.Changes.Where(change => !ReferenceEquals(change.Quantity, own))
            .GroupBy(change => (change.Quantity.Product, More: change.Mw * sign > 0), change => (change.Quantity, change.Mw)).Select(group => Effect(unit, group.Key.More, [.. group]));
        return $"{who}: it bids {Dollars(ownBid)}, and its {string.Join(" and ", unit.Moves.Ties(move).DefaultIfEmpty("limit"))} {(own.Price >= ownBid ? "adds" : "takes off")} {Dollars(Math.Abs(own.Price - ownBid))}."
            + $" One more MW now means {string.Join(", and ", effects)}.";
    }

    private string Effect(ResourcePosition unit, bool more, (Quantity Quantity, double Mw)[] changes)
    {
        var (first, mw) = (changes[0].Quantity, changes.Sum(change => Math.Abs(change.Mw)));
        var (price, bid) = (Mean(change => change.Quantity.Price), Mean(change => change.Mw > 0 ? change.Quantity.CostUp : change.Quantity.CostDown));
        if (first.Product is not { } product)
            return $"ending the horizon {(more ? "further from" : "nearer to")} its energy target, at {Dollars(bid)}/MWh";

        var (from, to) = (changes.Min(change => change.Quantity.Interval), changes.Max(change => change.Quantity.Interval));
        var when = from != to ? $" over {run.Time(from)}-{run.Time(to)}" : from == t ? "" : $" at {run.Time(from)}";
        var released = first.Mw < unit.Terms.Held(product, first.Interval) - AuditedRun.MwTolerance;
        return Invariant($"{mw / changes.Length:0.##} MW {(more ? "more" : "less")} {product.Name()}{(first.Resource == unit.Index ? "" : $" injected by {scenario.System.Resources[first.Resource].Name}")}{when}, ")
            + (released ? $"released from an earlier award at {Dollars(price - bid)}" : $"priced at {Dollars(price)} against its bid of {Dollars(bid)}");

        double Mean(Func<(Quantity Quantity, double Mw), double> value) => changes.Sum(change => value(change) * Math.Abs(change.Mw)) / mw;
    }

    private IEnumerable<string> Congestion(Location place) =>
        from limit in Interval.Constraints
        where limit.ShiftFactors.Length > 0 && limit.ShadowPrice > 0
        let factor = limit.Direction * place.Mean(limit.ShiftFactors)
        orderby Math.Abs(factor * limit.ShadowPrice) descending
        select Invariant($"{limit.Name} binds at {limit.LimitMw:N0} MW: shadow price {Dollars(limit.ShadowPrice)} x shift factor {factor:0.000} {(factor <= 0 ? "adds" : "takes off")} {Dollars(Math.Abs(factor * limit.ShadowPrice))}.");

    private IEnumerable<string> Shortages() =>
        from row in Interval.Requirements
        where row.ShortageMw > AuditedRun.MwTolerance
        select Invariant($"{ReservePrices.Name(run, row)} is {row.ShortageMw:N1} MW short, on a step of its demand curve worth {Dollars(row.ShadowPrice)}.");
}
