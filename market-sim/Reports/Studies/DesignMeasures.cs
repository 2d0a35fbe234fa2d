namespace MarketSim.Reports.Studies;

/// <summary>How well a day's day-ahead prices and purchases fit together.</summary>
internal sealed class DesignMeasures(Scenario scenario, MarketResult ifm, MarketResult? ruc)
{
    private readonly IEnumerable<(int Index, Resource Item)> generators = scenario.System.Resources.Index().Where(pair => pair.Item is { Type: ResourceType.Generator, Area: null });

    /// <summary>The margin, in $, that committed units gave up on energy and flexible ramp which would have earned more as reliability capacity.</summary>
    public double PriceInconsistency() => ruc is null || scenario.Rules.DayAheadDesign is not (DayAheadDesign.Sequential or DayAheadDesign.ForecastPass or DayAheadDesign.FinalDispatch or DayAheadDesign.Combined) ? 0 : (
        from unit in generators
        from t in ifm.Case.Binding
        let offer = ifm.Case.Resources[unit.Index].Offers[t]
        let schedule = ifm.Schedules[unit.Index]
        let capacityMargin = ruc.Intervals[t].PriceAt(unit.Item.Location).Lmp - (offer[Product.Ruc].FirstOrDefault().Price ?? 0)
        where capacityMargin > 0 && schedule.IsOn(t)
        select Forgone(offer[Product.Energy], unit.Item.PminMw, schedule.Mw[t], Lmp(unit.Item, t), capacityMargin)
            + Forgone(offer[Product.FlexUp], 0, schedule.Award(Product.FlexUp, t), ifm.Intervals[t].CapacityPrice(scenario.System, Product.FlexUp, unit.Item.Location), capacityMargin)).Sum();

    /// <summary>Capacity that the IFM bought for the forecast and RUC could not use, so that it had to take other capacity in its place.</summary>
    public double UndeliverableMwh() => ruc is null || ifm.Case.GapMw is not { } gapMw ? 0 : ifm.Case.Binding.Sum(t =>
    {
        var requiredMw = Array.Find(ifm.Case.Requirements, need => need is { Product: Product.FlexUp, Region: 0 })?.Mw[t] ?? 0;
        var share = scenario.Rules.DayAheadDesign == DayAheadDesign.HistoricalGapAsCapacity || requiredMw == 0 ? 0 : gapMw[t] / requiredMw;
        double[] beyondMw = [.. generators.Select(unit => ruc.Schedules[unit.Index].Mw[t] - Bought(unit.Index))];
        var unusedMw = generators.Sum(unit => Math.Clamp(Bought(unit.Index) - ruc.Schedules[unit.Index].Mw[t], 0, Bought(unit.Index) - ifm.Schedules[unit.Index].Mw[t]));
        return Math.Min(unusedMw, beyondMw.Sum(mw => Math.Max(0, mw)));

        double Bought(int r) => ifm.Schedules[r].Mw[t] + ifm.Schedules[r].Award(Product.Ruc, t) + share * ifm.Schedules[r].Award(Product.FlexUp, t);
    });

    /// <summary>What generators would have gained by choosing their own energy schedules at the IFM's prices, within minimum times. Ramps are left out.</summary>
    public double LostOpportunityCost() => generators.Sum(unit => Math.Max(0, BestProfit(unit.Index, unit.Item) - Profit(unit.Index, unit.Item)));

    private static double Forgone(BidSegment[] curve, double fromMw, double toMw, double price, double otherMargin) =>
        curve.Where(step => step.Price is not null).Sum(step => step.MwBetween(fromMw, toMw) * Math.Max(0, otherMargin - Math.Max(0, price - step.Price!.Value)));

    private double Lmp(Resource unit, int t) => ifm.Intervals[t].PriceAt(unit.Location).Lmp;

    private double Margin(int r, Resource unit, int t, double mw) => mw * Lmp(unit, t) - unit.MinLoadCostPerHour - ifm.Case.Resources[r].Offers[t].CostPerHour(Product.Energy, unit.PminMw, mw);

    private double Profit(int r, Resource unit) => ifm.Case.Binding.Sum(t =>
        (ifm.Schedules[r].IsOn(t) ? Margin(r, unit, t, ifm.Schedules[r].Mw[t]) : 0) - (TrueCosts.Starts(ifm, r, t) ? unit.StartupCostAfter(double.MaxValue) : 0)
        + Products.Awarded.Where(product => ifm.Schedules[r].Award(product, t) > 0).Sum(product =>
            ifm.Schedules[r].Award(product, t) * ifm.Intervals[t].CapacityPrice(scenario.System, product, unit.Location) - ifm.Case.Resources[r].Offers[t].CostPerHour(product, 0, ifm.Schedules[r].Award(product, t))));

    /// <summary>Works back from the last hour. A start or a stop holds for its minimum time.</summary>
    private double BestProfit(int r, Resource unit)
    {
        const double Never = -1e15;
        var (terms, hours) = (ifm.Case.Resources[r], ifm.Case.Periods.Length);
        double[] running = [.. ifm.Case.Binding.Select(t => terms.Commitment?[t] is Commitment.Off or Commitment.Outage ? Never : terms.Offers[t][Product.Energy]
            .Select(step => Math.Clamp(step.ToMw, terms.MinMw[t], terms.MaxMw[t])).Append(terms.MinMw[t]).Where(mw => mw >= Math.Min(terms.Offers[t].SelfScheduledMw(Product.Energy), ifm.Schedules[r].Mw[t]))
            .Max(mw => Margin(r, unit, t, mw)))];
        double[] idle = [.. ifm.Case.Binding.Select(t => (terms.Commitment?[t] ?? Commitment.On) == Commitment.On ? Never : 0)];
        var (on, off) = (new double[hours + 1], new double[hours + 1]);
        for (var t = hours - 1; t >= 0; t--)
        {
            var (upTo, downTo) = (End(t, unit.MinUpMinutes), End(t, unit.MinDownMinutes));
            on[t] = Math.Max(running[t] + on[t + 1], idle[t..downTo].Sum() + off[downTo]);
            off[t] = Math.Max(idle[t] + off[t + 1], running[t..upTo].Sum() - unit.StartupCostAfter(double.MaxValue) + on[upTo]);
        }
        return terms.Initial.On == false ? off[0] : Math.Max(on[0], terms.Initial.On is null ? off[0] : Never);

        int End(int t, double minutes) => (int)Math.Min(hours, t + Math.Max(1, Math.Ceiling(minutes / 60)));
    }
}
