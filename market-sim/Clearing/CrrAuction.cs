using MarketSim.Clearing.Modelling;
using MarketSim.Clearing.Network;
using MarketSim.Clearing.Solvers;

namespace MarketSim.Clearing;

/// <param name="Price">What it pays for each MW and hour; null for an allocation, which is free.</param>
internal sealed record CrrAward(Crr Bid, double Mw, double? Price);

/// <param name="ShadowPrice">In $ for each MW and hour.</param>
internal sealed record CrrLimit(string Name, bool OnPeak, double FlowMw, double LimitMw, double ShadowPrice);

/// <summary>
/// Allocates nominated CRRs and then auctions the rest, under a simultaneous feasibility test: all CRRs and existing rights at
/// once, taken as flows, must fit every limit and contingency of the intact network, on peak and off.
/// </summary>
internal sealed class CrrAuction
{
    /// <summary>The share of a week's hours that are on peak.</summary>
    private const double OnPeakShare = 96 / 168.0;

    /// <summary>A nomination is valued less step by step, so that those which compete for a limit are cut alike, to within a step.</summary>
    private const int AllocationSteps = 100;

    private readonly Scenario scenario;
    private readonly IntervalGrid grid;
    private readonly List<(Crr Crr, Linear Mw)> held;

    public CrrAuction(Scenario scenario)
    {
        this.scenario = scenario;
        var resources = scenario.System.Resources;
        grid = new(scenario.System, new(Market.Ifm, [new(0, 60)], [.. resources.Select(_ => new ResourceCase())]), 0);
        var rights = scenario.Rights.Select(right => new Crr(right.Name, "", resources[right.Source].Location, resources[right.Sink].Location, right.MwByHour.Max(), TimeOfUse.All, null));
        held = [.. scenario.Crrs.Concat(rights).Select(crr => (crr, (Linear)crr.Mw))];

        Awards.AddRange(Clear([.. scenario.CrrBids.Where(bid => bid.Price is null)], scenario.Rules.CrrAllocationShare));
        Awards.AddRange(Clear([.. scenario.CrrBids.Where(bid => bid.Price is not null)], scenario.Rules.CrrAuctionShare));
    }

    public List<CrrAward> Awards { get; } = [];

    /// <summary>The limits that bind in the auction.</summary>
    public List<CrrLimit> Limits { get; } = [];

    private static double Hours(bool onPeak) => onPeak ? OnPeakShare : 1 - OnPeakShare;

    private static double Hours(Crr crr) => ((bool[])[true, false]).Where(crr.Covers).Sum(Hours);

    private List<CrrAward> Clear(Crr[] bids, double share)
    {
        if (bids.Length == 0)
            return [];
        var model = new LinearModel();
        var mw = Array.ConvertAll(bids, bid => !IsWithinOneIsland(bid) ? model.Variable(0, 0) : bid.Price is { } price ? model.Variable(0, bid.Mw, -price * Hours(bid))
            : Linear.Sum(Enumerable.Range(0, AllocationSteps).Select(step => model.Variable(0, bid.Mw / AllocationSteps, step - AllocationSteps))));
        List<(Crr Crr, Linear Mw)> all = [.. held, .. bids.Zip(mw)];

        using var solver = new HighsSolver(model, new(TimeSpan.FromSeconds(scenario.Rules.SolverTimeLimitS)));
        var rows = new Dictionary<(FlowLimit Limit, bool OnPeak), (int Row, Linear Flow, double[] ShiftFactors)>();
        LpSolution solution;
        do
            solution = solver.SolveLp() ?? throw new SolverException("the CRR auction is infeasible");
        while (AddViolated(true) | AddViolated(false));

        var priced = rows.Select(row => (row.Key, row.Value.Flow, row.Value.ShiftFactors, Dual: solution.Duals[row.Value.Row])).Where(row => Math.Abs(row.Dual) > 1e-7).OrderBy(row => row.Key).ToList();
        if (bids[0].Price is not null)
        {
            Limits.AddRange(priced.Select(row => new CrrLimit(
                row.Key.Limit.Describe(scenario.System).Name, row.Key.OnPeak, Rounding.Figure(row.Flow.ValueIn(solution.Values)),
                share * Math.Abs(row.Dual < 0 ? row.Key.Limit.Range(grid).MaxMw : row.Key.Limit.Range(grid).MinMw), Rounding.Figure(Math.Abs(row.Dual) / Hours(row.Key.OnPeak)))));
        }
        List<CrrAward> awards = [.. bids.Select((bid, i) => new CrrAward(bid, Rounding.Figure(mw[i].ValueIn(solution.Values)), bid.Price is null ? null
            : Rounding.Figure(-priced.Where(row => bid.Covers(row.Key.OnPeak)).Sum(row => row.Dual * Factor(bid, row.ShiftFactors)) / Hours(bid))))];
        held.AddRange(awards.Select(award => (award.Bid, (Linear)award.Mw)));
        return awards;

        bool AddViolated(bool onPeak)
        {
            // Screening compares flows with whole limits, so the flows are scaled up instead of the limits down.
            var injection = new double[scenario.System.Buses.Length];
            foreach (var (crr, quantity) in all.Where(each => each.Crr.Covers(onPeak)))
            {
                scenario.System.Locations[crr.Source].Spread(quantity.ValueIn(solution.Values) / Math.Max(1e-9, share), injection);
                scenario.System.Locations[crr.Sink].Spread(-quantity.ValueIn(solution.Values) / Math.Max(1e-9, share), injection);
            }
            var violated = Screening.Close(scenario.System, grid, injection)
                .Where(close => close.OverMw > 1e-6 && !rows.ContainsKey((close.Limit, onPeak)) && close.Limit.Describe(scenario.System).Type != ConstraintType.Transfer).ToList();
            foreach (var (limit, _, _) in violated)
            {
                // What is already held may exceed a limit. New awards then may not add to it.
                var ((shiftFactors, baseMw), (minMw, maxMw)) = (limit.Flow(scenario.System, grid), limit.Range(grid));
                var flow = share * baseMw + Linear.Sum(all.Where(each => each.Crr.Covers(onPeak)).Select(each => Factor(each.Crr, shiftFactors) * each.Mw));
                rows[(limit, onPeak)] = (model.AddRow(flow.Between(Math.Min(Scaled(minMw), flow.Constant), Math.Max(Scaled(maxMw), flow.Constant))), flow, shiftFactors);
            }
            return violated.Count > 0;
        }

        double Scaled(double limitMw) => double.IsFinite(limitMw) ? share * limitMw : limitMw;
    }

    private double Factor(Crr crr, double[] shiftFactors) => scenario.System.Locations[crr.Source].Mean(shiftFactors) - scenario.System.Locations[crr.Sink].Mean(shiftFactors);

    private bool IsWithinOneIsland(Crr crr) =>
        scenario.System.Locations[crr.Source].Buses.Concat(scenario.System.Locations[crr.Sink].Buses).Select(share => grid.Topology.IslandOf[share.Bus]).Distinct().Count() == 1;
}
