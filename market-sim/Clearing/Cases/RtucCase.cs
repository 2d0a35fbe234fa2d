namespace MarketSim.Clearing.Cases;

/// <summary>The real-time commitment problem, as the mitigation run, HASP, the FMM and the short-term commitment pose it.</summary>
internal sealed class RtucCase
{
    /// <summary>How long after an RTUC run starts its instructions go out.</summary>
    private const int PublicationMinutes = 15;

    private readonly Scenario scenario;
    private readonly Timeline timeline;
    private readonly Market market;
    private readonly int interval;
    private readonly IMessages inputs;
    private readonly CaseBuilder builder;
    private readonly DayAheadPlan plan;
    private readonly RealTimeCommitment commitment;
    private readonly BidSet? openHour;
    private readonly bool sellsFlexibleRamp;

    private RtucCase(Scenario scenario, Market market, int interval, IMessages inputs, BidSet? openHour = null)
    {
        (this.scenario, this.market, this.interval, this.inputs, this.openHour) = (scenario, market, interval, inputs, openHour);
        timeline = new(scenario);
        plan = new(scenario, Now, inputs, inputs.Find<ShortTermCommitted>(Timeline.StucBefore(interval))?.Result);
        builder = market switch
        {
            Market.Fmm => new(scenario, market, timeline.RtucHorizon(interval), timeline.RtucRunAt(interval), ForecastStage.Fmm),
            Market.Stuc => new(scenario, market, timeline.StucHorizon(interval / 4), timeline.RtucRunAt(interval), ForecastStage.Hasp),
            _ => new(scenario, market, timeline.RtucHorizon(interval), timeline.HaspRunAt(openHour!.Periods[0].Hour), ForecastStage.Hasp),
        };

        // Dispatch takes its offers from the FMM's, so they are made if either market needs them.
        sellsFlexibleRamp = market != Market.Stuc && Array.Exists(scenario.Requirements, need =>
            need.Product.IsFlex() && Array.Exists(builder.Periods, period => need.Mw(Market.Fmm, period.Hour) + need.Mw(Market.Rtd, period.Hour) > 0));
        commitment = new(scenario, builder, plan, timeline.RtucRunAt(interval) + PublicationMinutes, market == Market.Stuc);
    }

    private int Now => interval * 15;

    /// <summary>What the FMM run of a 15-minute interval reads. An hour's short-term commitment reads the same as its first FMM run.</summary>
    public static IEnumerable<MessageKey> FmmInputs(Scenario scenario, int interval) =>
        Inputs(scenario, interval, new Timeline(scenario).RtucHorizon(interval)[^1].Hour);

    /// <summary>What HASP and its mitigation run read, besides the hour's bids.</summary>
    public static IEnumerable<MessageKey> HourAheadInputs(Scenario scenario, int hour) => Inputs(scenario, Timeline.HaspFirstInterval(hour), hour - 1);

    /// <summary>One interval binds. Hourly interties are fixed as HASP scheduled them.</summary>
    public static ClearingCase Fmm(Scenario scenario, int interval, IMessages inputs) => new RtucCase(scenario, Market.Fmm, interval, inputs).Build(0, 1);

    /// <summary>The last four intervals, the hour of <paramref name="bids"/>, bind. Hourly interties are free in that hour, but flat.</summary>
    public static ClearingCase HourAhead(Scenario scenario, Market market, BidSet bids, IMessages inputs)
    {
        var rtuc = new RtucCase(scenario, market, Timeline.HaspFirstInterval(bids.Periods[0].Hour), inputs, bids);
        return Sufficiency.Test(scenario, rtuc.Build(rtuc.builder.Periods.Length - 4, 4), rtuc.plan.Ifm(bids.Periods[0].Start));
    }

    /// <summary>Only medium-start units are decided, so the others may be partly on. Null when none has a choice or a plan to carry on.</summary>
    public static ClearingCase? ShortTerm(Scenario scenario, int hour, IMessages inputs)
    {
        var rtuc = new RtucCase(scenario, Market.Stuc, hour * 4, inputs);
        var posed = rtuc.Build(0, 1);
        var matters = false;
        foreach (var (r, wishes) in posed.Resources.Select(resource => resource.Commitment).Index().Where(pair => pair.Item is not null))
        {
            if (rtuc.timeline.IsMediumStart(scenario.System.Resources[r]))
                matters |= posed.Periods.Where((period, t) => wishes![t] is Commitment.Free or Commitment.On && !rtuc.plan.Ruc(period.Start).IsOnAt(r, period.Start)).Any();
            else
                wishes.AsSpan().Replace(Commitment.Free, Commitment.Relaxed);
        }
        return matters ? posed : null;
    }

    private static IEnumerable<MessageKey> Inputs(Scenario scenario, int interval, int lastScheduledHour)
    {
        var timeline = new Timeline(scenario);
        var (meter, shortTerm) = (Timeline.LastMeterBy(timeline.RtucRunAt(interval)), timeline.StucHours > 0 ? Timeline.StucBefore(interval) : -1);
        return
        [
            .. DayAheadPlan.Inputs(scenario, interval * 15),
            .. MessageKey.Range<RealTimeBidsMitigated>(interval / 4, lastScheduledHour),
            .. MessageKey.Range<IntertiesScheduled>(interval / 4, lastScheduledHour),
            .. MessageKey.Range<ShortTermCommitted>(shortTerm, shortTerm),
            .. MessageKey.Range<Metered>(meter, meter),
            .. MessageKey.Range<FifteenMinuteCleared>(Math.Min(interval - 1, (meter + 1) / 3), interval - 1),
        ];
    }

    private ClearingCase Build(int firstBinding, int bindingCount) => Sufficiency.Inherit(
        builder.Case(Resource, firstBinding, bindingCount), builder.Periods.Select(Hasp).OfType<MarketResult>());

    /// <summary>Null for an hour that HASP has yet to schedule.</summary>
    private MarketResult? Hasp(Period period) => inputs.Find<IntertiesScheduled>(period.Hour)?.Result;

    private ResourceCase Resource(int r, Resource resource)
    {
        if (resource.Type == ResourceType.Load)
            return builder.ForecastLoad(r, plan.Ifm);
        if (resource.IsVirtual)
            return builder.Fixed(r, _ => 0);

        var wanted = OperatorLimits.Apply(builder, r, new()
        {
            Initial = State(r, resource),
            Offers = WithFlexibleRamp(resource, builder.ByInterval(period => Offer(r, resource, period))),
            HeldMw = builder.Held((product, period) => plan.Ifm(period.Start).AwardAt(r, product, period.Start)),
            Target = resource.Storage is null ? null : plan.Target(r, builder.Periods[^1].End),
        });
        return resource.IsIntertie ? Intertie(r, resource, wanted) : builder.Offered(r, resource.NeedsCommitment ? commitment.Apply(r, resource, wanted) : wanted, plan);
    }

    /// <summary>A day-ahead schedule with no real-time bid behind it is self-scheduled. Beyond the hours that have closed, day-ahead bids stand in.</summary>
    private Offer Offer(int r, Resource resource, Period period)
    {
        var (ifm, bids) = (plan.Ifm(period.Start), IsOpen(period) ? openHour : inputs.Find<RealTimeBidsMitigated>(period.Hour)?.Outcome.Bids);
        var offer = bids?.At(r, period.Start)
            ?? (resource.Type != ResourceType.Variable && ifm.OfferAt(r, period.Start) is var dayAhead && dayAhead.Has(Product.Energy) ? dayAhead
                : inputs.Get<RealTimeBidsMitigated>(Now / 60).Outcome.Bids.At(r, Now));
        var scheduledMw = ifm.MwAt(r, period.Start);
        return offer.Has(Product.Energy) || scheduledMw == 0 || resource.Type == ResourceType.Variable || !ifm.IsOnAt(r, period.Start) ? offer
            : offer.With(Product.Energy, Contracts.Offer.SelfSchedule(resource.IsDemand ? -scheduledMw : scheduledMw)[Product.Energy]);
    }

    /// <summary>In real time flexible ramp takes no bid. All plant offers its priced range, and is paid only what it gives up in energy.</summary>
    private Offer[] WithFlexibleRamp(Resource resource, Offer[] offers)
    {
        if (!resource.IsPlant || !sellsFlexibleRamp)
            return offers;
        var made = new Dictionary<Offer, Offer>(ReferenceEqualityComparer.Instance);
        return Array.ConvertAll(offers, offer => made.TryGetValue(offer, out var known) ? known : made[offer] =
            offer[Product.Energy].Where(step => step.Price is not null).Sum(step => step.MwBetween(resource.PminMw, resource.PmaxMw)) is > 0 and var mw
                ? offer.With(Product.FlexUp, [new(0, mw, 0)]).With(Product.FlexDown, [new(0, mw, 0)])
                : offer);
    }

    private bool IsOpen(Period period) => openHour?.Covers(period.Start) == true;

    private ResourceCase Intertie(int r, Resource resource, ResourceCase wanted)
    {
        var offered = builder.Offered(r, wanted);
        var scheduled = builder.Fixed(r, period => ((IsBlocked(period) ? null : Hasp(period)) ?? plan.Ifm(period.Start)).MwAt(r, period.Start));
        var open = builder.ByInterval(period => !IsBlocked(period) && (IsOpen(period) || (resource.QuarterHourly && market != Market.Stuc)));
        return offered with
        {
            MinMw = [.. open.Select((free, t) => (free ? offered : scheduled).MinMw[t])],
            MaxMw = [.. open.Select((free, t) => (free ? offered : scheduled).MaxMw[t])],
            CapacityMw = [.. open.Select((free, t) => Math.Max(offered.Capacity(t), scheduled.MaxMw[t]))],
            SameAsPrevious = openHour is null || resource.QuarterHourly ? null : [.. open.Select((free, t) => free && t > 0 && open[t - 1])],
        };

        // A block holds for the whole of any hour that it touches, and for both legs of a wheel.
        bool IsBlocked(Period period) => builder.Events.Has(r, EventKind.BlockIntertie, new(period.Hour * 60, 60))
            || (resource.WheelsWith is { } other && builder.Events.Has(other, EventKind.BlockIntertie, new(period.Hour * 60, 60)));
    }

    private UnitState State(int r, Resource resource)
    {
        if (interval == 0)
            return builder.Events.Correct(r, resource.Initial, Now);

        var previous = inputs.Get<FifteenMinuteCleared>(interval - 1).Result;
        var meters = inputs.Find<Metered>(Timeline.LastMeterBy(timeline.RtucRunAt(interval)))?.Meters;
        var state = Handoff.StateAfter(previous, r, 0);

        // An advisory start is under way once this run would be too late to order it.
        if (market != Market.Stuc && state.On == false && Array.IndexOf(previous.Schedules[r].On!, true) is > 0 and var first
            && previous.Case.Periods[first].Start < timeline.RtucRunAt(interval) + PublicationMinutes + resource.StartMinutes)
            state = state with { StartsAt = previous.Case.Periods[first].Start };

        state = Handoff.WithMeters(state, resource, r, meters, builder.Today, minute => inputs.Get<FifteenMinuteCleared>(minute / 15).Result.MwAt(r, minute));
        return builder.Events.Correct(r, state, Now);
    }
}
