namespace MarketSim.Reports.Studies;

/// <summary>
/// What it really costs to run each resource, as far as a scenario tells: its commitment costs, and a reference run's day-ahead
/// energy bids capped at its default energy bid. Storage, load and virtual bids have none.
/// </summary>
internal sealed class TrueCosts(IMessages reference)
{
    private readonly Resource[] resources = reference.Get<RunStarted>().Scenario.System.Resources;
    private readonly BidSet? bids = DayAheadBids(reference);

    /// <summary>By resource of a run, over its meters or, without them, its IFM schedules. An export's bid is its value, and counts negative.</summary>
    public double[] Of(IMessages run)
    {
        var scenario = run.Get<RunStarted>().Scenario;
        var (own, costs) = (scenario.System.Resources, new double[scenario.System.Resources.Length]);
        var ownBids = DayAheadBids(run);
        var known = Array.ConvertAll(own, resource => Array.FindIndex(resources, other => other.Name == resource.Name));
        foreach (var slot in Period.Range(0, scenario.Calendar.Minutes / 5, 5))
        {
            var meters = run.Find<Metered>(slot.Start / 5)?.Meters;
            if (run.ResultAt(meters is null ? Market.Ifm : Market.Rtd, scenario.Calendar, slot.Start) is not { } market)
                continue;

            var t = market.Case.IntervalAt(slot.Start);
            foreach (var (r, unit) in own.Index().Where(pair => pair.Item is { IsVirtual: false, Type: not (ResourceType.Load or ResourceType.Storage) }))
            {
                var (schedule, initial) = (market.Schedules[r], market.Case.Resources[r].Initial);
                var (mw, on) = (Math.Abs(meters?.Mw[r] ?? schedule.Mw[t]), meters?.On[r] ?? schedule.IsOn(t));
                var bid = known[r] >= 0 && bids?.Covers(slot.Start) == true ? bids.At(known[r], slot.Start) : ownBids?.At(r, slot.Start);
                var offer = bid?.Has(Product.Energy) == true ? bid : market.OfferAt(r, slot.Start);
                var energy = offer[Product.Energy].Sum(step => Math.Min(step.Price ?? unit.DefaultEnergyBid ?? 0, unit.DefaultEnergyBid ?? double.MaxValue) * step.MwBetween(unit.PminMw, mw));
                var (stage, stageBefore) = (schedule.Configuration?[t] ?? -1, t > 0 ? schedule.Configuration?[t - 1] : initial.Configuration);
                costs[r] += slot.Hours * ((unit.IsDemand ? -energy : energy) + (!on ? 0 : stage >= 0 ? unit.Configurations[stage].MinLoadCostPerHour : unit.MinLoadCostPerHour));
                if (slot.Start != market.Case.Periods[t].Start)
                    continue;
                costs[r] += Array.Find(unit.Transitions, move => move.From == stageBefore && move.To == stage).Cost
                    + (meters is not null ? meters.StartupCost[r] ?? 0 : Starts(market, r, t) ? unit.StartupCostAfter(0) : 0);
            }
        }
        return costs;
    }

    public static bool Starts(MarketResult market, int r, int t) => market.Schedules[r].IsOn(t) && !(t > 0 ? market.Schedules[r].IsOn(t - 1) : market.Case.Resources[r].Initial.On ?? true);

    /// <summary>A single auction keeps its bids only in its case.</summary>
    private static BidSet? DayAheadBids(IMessages run) => run.Find<BidsSubmitted>()?.Bids.DayAhead
        ?? (run.Find<DayAheadCleared>()?.Result.Case is { } auction ? new(auction.Periods, Array.ConvertAll(auction.Resources, resource => resource.Offers)) : null);
}
