using MarketSim.Clearing.Network;

namespace MarketSim.Clearing.Formulation;

/// <summary>Flow limits, as shift factors on the injections. A limit enters the model only once a solution breaks it or comes close.</summary>
internal sealed class TransmissionLimits(MarketModel market, PowerBalance balance)
{
    /// <summary>The worst overloads are taken first, because relieving them often relieves the rest.</summary>
    private const int MostNewLinesARound = 30;

    private readonly Dictionary<FlowLimit, Row>[] enforced = [.. market.Case.Periods.Select(_ => new Dictionary<FlowLimit, Row>())];

    public PowerBalance Balance => balance;

    private PowerSystem System => market.System;

    public bool AddViolated(double[] values) => AddLoaded(values, 1);

    /// <summary>Limits the lines that are nearly full, which a search for a commitment would be likely to overload.</summary>
    public bool AddClose(double[] values) => AddLoaded(values, Screening.CloseShare);

    /// <summary>The limits of these names, where they exist in the interval.</summary>
    public void AddNamed(int t, IEnumerable<string> names)
    {
        var grid = balance.Grids[t];
        foreach (var limit in names.Select(name => FlowLimit.Named(System, name)).OfType<FlowLimit>())
        {
            if (IsMissing(t, limit) && (limit.Contingency < 0 || grid.Topology.After(System.Contingencies[limit.Contingency]) is { Length: > 0 }))
                Enforce(t, limit);
        }
    }

    /// <summary>Every branch and flowgate limit. There are too many pairs of line and contingency to write out.</summary>
    public void AddAll()
    {
        FlowLimit[] all = [.. System.Branches.Select((_, l) => new FlowLimit(false, l)), .. System.Flowgates.Select((_, g) => new FlowLimit(true, g))];
        for (var t = 0; t < market.Intervals; t++)
        {
            foreach (var limit in all.Where(limit => IsMissing(t, limit)))
                Enforce(t, limit);
        }
    }

    /// <summary>The limits that are priced or broken.</summary>
    public IEnumerable<ConstraintResult> Read(int t, double[] scheduled, double[] priced, double[] duals)
    {
        var injectionMw = enforced[t].Count == 0 ? [] : balance.InjectionByBus(t, scheduled);
        foreach (var (limit, row) in enforced[t].OrderBy(pair => pair.Key))
        {
            var (minMw, maxMw) = limit.Range(balance.Grids[t]);
            var (dual, flowMw) = (Rounding.Figure(duals[row.Index] / market.Hours), row.FlowMw(injectionMw));
            if (dual == 0 && flowMw <= maxMw + Relaxations.ToleranceMw && flowMw >= minMw - Relaxations.ToleranceMw)
                continue;

            var direction = (dual != 0 ? dual < 0 : flowMw > maxMw) ? 1 : -1;
            var (name, type, competitive, _) = limit.Describe(System);
            var result = new ConstraintResult(name, type, direction, flowMw, direction > 0 ? maxMw : 0 - minMw, Math.Abs(dual), row.ShiftFactors) { Competitive = competitive };
            yield return direction * flowMw < result.LimitMw - 0.01 ? result with { FlowMw = row.FlowMw(balance.InjectionByBus(t, priced)), ScheduledFlowMw = flowMw } : result;
        }
    }

    /// <summary>For each overloaded line, its worst limit is added wherever the flow is close to it.</summary>
    private bool AddLoaded(double[] values, double share)
    {
        using var timed = Profile.Of(Work.ShiftFactors);
        if (System.Branches.Length + System.Flowgates.Length == 0)
            return false;
        var close = new List<(int Interval, FlowLimit Limit, double OverMw)>();
        for (var t = 0; t < market.Intervals; t++)
        {
            foreach (var (limit, overMw, sizeMw) in Screening.Close(System, balance.Grids[t], balance.InjectionByBus(t, values)))
            {
                if (!enforced[t].ContainsKey(limit))
                    close.Add((t, limit, overMw + (1 - share) * sizeMw));
            }
        }

        var worst = close.Where(flow => flow.OverMw > Relaxations.ToleranceMw).OrderByDescending(flow => flow.OverMw)
            .Select(flow => flow.Limit).DistinctBy(limit => (limit.IsFlowgate, limit.Index)).Take(MostNewLinesARound).ToHashSet();
        foreach (var (t, limit, _) in close.Where(flow => worst.Contains(flow.Limit)))
            Enforce(t, limit);
        return worst.Count > 0;
    }

    private bool IsMissing(int t, FlowLimit limit) => !enforced[t].ContainsKey(limit) && limit.Range(balance.Grids[t]) != (double.NegativeInfinity, double.PositiveInfinity);

    private void Enforce(int t, FlowLimit limit)
    {
        var (grid, rules) = (balance.Grids[t], market.Rules);
        var (shiftFactors, baseMw) = limit.Flow(System, grid);
        var (minMw, maxMw) = limit.Range(grid);
        var penalty = limit.Describe(System).Penalty ?? (market.Case.IsRealTime ? rules.RealTimeTransmissionPenalty : rules.TransmissionPenalty);
        var overload = market.Relaxations.Add(t, double.PositiveInfinity, penalty, rules.TransmissionPricingPenalty)
            - market.Relaxations.Add(t, double.PositiveInfinity, penalty, rules.TransmissionPricingPenalty);
        enforced[t][limit] = new(market.Model.AddRow((balance.Weighted(t, shiftFactors) + (baseMw - overload)).Between(minMw, maxMw)), shiftFactors, baseMw);
    }

    private sealed record Row(int Index, double[] ShiftFactors, double BaseMw)
    {
        public double FlowMw(double[] injectionMw)
        {
            var mw = BaseMw;
            for (var bus = 0; bus < injectionMw.Length; bus++)
                mw += ShiftFactors[bus] * injectionMw[bus];
            return Rounding.Figure(mw);
        }
    }
}
