namespace MarketSim.Validation.Checks;

/// <summary>Power balances on each island, and no limit is passed except by the amount that was published.</summary>
internal static class NetworkCheck
{
    /// <summary>The rounding of many schedules adds up.</summary>
    public const double FlowTolerance = 0.02;

    public static void Test(AuditedRun run)
    {
        foreach (var t in run.Case.Binding)
        {
            var (system, interval) = (run.System, run.Result.Intervals[t]);
            var network = PowerFlow.Without(system, Events(run, t, SubjectType.Branch).Where(e => e.Kind == EventKind.Outage).Select(e => e.Subject));
            if (network.Islands != interval.Islands.Length)
            {
                run.Error(AuditTest.Feasibility, t, "system", network.Islands, interval.Islands.Length, $"The network has {network.Islands} islands, not {interval.Islands.Length}.");
                continue;
            }

            var injection = Injections(run, t, network);
            var flows = network.Flows(injection);
            for (var l = 0; l < flows.Length; l++)
                Compare(run, t, system.Branches[l].Name, flows[l], Most(run, t, SubjectType.Branch, l, system.Branches[l].LimitMw));
            foreach (var (i, line) in system.DcLines.Index())
            {
                var (minMw, maxMw) = DcRange(run, i, t);
                if (interval.DcFlowMw[i] < minMw - FlowTolerance || interval.DcFlowMw[i] > maxMw + FlowTolerance)
                    run.Error(AuditTest.Feasibility, t, line.Name, maxMw, interval.DcFlowMw[i], $"{line.Name} carries {interval.DcFlowMw[i]:F2} MW, outside its range.");
            }
        }
    }

    public static (double MinMw, double MaxMw) DcRange(AuditedRun run, int index, int t)
    {
        var (line, mostMw) = (run.System.DcLines[index], Most(run, t, SubjectType.DcLine, index, double.PositiveInfinity));
        return (Math.Clamp(line.MinMw, -mostMw, mostMw), Math.Clamp(line.MaxMw, -mostMw, mostMw));
    }

    /// <summary>By bus, with losses and any shortage spread over the load. It checks the balance on the way.</summary>
    private static double[] Injections(AuditedRun run, int t, PowerFlow network)
    {
        var (system, interval) = (run.System, run.Result.Intervals[t]);
        var (injection, load) = (new double[system.Buses.Length], new double[system.Buses.Length]);
        foreach (var (r, resource) in system.Resources.Index())
        {
            system.Locations[resource.Location].Spread(run.Result.Schedules[r].Mw[t], injection);
            system.Locations[resource.Location].Spread(Math.Max(0, run.Case.Resources[r].ReferenceMw?[t] ?? 0), load);
        }
        foreach (var (i, line) in system.DcLines.Index())
            (injection[line.From], injection[line.To]) = (injection[line.From] - interval.DcFlowMw[i], injection[line.To] + interval.DcFlowMw[i]);

        foreach (var buses in Enumerable.Range(0, injection.Length).GroupBy(bus => network.IslandOf[bus]))
        {
            var (island, netMw, loadMw) = (interval.Islands[buses.Key], buses.Sum(bus => injection[bus]), buses.Sum(bus => load[bus]));
            if (Math.Abs(netMw + island.ShortageMw - island.LossesMw) > FlowTolerance)
                run.Error(AuditTest.Feasibility, t, "system", island.LossesMw - island.ShortageMw, netMw, $"Supply and demand are {netMw + island.ShortageMw - island.LossesMw:F3} MW out of balance.");
            foreach (var bus in buses)
                injection[bus] -= netMw * (loadMw > 0 ? load[bus] / loadMw : 1.0 / buses.Count());
        }
        return injection;
    }

    private static void Compare(AuditedRun run, int t, string name, double flowMw, double limitMw)
    {
        var published = Array.Find(run.Result.Intervals[t].Constraints, limit => limit.Name == name);
        if (published is null && Math.Abs(flowMw) > limitMw + FlowTolerance)
            run.Error(AuditTest.Feasibility, t, name, limitMw, flowMw, $"{name} carries {flowMw:F2} MW, over its limit of {limitMw:F2}, and is not listed as relaxed.");
        else if (published is not null && Math.Abs(published.FlowMw - flowMw) > FlowTolerance)
            run.Error(AuditTest.Feasibility, t, name, flowMw, published.FlowMw, $"The schedules put {flowMw:F2} MW on {name}, not the {published.FlowMw:F2} published.");
        else if (published is not null && Math.Abs(published.LimitMw - limitMw) > FlowTolerance)
            run.Error(AuditTest.Feasibility, t, name, limitMw, published.LimitMw, $"The limit of {name} is {limitMw:F2} MW, not the {published.LimitMw:F2} published.");
    }

    private static double Most(AuditedRun run, int t, SubjectType type, int subject, double ratingMw) => run.Case.NetworkEvents.Length == 0 ? ratingMw
        : Events(run, t, type).Where(e => e.Subject == subject).Select(e => e.Kind == EventKind.Derate ? e.Value : 0).Append(ratingMw).Min();

    private static IEnumerable<GridEvent> Events(AuditedRun run, int t, SubjectType type) => run.Case.NetworkEvents.Where(e => e.SubjectType == type && e.Overlaps(run.Case.Periods[t]));
}
