namespace MarketSim.Clearing.Cases;

/// <summary>
/// Reconciles what a market wants of a generator with what the machine can do. It walks one path through the horizon, at the
/// lowest output that the ramp allows, and fixes nothing that this path breaks. So a case is never infeasible.
/// </summary>
internal static class GeneratorCase
{
    private const double ToleranceMw = 1e-7;

    /// <param name="wanted">Its initial state, offers, wished-for commitment, and any planned stop.</param>
    /// <param name="availableMw">By interval, what outages and derates leave of it.</param>
    public static ResourceCase Reconcile(Resource unit, Period[] periods, ResourceCase wanted, double[] availableMw)
    {
        var minutes = periods[0].Minutes;
        var stopMw = Math.Min(unit.StopLimitMw(minutes), unit.HighestToFallTo(unit.PminMw, minutes));
        var wishes = wanted.Commitment;
        var (commitment, offers) = (wishes?.ToArray(), wanted.Offers.ToArray());
        var (max, capacity, drop) = (new double[periods.Length], new double[periods.Length], new double[periods.Length]);

        var on = wishes is null || (wanted.Initial.On ?? wishes[0] == Commitment.On);
        var minutesInState = wanted.Initial.MinutesInState;
        var lowestMw = on ? Math.Max(unit.PminMw, wanted.Initial.Mw ?? 0) : 0;
        var changed = false;
        for (var t = 0; t < periods.Length; t++)
        {
            capacity[t] = Math.Min(unit.PmaxMw, availableMw[t]);
            if (commitment is not null)
            {
                var outage = capacity[t] <= 0 || capacity[t] < unit.PminMw;
                var tooSoon = minutesInState < (on ? unit.MinUpMinutes : unit.MinDownMinutes) - 1e-6;
                var mustStay = tooSoon || (on && lowestMw > stopMw + ToleranceMw);
                var next = !outage && (mustStay || wishes![t] == Commitment.Free ? on : wishes[t] == Commitment.On);
                if (outage && on)
                    drop[t] = Math.Max(0, lowestMw - stopMw);

                // A wish is overruled where the path cannot follow it. A free interval is fixed only by the initial state.
                if (outage)
                    commitment[t] = Commitment.Outage;
                else if (wishes![t] != Commitment.Free || (mustStay && !changed))
                    commitment[t] = next ? Commitment.On : Commitment.Off;

                changed |= next != on;
                minutesInState = next == on ? minutesInState + minutes : minutes;
                on = next;
            }

            lowestMw = on ? Math.Max(unit.PminMw, unit.FallFrom(lowestMw, minutes)) : 0;
            if (on && lowestMw > capacity[t])
                (drop[t], lowestMw) = (lowestMw - capacity[t], capacity[t]);

            var curve = offers[t][Product.Energy];
            var offeredMw = Math.Max(unit.PminMw, curve.Length > 0 ? curve[^1].ToMw : 0);
            var ceilingMw = wanted.StopsAt is { } stop ? unit.HighestToFallTo(stopMw, stop - periods[t].End) : double.PositiveInfinity;
            var neededMw = Math.Max(lowestMw, Math.Min(wanted.InstructedMinMw?[t] ?? 0, capacity[t]));
            max[t] = Math.Max(Math.Max(unit.PminMw, neededMw), Math.Min(Math.Min(offeredMw, ceilingMw), capacity[t]));

            // Output that is above the bid only because it cannot fall faster, or was instructed, takes the bid's last price.
            if (neededMw > offeredMw)
                offers[t] = offers[t].With(Product.Energy, [.. curve, new(offeredMw, neededMw, (curve.Length > 0 ? curve[^1].Price : null) ?? unit.DefaultEnergyBid ?? 0)]);
            capacity[t] = double.IsFinite(capacity[t]) ? capacity[t] : max[t];
        }

        return wanted with
        {
            Offers = offers,
            Commitment = commitment,
            MinMw = [.. periods.Select(_ => unit.PminMw)],
            MaxMw = max,
            CapacityMw = capacity.SequenceEqual(max) ? null : capacity,
            ForcedDropMw = Array.Exists(drop, mw => mw > 0) ? drop : null,
        };
    }
}
