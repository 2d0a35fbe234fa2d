namespace MarketSim.Clearing.Cases;

/// <summary>The parts of a case that every market builds alike: limits from bids, forecasts and known events.</summary>
internal sealed class CaseBuilder(Scenario scenario, Market market, Period[] periods, double runAt, ForecastStage stage)
{
    public KnownEvents Events { get; } = new(scenario, runAt);

    public Period[] Periods => periods;

    public T[] ByInterval<T>(Func<Period, T> value) => Array.ConvertAll(periods, period => value(period));

    /// <param name="buysReserves">Whether the market has requirements to meet, or only holds earlier awards.</param>
    public ClearingCase Case(Func<int, Resource, ResourceCase> resource, int firstBinding, int bindingCount, bool buysReserves) =>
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
            Requirements = buysReserves
                ? [.. scenario.Requirements.Select(need => new RequirementCase(need.Product, need.Region, ByInterval(period => need.MwByHour[period.Hour])))]
                : [],
        };

    /// <summary>A resource that is dispatched on its offers, within what it has available.</summary>
    public ResourceCase Offered(int r, ResourceCase wanted) => WithAwardsThatFit(WithLimits(r, wanted));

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
        var load = Fixed(r, period => -scenario.ForecastMw(r, stage, period) ?? earlierAt(period.Start).MwAt(r, period.Start));
        return load with { ReferenceMw = Array.ConvertAll(load.MinMw, mw => 0 - mw) };
    }

    public double ForecastMw(int r, Period period) => scenario.ForecastMw(r, stage, period) ?? 0;

    /// <summary>An earlier market's reserve awards, by product; null when there are none.</summary>
    public double[]?[]? Held(Func<Product, Period, double> awardMw)
    {
        double[]?[]? held = null;
        foreach (var product in Products.Reserves)
        {
            var mw = ByInterval(period => awardMw(product, period));
            if (Array.Exists(mw, value => value > 0))
                (held ??= new double[Products.Count][])[(int)product] = mw;
        }
        return held;
    }

    /// <summary>An award that an outage, a derate or the weather has left no room for is lost, the lesser products first.</summary>
    private static ResourceCase WithAwardsThatFit(ResourceCase resource)
    {
        if (resource.HeldMw is null)
            return resource;
        var held = Array.ConvertAll(resource.HeldMw, mw => mw?.ToArray());
        for (var t = 0; t < resource.MinMw.Length; t++)
        {
            var roomMw = resource.Commitment?[t] == Commitment.Outage ? 0 : resource.Capacity(t) - resource.MinMw[t];
            foreach (var product in Products.Reserves.Where(product => held[(int)product] is not null))
            {
                var offlineMw = product == Product.NonSpin && resource.Commitment?[t] is Commitment.Free or Commitment.Off ? resource.MinMw[t] : 0;
                roomMw -= held[(int)product]![t] = Rounding.Figure(Math.Clamp(roomMw + offlineMw, 0, held[(int)product]![t]));
            }
        }
        return resource with { HeldMw = held };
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
