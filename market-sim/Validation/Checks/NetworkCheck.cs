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
            int[] outages = [.. Events(run, t, SubjectType.Branch).Where(e => e.Kind == EventKind.Outage).Select(e => e.Subject)];
            var network = PowerFlow.Without(system, outages);
            if (network.Islands != interval.Islands.Length)
            {
                run.Error(AuditTest.Feasibility, t, "system", network.Islands, interval.Islands.Length, $"The network has {network.Islands} islands, not {interval.Islands.Length}.");
                continue;
            }

            var injection = Injections(run, t, network);
            var flows = network.Flows(injection);
            for (var l = 0; l < flows.Length; l++)
                Compare(run, t, system.Branches[l].Name, flows[l], Most(run, t, SubjectType.Branch, l, system.Branches[l].LimitMw));
            Flowgates(run, t, flows, injection);
            Contingencies(run, t, network, outages, flows, injection);
            Losses(run, t, flows);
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

    private static void Flowgates(AuditedRun run, int t, double[] flows, double[] injection)
    {
        foreach (var (g, gate) in run.System.Flowgates.Index())
        {
            var flowMw = gate.Branches.Sum(term => term.Weight * flows[term.Branch]) + gate.Buses.Sum(term => term.Weight * injection[term.Bus]);
            Compare(run, t, gate.Name, flowMw, Limit(gate.LimitMw, EventKind.ExportsFrozen), Limit(gate.ReverseLimitMw, EventKind.ImportsFrozen));

            double Limit(double ratingMw, EventKind frozen) =>
                gate.Type == ConstraintType.Transfer && (!run.Case.IsRealTime || Events(run, t, SubjectType.Flowgate).Any(e => e.Subject == g && e.Kind == frozen))
                    ? 0 : Most(run, t, SubjectType.Flowgate, g, ratingMw);
        }
    }

    /// <summary>A contingency that would split the network is not one that dispatch can secure.</summary>
    private static void Contingencies(AuditedRun run, int t, PowerFlow network, int[] outages, double[] flows, double[] injection)
    {
        var system = run.System;
        double[] limits = system.Contingencies.Length == 0 ? [] : [.. system.Branches.Select((branch, l) => Most(run, t, SubjectType.Branch, l, branch.EmergencyLimitMw))];
        foreach (var contingency in system.Contingencies)
        {
            int[] lost = [.. contingency.Branches.Except(outages)];
            var shares = lost.Length == 1 ? network.Redistribution(lost[0]) : null;
            var after = lost.Length > 1 && PowerFlow.Without(system, [.. outages, .. lost]) is var weaker && weaker.Islands == network.Islands ? weaker.Flows(injection) : null;
            for (var l = 0; l < flows.Length && (shares ?? after) is not null; l++)
            {
                var flowMw = after?[l] ?? flows[l] + shares![l] * flows[lost[0]];
                if (Math.Abs(flowMw) > limits[l] - FlowTolerance && Math.Abs(flowMw - flows[l]) > 1e-4)
                    Compare(run, t, contingency.LimitOn(system.Branches[l]), flowMw, limits[l]);
            }
        }
    }

    /// <summary>The market's losses are a tangent, which is exact only at the flows where it was taken.</summary>
    private static void Losses(AuditedRun run, int t, double[] flows)
    {
        var (trueMw, publishedMw) = (run.Rules.Losses ? flows.Select((mw, l) => run.System.Branches[l].ResistancePu * mw * mw / 100).Sum() : 0, run.Result.Intervals[t].LossesMw);
        if (publishedMw > trueMw + FlowTolerance)
            run.Error(AuditTest.Feasibility, t, "losses", trueMw, publishedMw, $"Losses are {publishedMw:F2} MW, more than the {trueMw:F2} that these flows cause.");
        else if (publishedMw < 0.9 * trueMw - 0.5)
            run.Note(AuditTest.Feasibility, t, "losses", trueMw, publishedMw, $"The market allowed for {publishedMw:F2} MW of losses, and these flows cause {trueMw:F2}. More loss_iterations would bring them closer.");
    }

    private static void Compare(AuditedRun run, int t, string name, double flowMw, double limitMw, double? reverseLimitMw = null)
    {
        var published = Array.Find(run.Result.Intervals[t].Constraints, limit => limit.Name == name);
        var boundMw = (published?.Direction ?? (flowMw > limitMw ? 1 : -1)) > 0 ? limitMw : reverseLimitMw ?? limitMw;
        if (published is null && (flowMw > limitMw + FlowTolerance || -flowMw > (reverseLimitMw ?? limitMw) + FlowTolerance))
            run.Error(AuditTest.Feasibility, t, name, boundMw, flowMw, $"{name} carries {flowMw:F2} MW, over its limit of {boundMw:F2}, and is not listed as relaxed.");
        else if (published is not null && Math.Abs((published.ScheduledFlowMw ?? published.FlowMw) - flowMw) > FlowTolerance)
            run.Error(AuditTest.Feasibility, t, name, flowMw, published.FlowMw, $"The schedules put {flowMw:F2} MW on {name}, not the {published.FlowMw:F2} published.");
        else if (published is not null && Math.Abs(published.LimitMw - boundMw) > FlowTolerance)
            run.Error(AuditTest.Feasibility, t, name, boundMw, published.LimitMw, $"The limit of {name} is {boundMw:F2} MW, not the {published.LimitMw:F2} published.");
    }

    /// <summary>A rating, after any outage or derate and then the operator's adjustment.</summary>
    private static double Most(AuditedRun run, int t, SubjectType type, int subject, double ratingMw)
    {
        if (run.Case.NetworkEvents.Length == 0)
            return ratingMw;
        var events = Events(run, t, type).Where(e => e.Subject == subject).ToList();
        var mostMw = events.Where(e => e.Kind is EventKind.Outage or EventKind.Derate).Select(e => e.Kind == EventKind.Derate ? e.Value : 0).Append(ratingMw).Min();
        return double.IsFinite(mostMw) ? mostMw * (events.FindLast(e => e.Kind == EventKind.LimitAdjustment)?.Value / 100 ?? 1) : mostMw;
    }

    private static IEnumerable<GridEvent> Events(AuditedRun run, int t, SubjectType type) => run.Case.NetworkEvents.Where(e => e.SubjectType == type && e.Overlaps(run.Case.Periods[t]));
}
