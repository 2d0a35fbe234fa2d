namespace MarketSim.Clearing.Cases;

/// <summary>The day-ahead auction, as both the mitigation run and the IFM pose it.</summary>
public static class DayAheadCase
{
    /// <summary>An auction over all the hours of <paramref name="bids"/>, from the scenario's initial state.</summary>
    public static ClearingCase Build(Scenario scenario, BidSet bids) =>
        Build(scenario, Market.Ifm, bids, new Timeline(scenario).DayAheadRunAt(0), r => scenario.System.Resources[r].Initial);

    /// <summary>A day's auction starts where the day before is scheduled to end.</summary>
    internal static IEnumerable<MessageKey> Inputs(Scenario scenario, int day) =>
        day == 0 ? [] : scenario.Through == LastMarket.Ifm ? [MessageKey.Of<DayAheadCleared>(day - 1)]
        : [MessageKey.Of<DayAheadCleared>(day - 1), MessageKey.Of<ResidualCommitted>(day - 1)];

    internal static ClearingCase Build(Scenario scenario, Market market, int day, BidSet bids, IMessages inputs)
    {
        var ifm = inputs.Find<DayAheadCleared>(day - 1)?.Result;
        var ruc = inputs.Find<ResidualCommitted>(day - 1)?.Result;
        return Build(scenario, market, bids, new Timeline(scenario).DayAheadRunAt(day), Initial);

        UnitState Initial(int r)
        {
            var resource = scenario.System.Resources[r];
            if (ifm is null)
                return resource.Initial;
            var scheduled = Handoff.StateAfter(ifm, r, ifm.Intervals.Length - 1);
            if (ruc is null || !resource.NeedsCommitment)
                return scheduled;
            var committed = Handoff.StateAfter(ruc, r, ruc.Intervals.Length - 1);
            return committed with { Mw = committed.On == true ? Math.Max(resource.PminMw, scheduled.Mw ?? 0) : Math.Min(committed.Mw ?? 0, scheduled.Mw ?? 0) };
        }
    }

    private static ClearingCase Build(Scenario scenario, Market market, BidSet bids, double runAt, Func<int, UnitState> initial)
    {
        var builder = new CaseBuilder(scenario, market, bids.Periods, runAt, ForecastStage.Da);
        return Designs.Pose(scenario, builder.Case((r, resource) => resource.Type == ResourceType.Load ? Load(builder, r, bids.Offers[r]) : builder.Offered(r, new()
        {
            Initial = builder.Events.Correct(r, initial(r), bids.Periods[0].Start),
            Offers = bids.Offers[r],
            Commitment = resource.NeedsCommitment ? Array.ConvertAll(bids.Offers[r], offer => Wish(resource, offer)) : null,
            SameAsPrevious = Blocks(bids.Offers[r]),
            Target = resource.Storage is { } storage ? new(storage.FinalMwh, scenario.Rules.BidCap) : null,
        }), 0, bids.Periods.Length));
    }

    /// <summary>What a unit's own bid decides about its commitment.</summary>
    internal static Commitment Wish(Resource unit, Offer offer) =>
        !offer.Has(Product.Energy) ? Commitment.Off : unit.MustRun || offer.IsSelfScheduled() ? Commitment.On : Commitment.Free;

    private static bool[]? Blocks(Offer[] offers) =>
        Array.Exists(offers, offer => offer.Block != 0) ? [.. offers.Select((offer, t) => t > 0 && offer.Block != 0 && offer.Block == offers[t - 1].Block)] : null;

    /// <summary>A load with no bid self-schedules its forecast. A negative forecast is a fixed injection.</summary>
    private static ResourceCase Load(CaseBuilder builder, int r, Offer[] offers)
    {
        var forecast = builder.ByInterval(period => builder.ForecastMw(r, period));
        var load = builder.Offered(r, new()
        {
            Offers = [.. offers.Select((offer, t) => offer.Has(Product.Energy) || forecast[t] <= 0 ? offer : Offer.SelfSchedule(forecast[t]))],
            SameAsPrevious = Blocks(offers),
        });
        for (var t = 0; t < offers.Length; t++)
        {
            if (forecast[t] < 0 && !offers[t].Has(Product.Energy))
                load.MinMw[t] = load.MaxMw[t] = -forecast[t];
        }
        return load with { ReferenceMw = [.. forecast.Select((mw, t) => mw != 0 ? mw : -load.MinMw[t])] };
    }
}
