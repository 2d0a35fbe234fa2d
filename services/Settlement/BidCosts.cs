using MarketSim.Services.Settlement.Charges;

namespace MarketSim.Services.Settlement;

/// <summary>
/// A generator's bid costs and market revenue over a day, by market and part, on its mitigated bids. What it scheduled for
/// itself, and what it could not deliver, is left out of both sides.
/// </summary>
internal sealed class BidCosts
{
    /// <summary>A unit this close to its dispatch has followed it.</summary>
    public const double ToleranceMw = 1e-3;

    private readonly SettledDay day;
    private readonly Participant who;
    private readonly Resource unit;
    private readonly int r;
    private readonly SortedDictionary<(RecoveryMarket Market, CostPart Part), double> dollars = [];

    /// <param name="otherLines">Its lines for flexible ramp and exceptional dispatch, which count as revenue.</param>
    public BidCosts(SettledDay day, Participant who, IEnumerable<StatementLine> otherLines)
    {
        (this.day, this.who, unit, r) = (day, who, who.Resource, who.Index);
        foreach (var line in otherLines)
            Add(line.Period?.Minutes == 60 ? RecoveryMarket.Ifm : RecoveryMarket.RealTime, CostPart.Revenue, (double)line.Amount);
        var slots = SettledDay.Split(day.Span, 5);
        foreach (var slot in slots)
        {
            AddEnergy(slot);
            AddCapacity(slot);
            AddTransitions(slot);
            if (day.Meters(slot).StartupCost[r] is { } cost)
                AddStart(cost, [.. slots.SkipWhile(other => other != slot).TakeWhile(other => day.Meters(other).On[r])]);
        }
    }

    /// <summary>Costs are positive and revenue is negative, so that a market's entries sum to its shortfall.</summary>
    public IEnumerable<RecoveryEntry> Entries =>
        dollars.Select(entry => new RecoveryEntry(r, entry.Key.Market, entry.Key.Part, Money.Cents((decimal)entry.Value))).Where(entry => entry.Amount != 0);

    private void AddEnergy(Period slot)
    {
        var deliverableMw = DeliverableMw(slot);
        var (dayAhead, realTime) = (day.Ifm.OfferAt(r, slot.Start), day.Rtd(slot).OfferAt(r, slot.Start));
        var (ifmMw, fmmMw, rtdMw) = (Math.Min(day.DayAheadMw(who, slot), deliverableMw), Math.Min(day.FmmMw(who, slot), deliverableMw), Math.Min(day.RtdMw(who, slot), deliverableMw));
        if (deliverableMw < unit.PminMw || (deliverableMw == 0 && unit.NeedsCommitment))
            return;

        var ifmCost = day.Ifm.IsOnAt(r, slot.Start) && !IsSelfCommitted(dayAhead) ? MinLoadCost(day.Ifm, slot) : 0;
        Add(RecoveryMarket.Ifm, CostPart.MinimumLoad, ifmCost);
        Add(RecoveryMarket.Ifm, CostPart.Energy, Cost(dayAhead, 0, ifmMw));
        Add(RecoveryMarket.Ifm, CostPart.Revenue, -Above(dayAhead, ifmMw) * day.DayAheadPrice(who.Location, slot).Lmp * slot.Hours);

        // Later markets bear the change from what the IFM had it doing, in another configuration or not running at all.
        var runningCost = day.Meters(slot).On[r] ? MinLoadCost(day.Rtd(slot), slot) : 0;
        if (!day.Ifm.IsOnAt(r, slot.Start))
            Add(day.Ruc.IsOnAt(r, slot.Start) ? RecoveryMarket.Ruc : RecoveryMarket.RealTime, CostPart.MinimumLoad, IsSelfCommitted(realTime) ? 0 : runningCost);
        else if (day.Meters(slot).On[r] || !IsSelfCommitted(dayAhead))
            Add(RecoveryMarket.RealTime, CostPart.MinimumLoad, runningCost - MinLoadCost(day.Ifm, slot));
        Add(RecoveryMarket.RealTime, CostPart.Energy, Cost(realTime, ifmMw, rtdMw));
        Add(RecoveryMarket.RealTime, CostPart.Revenue, -slot.Hours * (
            (Above(realTime, fmmMw) - Above(realTime, ifmMw)) * day.FmmPrice(who.Location, slot).Lmp
            + (Above(realTime, rtdMw) - Above(realTime, fmmMw)) * day.RtdPrice(who.Location, slot).Lmp));

        double Cost(Offer offer, double fromMw, double toMw) =>
            offer.CostPerHour(Product.Energy, Math.Max(unit.PminMw, fromMw), Math.Max(unit.PminMw, toMw)) * slot.Hours;
    }

    private void AddCapacity(Period slot)
    {
        foreach (var product in Products.Reserves)
        {
            var (awardMw, incrementMw) = (day.Ifm.AwardAt(r, product, slot.Start), Reserves.IncrementMw(day, who, product, slot));
            if (awardMw > 0)
                AddAward(RecoveryMarket.Ifm, day.Ifm, product, Math.Min(awardMw, day.Ifm.OfferAt(r, slot.Start).SelfScheduledMw(product)), awardMw);
            if (incrementMw > 0)
                AddAward(RecoveryMarket.RealTime, day.Fmm(slot), product, awardMw, awardMw + incrementMw);
        }
        foreach (var product in (Product[])[Product.FlexUp, Product.FlexDown])
            Add(RecoveryMarket.Ifm, CostPart.Reserves, day.Ifm.OfferAt(r, slot.Start).CostPerHour(product, 0, day.Ifm.AwardAt(r, product, slot.Start)) * slot.Hours);
        if (RucAwards.AwardMw(day, who, slot) is > 0 and var rucMw)
        {
            Add(RecoveryMarket.Ruc, CostPart.RucCapacity, RucAwards.BidCost(day, who, slot) * slot.Hours);
            Add(RecoveryMarket.Ruc, CostPart.Revenue, -rucMw * RucAwards.Price(day, who, slot) * slot.Hours);
        }

        void AddAward(RecoveryMarket account, MarketResult market, Product product, double fromMw, double toMw)
        {
            var hours = slot.Hours * (1 - Reserves.UndeliveredShare(day, who, product, slot));
            Add(account, CostPart.Reserves, market.OfferAt(r, slot.Start).CostPerHour(product, fromMw, toMw) * hours);
            Add(account, CostPart.Revenue, -(toMw - fromMw) * day.CapacityPrice(market, who, product, slot) * hours);
        }
    }

    /// <summary>The IFM bears the transitions that it planned, and real time the difference from those that were made.</summary>
    private void AddTransitions(Period slot)
    {
        if (unit.Configurations.Length == 0 || !day.Meters(slot).On[r])
            return;
        var planned = slot.Start % 60 == 0 && !IsSelfCommitted(day.Ifm.OfferAt(r, slot.Start)) ? Cost(day.Ifm) : 0;
        Add(RecoveryMarket.Ifm, CostPart.Transition, planned);
        Add(RecoveryMarket.RealTime, CostPart.Transition, (IsSelfCommitted(day.Rtd(slot).OfferAt(r, slot.Start)) ? 0 : Cost(day.Rtd(slot))) - planned);

        double Cost(MarketResult market)
        {
            var (stages, t) = (market.Schedules[r].Configuration!, market.Case.IntervalAt(slot.Start));
            var before = t > 0 ? stages[t - 1] : market.Case.Resources[r].Initial.Configuration;
            return Array.Find(unit.Transitions, move => move.From == before && move.To == stages[t]).Cost;
        }
    }

    private double MinLoadCost(MarketResult market, Period slot) => slot.Hours
        * (market.Schedules[r].Configuration?[market.Case.IntervalAt(slot.Start)] is >= 0 and var stage ? unit.Configurations[stage].MinLoadCostPerHour : unit.MinLoadCostPerHour);

    /// <summary>
    /// Only a metered start is paid, so one that spans midnight is paid once. It belongs to the first market that planned a
    /// start within the spell of running that follows it.
    /// </summary>
    private void AddStart(double cost, Period[] spell)
    {
        var (account, market, at) = PlannedStart(day.Ifm) is { } ifm ? (RecoveryMarket.Ifm, day.Ifm, ifm)
            : PlannedStart(day.Ruc) is { } ruc ? (RecoveryMarket.Ruc, day.Ifm, ruc)
            : (RecoveryMarket.RealTime, day.Rtd(spell[0]), spell[0].Start);
        if (!IsSelfCommitted(market.OfferAt(r, at)))
            Add(account, CostPart.Startup, cost);

        int? PlannedStart(MarketResult plan) => (
            from slot in spell
            let t = plan.Case.IntervalAt(slot.Start)
            where plan.Schedules[r].IsOn(t) && !(t > 0 ? plan.Schedules[r].IsOn(t - 1) : plan.Case.Resources[r].Initial.On ?? true)
            where plan.Case.Periods[t].Start >= spell[0].Start || !RanEarlierIn(plan.Case.Periods[t])
            select (int?)slot.Start).FirstOrDefault();

        bool RanEarlierIn(Period hour) => SettledDay.Split(hour, 5).Any(slot => slot.Start < spell[0].Start && day.Meters(slot).On[r]);
    }

    /// <summary>What an outage or derate left of the unit or, if it fell short of its dispatch, what it gave.</summary>
    private double DeliverableMw(Period slot)
    {
        var (meters, terms) = (day.Meters(slot), day.Rtd(slot).Case.Resources[r]);
        var givenMw = meters.Mw[r] - meters.RegulationMw[r];
        return givenMw < day.RtdMw(who, slot) - ToleranceMw ? givenMw
            : terms.Commitment?[0] == Commitment.Outage ? 0
            : double.IsFinite(unit.PmaxMw) ? terms.Capacity(0) : double.PositiveInfinity;
    }

    private bool IsSelfCommitted(Offer offer) => unit.MustRun || offer.IsSelfScheduled();

    /// <summary>The part of an output that lies above what the unit scheduled for itself.</summary>
    private double Above(Offer offer, double mw) =>
        !IsSelfCommitted(offer) ? mw : Math.Max(0, mw - Math.Max(offer.SelfScheduledMw(Product.Energy), unit.PminMw));

    private void Add(RecoveryMarket market, CostPart part, double amount)
    {
        // Another area's base schedules are its own affair.
        if (amount != 0 && (who.IsHome || market == RecoveryMarket.RealTime))
            dollars[(market, part)] = dollars.GetValueOrDefault((market, part)) + amount;
    }
}
