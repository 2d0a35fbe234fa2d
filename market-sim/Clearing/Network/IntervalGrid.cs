namespace MarketSim.Clearing.Network;

/// <summary>The network as a market run sees it in one interval: its topology, its limits and its distributed reference.</summary>
internal sealed class IntervalGrid
{
    private readonly PowerSystem system;
    private readonly GridEvent[] events;
    private readonly bool isRealTime;

    /// <param name="previous">The interval before, with which it shares whatever is the same.</param>
    public IntervalGrid(PowerSystem system, ClearingCase clearingCase, int t, IntervalGrid? previous = null)
    {
        (this.system, isRealTime) = (system, clearingCase.IsRealTime);
        events = Array.FindAll(clearingCase.NetworkEvents, e => e.Overlaps(clearingCase.Periods[t]));
        Topology = Topologies.During(system, events, clearingCase.Periods[t]);

        var load = new double[system.Buses.Length];
        for (var r = 0; r < system.Resources.Length; r++)
        {
            if (clearingCase.Resources[r].ReferenceMw is { } mw)
                system.Locations[system.Resources[r].Location].Spread(Math.Max(0, mw[t]), load);
        }
        Reference = Weights(load);
        if (previous is not null && previous.events.SequenceEqual(events))
        {
            (LimitMw, EmergencyLimitMw) = (previous.LimitMw, previous.EmergencyLimitMw);
            if (Enumerable.Range(0, load.Length).All(bus => Math.Abs(previous.Reference[bus] - Reference[bus]) <= 1e-12 * Reference[bus]))
                (Reference, KnownFlows) = (previous.Reference, previous.KnownFlows);
            return;
        }

        LimitMw = [.. system.Branches.Select((branch, l) => Topology.IsOut(l) ? double.PositiveInfinity : Derated(SubjectType.Branch, l, branch.LimitMw))];
        EmergencyLimitMw = system.Contingencies.Length == 0 ? []
            : [.. system.Branches.Select((branch, l) => Topology.IsOut(l) ? double.PositiveInfinity : Derated(SubjectType.Branch, l, branch.EmergencyLimitMw))];
    }

    public Topology Topology { get; }

    /// <summary>By bus, its share of its island's load.</summary>
    public double[] Reference { get; }

    /// <summary>The limited quantities that have been worked out at this reference.</summary>
    public Dictionary<FlowLimit, (double[] ShiftFactors, double BaseMw)> KnownFlows { get; } = [];

    /// <summary>By branch.</summary>
    public double[] LimitMw { get; }

    /// <summary>By branch; empty when there are no contingencies.</summary>
    public double[] EmergencyLimitMw { get; }

    /// <summary>Another balancing area transfers nothing day-ahead, and nothing in a direction in which it has failed a test.</summary>
    public (double MinMw, double MaxMw) FlowgateRange(int index)
    {
        var gate = system.Flowgates[index];
        return (
            IsFrozen(EventKind.ImportsFrozen) ? 0 : 0 - Derated(SubjectType.Flowgate, index, gate.ReverseLimitMw),
            IsFrozen(EventKind.ExportsFrozen) ? 0 : Derated(SubjectType.Flowgate, index, gate.LimitMw));

        bool IsFrozen(EventKind kind) => gate.Type == ConstraintType.Transfer && (!isRealTime || Array.Exists(events, e => e.Kind == kind && e.Subject == index));
    }

    public (double MinMw, double MaxMw) DcRange(int line)
    {
        var most = Derated(SubjectType.DcLine, line, double.PositiveInfinity);
        return (Math.Clamp(system.DcLines[line].MinMw, -most, most), Math.Clamp(system.DcLines[line].MaxMw, -most, most));
    }

    /// <summary>Injections by bus, with each island's surplus withdrawn at its reference. That is where losses and shortages fall.</summary>
    public double[] Balanced(double[] injectionMw)
    {
        var (surplus, balanced) = (ByIsland(injectionMw), new double[injectionMw.Length]);
        for (var bus = 0; bus < balanced.Length; bus++)
            balanced[bus] = injectionMw[bus] - surplus[Topology.IslandOf[bus]] * Reference[bus];
        return balanced;
    }

    public double[] Flows(double[] injectionMw) => Topology.Flows(Balanced(injectionMw));

    /// <summary>Sensitivities to an injection at each bus, restated with the withdrawal at the reference, or at other weights.</summary>
    public double[] AtReference(double[] byBus, double[]? weights = null)
    {
        var (mean, restated) = (new double[Topology.Islands], new double[byBus.Length]);
        weights ??= Reference;
        for (var bus = 0; bus < byBus.Length; bus++)
            mean[Topology.IslandOf[bus]] += byBus[bus] * weights[bus];
        for (var bus = 0; bus < byBus.Length; bus++)
            restated[bus] = byBus[bus] - mean[Topology.IslandOf[bus]];
        return restated;
    }

    public double[] ByIsland(double[] byBus)
    {
        var totals = new double[Topology.Islands];
        for (var bus = 0; bus < byBus.Length; bus++)
            totals[Topology.IslandOf[bus]] += byBus[bus];
        return totals;
    }

    /// <summary>Scales amounts by bus to sum to one on each island. An island with none weighs its buses equally.</summary>
    public double[] Weights(double[] byBus)
    {
        var (totals, weights) = (ByIsland(byBus), new double[byBus.Length]);
        for (var bus = 0; bus < weights.Length; bus++)
            weights[bus] = totals[Topology.IslandOf[bus]] > 0 ? byBus[bus] : 1;
        totals = ByIsland(weights);
        for (var bus = 0; bus < weights.Length; bus++)
            weights[bus] /= totals[Topology.IslandOf[bus]];
        return weights;
    }

    private double Derated(SubjectType type, int subject, double limitMw)
    {
        var share = 1.0;
        foreach (var e in events)
        {
            if (e.SubjectType != type || e.Subject != subject)
                continue;
            if (e.Kind == EventKind.LimitAdjustment)
                share = e.Value / 100;
            else if (e.Kind is EventKind.Outage or EventKind.Derate)
                limitMw = Math.Min(limitMw, e.Kind == EventKind.Outage ? 0 : e.Value);
        }
        return double.IsFinite(limitMw) ? share * limitMw : limitMw;
    }
}
