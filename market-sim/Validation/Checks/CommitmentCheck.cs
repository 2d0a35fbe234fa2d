namespace MarketSim.Validation.Checks;

/// <summary>
/// Test 7: commitment against prices. No set of prices need support a commitment, so units that would have profited, or that
/// lose money, are notes. Breaking a minimum time or a binding commitment is an error.
/// </summary>
internal static class CommitmentCheck
{
    /// <summary>Smaller sums, in $, are not worth a note.</summary>
    private const double Material = 1;

    public static void Test(AuditedRun run)
    {
        foreach (var unit in Enumerable.Range(0, run.System.Resources.Length).Where(r => run.Case.Resources[r].Commitment is not null).Select(run.Position))
        {
            Feasibility(unit);
            if (run.Case.Market is Market.Ifm or Market.Fmm && unit.Terms.Commitment!.Contains(Commitment.Free))
                Economics(unit);
        }
        foreach (var (t, need) in run.Case.Binding.SelectMany(t => run.Case.OnlineCapacity.Where(need => need.Mw[t] > 0).Select(need => (t, need))))
            OnlineCapacity(run, t, need);
    }

    private static void OnlineCapacity(AuditedRun run, int t, RequirementCase need)
    {
        var (region, shortMw) = (run.System.Regions[need.Region].Name, Array.Find(run.Result.Intervals[t].OnlineCapacity, row => row.Region == need.Region)?.ShortageMw ?? 0);
        var onlineMw = run.System.Resources.Select((unit, r) =>
            unit.Type == ResourceType.Generator && run.System.IsIn(unit.Location, need.Region) && run.Result.Schedules[r].IsOn(t) ? run.Case.Resources[r].Capacity(t) : 0).Sum();
        if (onlineMw + shortMw < need.Mw[t] - NetworkCheck.FlowTolerance)
            run.Error(AuditTest.Feasibility, t, region, need.Mw[t], onlineMw, $"{region} has {onlineMw:F1} MW online, under its minimum, and no such shortfall is listed.");
        else if (shortMw > 0)
            run.Note(AuditTest.Feasibility, t, region, need.Mw[t], onlineMw, $"{region} is {shortMw:F1} MW short of its minimum online capacity.");
    }

    private static void Feasibility(ResourcePosition unit)
    {
        var (run, resource) = (unit.Run, unit.Resource);
        for (var t = 0; t < run.Intervals; t++)
        {
            var (on, allowed) = (unit.Schedule.IsOn(t), unit.Terms.Commitment![t]);
            if (allowed != Commitment.Free && on != (allowed == Commitment.On))
                run.Error(AuditTest.Feasibility, t, resource.Name, on ? 0 : 1, on ? 1 : 0, $"{resource.Name} is {State(on)}, but this run was bound to have it {State(!on)}.");
            if (on == UnitLimits.WasOn(unit, t) || allowed == Commitment.Outage)
                continue;
            var (minutes, least) = (MinutesBefore(unit, t), on ? resource.MinDownMinutes : resource.MinUpMinutes);
            if (minutes < least - 1e-3)
                run.Error(AuditTest.Feasibility, t, resource.Name, least, minutes, $"{resource.Name} turns {State(on)} after {minutes} minutes, within its minimum {(on ? "down" : "up")} time of {least}.");
        }

        static string State(bool on) => on ? "on" : "off";
    }

    private static void Economics(ResourcePosition unit)
    {
        var (run, resource) = (unit.Run, unit.Resource);
        var intervals = Enumerable.Range(0, run.Intervals).ToList();
        if (!intervals.Exists(unit.Schedule.IsOn))
        {
            if (BestSpell(unit) is var (first, profit) && profit > Material && run.Case.Binding.Contains(first))
                run.Note(AuditTest.Commitment, first, resource.Name, null, profit, $"{resource.Name} was left off, but at these prices would have made up to ${profit:N2} by starting at {run.Time(first)}.");
            return;
        }

        // In real time only a start is this run's own decision.
        var start = intervals.Find(unit.Schedule.IsOn);
        if (run.Case.IsRealTime && (start != 0 || UnitLimits.WasOn(unit, 0) || unit.Terms.Commitment![0] != Commitment.Free))
            return;
        var loss = -intervals.Where(unit.Schedule.IsOn).Sum(t => Margin(unit, t, unit.Schedule.Mw[t]) - (UnitLimits.WasOn(unit, t) ? 0 : resource.StartupCostAfter(MinutesBefore(unit, t))))
            - run.Hours * intervals.Sum(t => Products.Capacity.Where(product => unit[product, t] is not null)
                .Sum(product => unit[product, t]!.Mw * unit[product, t]!.Price - unit.Terms.Offers[t].CostPerHour(product, 0, unit[product, t]!.Mw)));
        if (loss > Material)
            run.Note(AuditTest.Commitment, start, resource.Name, null, -loss, $"{resource.Name} is committed, and its bid costs exceed its revenue by ${loss:N2} over this run's horizon.");
    }

    /// <summary>The most profitable single spell that respects its minimum up time, at the best output in each interval.</summary>
    private static (int First, double Profit) BestSpell(ResourcePosition unit)
    {
        var (run, best) = (unit.Run, (First: 0, Profit: 0.0));
        double[] margins = [.. Enumerable.Range(0, run.Intervals).Select(t => unit.Terms.Offers[t][Product.Energy]
            .Select(step => Math.Clamp(step.ToMw, unit.Terms.MinMw[t], unit.Terms.MaxMw[t])).Append(unit.Terms.MinMw[t]).Max(mw => Margin(unit, t, mw)))];
        for (var first = 0; first < run.Intervals; first++)
        {
            var profit = -unit.Resource.StartupCostAfter(MinutesBefore(unit, first));
            for (var last = first; last < run.Intervals && unit.Terms.Commitment![last] == Commitment.Free; last++)
            {
                profit += margins[last];
                if (profit > best.Profit && (last == run.Intervals - 1 || (last - first + 1) * run.Minutes >= unit.Resource.MinUpMinutes))
                    best = (first, profit);
            }
        }
        return best;
    }

    private static double Margin(ResourcePosition unit, int t, double mw) => unit.Run.Hours
        * (mw * unit.Run.Lmp(unit.Index, t) - unit.Resource.MinLoadCostPerHour - unit.Terms.Offers[t].CostPerHour(Product.Energy, unit.Resource.PminMw, mw));

    /// <summary>How long it had been in its earlier state when an interval began.</summary>
    private static double MinutesBefore(ResourcePosition unit, int t) => t == 0 ? unit.Terms.Initial.MinutesInState : ReserveLimits.MinutesInState(unit, t - 1) + unit.Run.Minutes;
}
