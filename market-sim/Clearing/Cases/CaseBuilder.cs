namespace MarketSim.Clearing.Cases;

/// <summary>The parts of a case that every market builds alike: limits from bids, forecasts and known events.</summary>
internal sealed class CaseBuilder(Scenario scenario, Market market, Period[] periods, double runAt, ForecastStage stage)
{
    public KnownEvents Events { get; } = new(scenario, runAt, inRealTime: market is not (Market.Mpm or Market.Ifm or Market.Ruc));

    /// <summary>The trading day up to the first interval.</summary>
    public Period Today { get; } = Elapsed(scenario.Calendar, periods[0].Start);

    public Period[] Periods => periods;

    public T[] ByInterval<T>(Func<Period, T> value) => Array.ConvertAll(periods, period => value(period));

    public ClearingCase Case(Func<int, Resource, ResourceCase> resource, int firstBinding, int bindingCount) =>
        new(market, periods, [.. scenario.System.Resources.Select((unit, r) => resource(r, unit))])
        {
            FirstBinding = firstBinding,
            BindingCount = bindingCount,
            RunAt = runAt,
            IsHard = scenario.Rules.HardConstraints && market is Market.Mpm or Market.Ifm,
            FailingSolvers = (int)scenario.Events
                .Where(e => e.Kind == EventKind.SolverFailure && e.Subject == (int)market && periods.Skip(firstBinding).Take(bindingCount).Any(e.Overlaps))
                .Select(e => e.Value).DefaultIfEmpty().Max(),
            NetworkEvents = Events.OnNetwork(periods),
            Requirements = Requirements,
            OnlineCapacity = market == Market.Rtd ? [] : [.. scenario.OnlineCapacity.Select(Needed)],
        };

    /// <summary>RUC only holds earlier awards, dispatch buys only flexible ramp, and the short-term commitment leaves that to the FMM.</summary>
    public RequirementCase[] Requirements => field ??=
    [
        .. scenario.Requirements.Where(need => market switch { Market.Ruc => false, Market.Rtd => need.Product.IsFlex(), Market.Stuc => !need.Product.IsFlex(), _ => true })
            .Select(Needed).Where(need => Array.Exists(need.Mw, mw => mw > 0)),
    ];

    /// <summary>A resource that is dispatched on its offers, within what it has available.</summary>
    /// <param name="plan">In real time, the day-ahead results, for which a daily limit has to leave room.</param>
    public ResourceCase Offered(int r, ResourceCase wanted, DayAheadPlan? plan = null) =>
        AwardsHeld.ThatFit(WithLimits(r, RemainingBudgets.For(scenario, r, periods, AwardsHeld.WithSelfProvision(scenario.System, r, Requirements, wanted), plan)));

    /// <summary>A schedule that this market cannot change, less what an outage takes from it.</summary>
    public ResourceCase Fixed(int r, Func<Period, double> injectionMw)
    {
        var mw = ByInterval(period => Math.Clamp(injectionMw(period), -Events.LimitMw(r, period), Events.LimitMw(r, period)) + 0.0);
        var resource = scenario.System.Resources[r];
        return new()
        {
            Offers = ByInterval(_ => Offer.None),
            MinMw = mw,
            MaxMw = mw,
            CapacityMw = resource.IsDemand || resource.IsVirtual ? null : Capacity(ByInterval(period => AvailableMw(r, period)), mw),
        };
    }

    /// <summary>A load that takes its forecast or, if it has none, what an earlier market scheduled for it.</summary>
    public ResourceCase ForecastLoad(int r, Func<int, MarketResult> earlierAt)
    {
        var load = Fixed(r, period => scenario.ForecastMw(r, stage, period) is { } mw
            ? Rounding.Figure(-mw * (scenario.System.Resources[r].Area is null ? BiasFactor(period) : 1))
            : earlierAt(period.Start).MwAt(r, period.Start));
        return load with { ReferenceMw = Array.ConvertAll(load.MinMw, mw => 0 - mw) };
    }

    public double ForecastMw(int r, Period period) => scenario.ForecastMw(r, stage, period) ?? 0;

    /// <summary>An earlier market's reserve awards, by product (RUC holds flexible ramp too); null when there are none.</summary>
    public double[]?[]? Held(Func<Product, Period, double> awardMw)
    {
        double[]?[]? held = null;
        foreach (var product in market == Market.Ruc ? Products.Capacity : Products.Reserves)
        {
            var mw = ByInterval(period => awardMw(product, period));
            if (Array.Exists(mw, value => value > 0))
                (held ??= new double[Products.Count][])[(int)product] = mw;
        }
        return held;
    }

    private static Period Elapsed(TradingCalendar calendar, int minute) => calendar.Days[calendar.DayAt(minute)].Span.Start is var start ? new(start, minute - start) : default;

    private RequirementCase Needed(Requirement need) => new(need.Product, need.Region,
        [.. periods.Select((period, t) => market == Market.Rtd && t >= scenario.Rules.RtdFlexIntervals ? 0 : need.Mw(market, period.Hour))]);

    /// <summary>The operator's bias is spread over the loads of its own area, in proportion to their forecasts.</summary>
    private double BiasFactor(Period period)
    {
        var biased = market switch { Market.RealTimeMpm or Market.Stuc => Market.Hasp, _ => market };
        var biasMw = Events.During(period, EventKind.LoadBias).Where(e => e.Subject == (int)biased).Sum(e => e.Value);
        var loadMw = biasMw == 0 ? 0 : scenario.System.Resources.Select((load, r) => load is { Type: ResourceType.Load, Area: null } ? ForecastMw(r, period) : 0).Sum();
        return loadMw > 0 ? Math.Max(0, 1 + biasMw / loadMw) : 1;
    }

    private ResourceCase WithLimits(int r, ResourceCase wanted)
    {
        var resource = scenario.System.Resources[r];
        var available = ByInterval(period => AvailableMw(r, period));
        if (resource.Type == ResourceType.Generator)
            return GeneratorCase.Reconcile(resource, periods, wanted, available);

        var (min, max) = (new double[periods.Length], new double[periods.Length]);
        var offers = wanted.Offers.ToArray();
        for (var t = 0; t < periods.Length; t++)
        {
            if (resource.Type == ResourceType.Variable && !offers[t].Has(Product.Energy))
                offers[t] = offers[t].With(Product.Energy, [new(0, resource.PmaxMw, null)]);
            if (offers[t][Product.Energy] is not { Length: > 0 } curve)
                continue;
            var topMw = Math.Clamp(curve[^1].ToMw, 0, available[t]);
            var chargeMw = Math.Min(Math.Max(0, -curve[0].FromMw), Events.LimitMw(r, periods[t]));
            (min[t], max[t]) = resource.IsDemand ? (0 - topMw, 0) : (0 - chargeMw, topMw);
        }
        return wanted with { Offers = offers, MinMw = min, MaxMw = max, CapacityMw = resource.IsDemand ? null : Capacity(available, max) };
    }

    private double AvailableMw(int r, Period period)
    {
        var resource = scenario.System.Resources[r];
        var mw = Math.Min(resource.PmaxMw, Events.LimitMw(r, period));
        return resource.Type == ResourceType.Variable ? Math.Clamp(ForecastMw(r, period), 0, mw) : mw;
    }

    private static double[]? Capacity(double[] availableMw, double[] maxMw)
    {
        double[] capacity = [.. availableMw.Select((mw, t) => double.IsFinite(mw) ? mw : maxMw[t])];
        return capacity.SequenceEqual(maxMw) ? null : capacity;
    }
}
