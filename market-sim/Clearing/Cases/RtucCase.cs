namespace MarketSim.Clearing.Cases;

/// <summary>The 15-minute commitment problem, as the real-time mitigation run, HASP and the FMM pose it.</summary>
internal sealed class RtucCase
{
    /// <summary>How long after an RTUC run starts its instructions go out.</summary>
    private const int PublicationMinutes = 15;

    private readonly Scenario scenario;
    private readonly Timeline timeline;
    private readonly int interval;
    private readonly IMessages inputs;
    private readonly CaseBuilder builder;
    private readonly DayAheadPlan plan;
    private readonly BidSet? openHour;

    private RtucCase(Scenario scenario, Market market, int interval, IMessages inputs, BidSet? openHour)
    {
        (this.scenario, this.interval, this.inputs, this.openHour) = (scenario, interval, inputs, openHour);
        timeline = new(scenario);
        plan = new(scenario, Now, inputs);
        builder = openHour is null
            ? new(scenario, market, timeline.RtucHorizon(interval), timeline.RtucRunAt(interval), ForecastStage.Fmm)
            : new(scenario, market, timeline.RtucHorizon(interval), timeline.HaspRunAt(openHour.Periods[0].Hour), ForecastStage.Hasp);
    }

    private int Now => interval * 15;

    /// <summary>What the FMM run of a 15-minute interval reads.</summary>
    public static IEnumerable<MessageKey> FmmInputs(Scenario scenario, int interval) =>
        Inputs(scenario, interval, new Timeline(scenario).RtucHorizon(interval)[^1].Hour);

    /// <summary>What HASP and its mitigation run read, besides the hour's bids.</summary>
    public static IEnumerable<MessageKey> HourAheadInputs(Scenario scenario, int hour) => Inputs(scenario, Timeline.HaspFirstInterval(hour), hour - 1);

    /// <summary>One interval binds. Interties are fixed as HASP scheduled them.</summary>
    public static ClearingCase Fmm(Scenario scenario, int interval, IMessages inputs)
    {
        var rtuc = new RtucCase(scenario, Market.Fmm, interval, inputs, null);
        return rtuc.builder.Case(rtuc.Resource, 0, 1, buysReserves: true);
    }

    /// <summary>The last four intervals, the hour of <paramref name="bids"/>, bind. Interties are free in that hour, but flat.</summary>
    public static ClearingCase HourAhead(Scenario scenario, Market market, BidSet bids, IMessages inputs)
    {
        var rtuc = new RtucCase(scenario, market, Timeline.HaspFirstInterval(bids.Periods[0].Hour), inputs, bids);
        return rtuc.builder.Case(rtuc.Resource, rtuc.builder.Periods.Length - 4, 4, buysReserves: true);
    }

    private static IEnumerable<MessageKey> Inputs(Scenario scenario, int interval, int lastScheduledHour)
    {
        var meter = Timeline.LastMeterBy(new Timeline(scenario).RtucRunAt(interval));
        return
        [
            .. DayAheadPlan.Inputs(scenario, interval * 15),
            .. MessageKey.Range<RealTimeBidsMitigated>(interval / 4, lastScheduledHour),
            .. MessageKey.Range<IntertiesScheduled>(interval / 4, lastScheduledHour),
            .. MessageKey.Range<Metered>(meter, meter),
            .. MessageKey.Range<FifteenMinuteCleared>(Math.Min(interval - 1, (meter + 1) / 3), interval - 1),
        ];
    }

    private ResourceCase Resource(int r, Resource resource)
    {
        if (resource.Type == ResourceType.Load)
            return builder.ForecastLoad(r, plan.Ifm);
        if (resource.IsVirtual)
            return builder.Fixed(r, _ => 0);

        var wanted = new ResourceCase
        {
            Initial = State(r, resource),
            Offers = builder.ByInterval(period => Offer(r, resource, period)),
            HeldMw = builder.Held((product, period) => plan.Ifm(period.Start).AwardAt(r, product, period.Start)),
            Target = resource.Storage is null ? null : plan.Target(r, builder.Periods[^1].End),
        };
        return resource.IsIntertie ? Intertie(r, wanted) : builder.Offered(r, resource.NeedsCommitment ? WithCommitment(r, resource, wanted) : wanted);
    }

    /// <summary>A day-ahead schedule with no real-time bid behind it is self-scheduled.</summary>
    private Offer Offer(int r, Resource resource, Period period)
    {
        var bids = IsOpen(period) ? openHour! : inputs.Get<RealTimeBidsMitigated>(period.Hour).Outcome.Bids;
        var offer = bids.At(r, period.Start);
        var scheduledMw = plan.Ifm(period.Start).MwAt(r, period.Start);
        return offer.Has(Product.Energy) || scheduledMw == 0 || resource.Type == ResourceType.Variable ? offer
            : offer.With(Product.Energy, Contracts.Offer.SelfSchedule(resource.IsDemand ? -scheduledMw : scheduledMw)[Product.Energy]);
    }

    private bool IsOpen(Period period) => openHour?.Covers(period.Start) == true;

    private ResourceCase Intertie(int r, ResourceCase wanted)
    {
        var offered = builder.Offered(r, wanted);
        var scheduled = builder.Fixed(r, period => IsOpen(period) ? 0 : inputs.Get<IntertiesScheduled>(period.Hour).Result.MwAt(r, period.Start));
        var open = builder.ByInterval(IsOpen);
        return offered with
        {
            MinMw = [.. open.Select((free, t) => (free ? offered : scheduled).MinMw[t])],
            MaxMw = [.. open.Select((free, t) => (free ? offered : scheduled).MaxMw[t])],
            CapacityMw = [.. open.Select((free, t) => Math.Max(offered.Capacity(t), scheduled.MaxMw[t]))],
            SameAsPrevious = openHour is null ? null : [.. open.Select((free, t) => free && t > 0 && open[t - 1])],
        };
    }

    /// <summary>Day-ahead commitments bind. Outside them a fast unit is free, given its notice, and a slow one is off.</summary>
    private ResourceCase WithCommitment(int r, Resource unit, ResourceCase wanted)
    {
        var (periods, state) = (builder.Periods, wanted.Initial);
        var fast = unit.StartMinutes <= scenario.Rules.FastStartMin;
        var wishes = periods.Select((period, t) => DayAheadCase.Wish(unit, wanted.Offers[t]) switch
        {
            _ when plan.IsOn(r, period.Start) || period.Start == state.StartsAt => Commitment.On,
            Commitment.Free when !fast || (state.On != true && period.Start < EarliestStart(unit, interval)) => Commitment.Off,
            var wish => wish,
        }).ToArray();

        var end = periods[^1].End;
        var nextStart = wishes[^1] == Commitment.On ? null : plan.Next(r, on: true, end);
        var lastBound = Array.FindLastIndex(wishes, wish => wish != Commitment.Free);
        return wanted with
        {
            Commitment = wishes,
            NoStopFrom = nextStart - unit.MinDownMinutes + 1e-6 is { } from ? Math.Max(from, lastBound < 0 ? Now : periods[lastBound].End) : null,
            StopsAt = !fast && wishes[^1] == Commitment.On && !unit.MustRun && !wanted.Offers[^1].IsSelfScheduled() ? plan.Next(r, on: false, end) : null,
        };
    }

    private double EarliestStart(Resource unit, int run) => timeline.RtucRunAt(run) + PublicationMinutes + unit.StartMinutes;

    private UnitState State(int r, Resource resource)
    {
        if (interval == 0)
            return builder.Events.Correct(r, resource.Initial, Now);

        var previous = inputs.Get<FifteenMinuteCleared>(interval - 1).Result;
        var meters = inputs.Find<Metered>(Timeline.LastMeterBy(timeline.RtucRunAt(interval)))?.Meters;
        var state = Handoff.StateAfter(previous, r, 0);

        // An advisory start is under way once this run would be too late to order it.
        if (state.On == false && Array.IndexOf(previous.Schedules[r].On!, true) is > 0 and var first
            && previous.Case.Periods[first].Start < EarliestStart(resource, interval))
            state = state with { StartsAt = previous.Case.Periods[first].Start };

        state = Handoff.WithMeters(state, resource, r, meters, Now, minute => inputs.Get<FifteenMinuteCleared>(minute / 15).Result.MwAt(r, minute));
        return builder.Events.Correct(r, state, Now);
    }
}
