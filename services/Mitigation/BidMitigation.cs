using MarketSim.Clearing;

namespace MarketSim.Services.Mitigation;

/// <summary>Lowers the bids that a mitigation method finds to have local market power.</summary>
internal static class BidMitigation
{
    /// <summary>A price, in $/MWh, or a change of dispatch, in MW, below this is rounding.</summary>
    private const double Threshold = 1e-4;

    public static MitigationOutcome Apply(Scenario scenario, BidSet bids, MarketResult run)
    {
        var (method, assessor) = (scenario.Rules.Mitigation, new PathAssessor(scenario, run));
        var intervals = run.Case.Binding.Select(assessor.At).ToList();
        PathAssessment[] paths = [.. intervals.SelectMany(interval => interval.Paths)];
        var competitiveRun = method is MitigationMethod.TwoRun or MitigationMethod.TwoRunPrice ? CompetitiveRun(scenario, run, paths) : run;
        var offers = Array.ConvertAll(bids.Offers, own => own.ToArray());
        var (segments, deadband) = (new List<MitigatedSegment>(), new List<DeadbandCheck>());
        foreach (var (r, resource) in scenario.System.Resources.Index().Where(pair => pair.Item is { IsPlant: true, DefaultEnergyBid: not null } && (pair.Item.Area is null || run.Case.IsRealTime)))
        {
            foreach (var (index, t) in run.Case.Binding.Index())
            {
                var (part, defaultBid, submitted) = (intervals[index].NonCompetitive[r], resource.DefaultEnergyBid!.Value, offers[r][index][Product.Energy]);
                var competitiveLmp = Math.Round(run.Intervals[t].PriceAt(resource.Location).Lmp - part, 6);
                var dispatchedUp = intervals[index].Relieves[r] && run.Schedules[r].Mw[t] > competitiveRun.Schedules[r].Mw[t] + Threshold;
                if (method == MitigationMethod.TwoRun && part > Threshold && submitted.Any(step => step.Price > Math.Max(defaultBid, competitiveLmp)))
                    deadband.Add(new(run.Case.Periods[t], r, Hidden: !dispatchedUp));

                var (flagged, floor) = method switch
                {
                    MitigationMethod.TwoRun => (dispatchedUp, defaultBid),
                    MitigationMethod.ShiftFactor => (intervals[index].Relieves[r], competitiveLmp),
                    MitigationMethod.TwoRunPrice => (part > Threshold, competitiveRun.Intervals[t].PriceAt(resource.Location).Lmp),
                    _ => (part > Threshold, competitiveLmp),
                };
                if (!flagged)
                    continue;

                var lowered = Lower(submitted, Math.Max(defaultBid, floor));
                offers[r][index] = offers[r][index].With(Product.Energy, lowered);
                segments.AddRange(
                    from pair in submitted.Zip(lowered)
                    where pair.Second.Price < pair.First.Price
                    select new MitigatedSegment(run.Case.Periods[t], r, pair.First.FromMw, pair.First.ToMw, part, competitiveLmp, pair.First.Price!.Value, pair.Second.Price!.Value));
            }
        }
        return new(bids with { Offers = offers }, run, [.. segments.OrderBy(segment => segment.Period.Start)], paths) { Deadband = [.. deadband.OrderBy(check => check.Period.Start)] };
    }

    /// <summary>The same run without the limits that are declared, or were found to be, non-competitive.</summary>
    private static MarketResult CompetitiveRun(Scenario scenario, MarketResult run, PathAssessment[] paths)
    {
        var (system, names) = (scenario.System, paths.Where(path => !path.Competitive).Select(path => path.Constraint).ToHashSet());
        if (names.Count == 0)
            return run;

        var found = names.Select(name => PathAssessor.BranchOf(system, name)).ToHashSet();
        var open = system with
        {
            Branches = [.. system.Branches.Select((branch, l) =>
                branch.Competitive == false || found.Contains(l) ? branch with { LimitMw = double.PositiveInfinity, EmergencyLimitMw = double.PositiveInfinity } : branch)],
            Flowgates = Array.ConvertAll(system.Flowgates, gate =>
                gate.Competitive == false || names.Contains(gate.Name) ? gate with { LimitMw = double.PositiveInfinity, ReverseLimitMw = double.PositiveInfinity } : gate),
        };
        var events = Array.FindAll(run.Case.NetworkEvents, e => e.Kind != EventKind.Derate || e.SubjectType switch
        {
            SubjectType.Branch => !found.Contains(e.Subject),
            SubjectType.Flowgate => !names.Contains(system.Flowgates[e.Subject].Name),
            _ => true,
        });
        return MarketClearing.Clear(open, scenario.Rules, run.Case with { NetworkEvents = events });
    }

    /// <summary>Only offers to sell are lowered, and for storage never below its own bid to charge, so that the curve still rises.</summary>
    private static BidSegment[] Lower(BidSegment[] curve, double ceiling)
    {
        ceiling = curve.Where(segment => segment.ToMw <= 0).Select(segment => segment.Price ?? ceiling).Append(ceiling).Max();
        return Array.ConvertAll(curve, segment => segment.Price > ceiling ? segment with { Price = ceiling } : segment);
    }
}
