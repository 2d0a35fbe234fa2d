namespace MarketSim.Clearing.Network;

/// <summary>The network as a market run sees it in one interval: its topology, its limits and its distributed reference.</summary>
internal sealed class IntervalGrid
{
    private readonly PowerSystem system;
    private readonly GridEvent[] events;

    public IntervalGrid(PowerSystem system, ClearingCase clearingCase, int t)
    {
        this.system = system;
        events = Array.FindAll(clearingCase.NetworkEvents, e => e.Overlaps(clearingCase.Periods[t]));
        Topology = Topologies.During(system, events, clearingCase.Periods[t]);

        var load = new double[system.Buses.Length];
        for (var r = 0; r < system.Resources.Length; r++)
        {
            if (clearingCase.Resources[r].ReferenceMw is { } mw)
                system.Locations[system.Resources[r].Location].Spread(Math.Max(0, mw[t]), load);
        }
        Reference = Weights(load);
    }

    public Topology Topology { get; }

    /// <summary>By bus, its share of its island's load.</summary>
    public double[] Reference { get; }

    public double LimitMw(int branch) => Derated(SubjectType.Branch, branch, system.Branches[branch].LimitMw);

    public (double MinMw, double MaxMw) DcRange(int line)
    {
        var most = Derated(SubjectType.DcLine, line, double.PositiveInfinity);
        return (Math.Clamp(system.DcLines[line].MinMw, -most, most), Math.Clamp(system.DcLines[line].MaxMw, -most, most));
    }

    /// <summary>Branch flows, when each island's surplus is withdrawn at its reference.</summary>
    public double[] Flows(double[] injectionMw)
    {
        var surplus = ByIsland(injectionMw);
        return Topology.Flows([.. injectionMw.Select((mw, bus) => mw - surplus[Topology.IslandOf[bus]] * Reference[bus])]);
    }

    /// <summary>Sensitivities to an injection at each bus, restated with the withdrawal at the reference.</summary>
    public double[] AtReference(double[] byBus)
    {
        var mean = ByIsland([.. byBus.Select((value, bus) => value * Reference[bus])]);
        return [.. byBus.Select((value, bus) => value - mean[Topology.IslandOf[bus]])];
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
        var totals = ByIsland(byBus);
        double[] amounts = [.. byBus.Select((amount, bus) => totals[Topology.IslandOf[bus]] > 0 ? amount : 1)];
        totals = ByIsland(amounts);
        return [.. amounts.Select((amount, bus) => amount / totals[Topology.IslandOf[bus]])];
    }

    private double Derated(SubjectType type, int subject, double limitMw)
    {
        foreach (var e in events)
        {
            if (e.SubjectType == type && e.Subject == subject)
                limitMw = Math.Min(limitMw, e.Kind == EventKind.Outage ? 0 : e.Value);
        }
        return limitMw;
    }
}
