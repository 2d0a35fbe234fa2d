namespace MarketSim.Clearing.Formulation;

/// <summary>Flow limits, as shift factors on the injections. A limit enters the model only once a solution breaks it or comes close.</summary>
internal sealed class TransmissionLimits(MarketModel market)
{
    /// <summary>A line that is overloaded in one interval is also limited wherever it carries this share of its limit.</summary>
    private const double CloseShare = 0.9;

    /// <summary>The worst overloads are taken first, because relieving them often relieves the rest.</summary>
    private const int MostNewLinesARound = 30;

    private readonly Dictionary<(int Interval, int Branch), (int Row, double[] ShiftFactors)> enforced = [];

    private Branch[] Branches => market.System.Branches;

    public bool AddViolated(double[] values) => AddLoaded(values, 1);

    /// <summary>Limits the lines that are nearly full, which a search for a commitment would be likely to overload.</summary>
    public bool AddClose(double[] values) => AddLoaded(values, CloseShare);

    public void AddAll()
    {
        for (var t = 0; t < market.Intervals; t++)
        {
            for (var branch = 0; branch < Branches.Length; branch++)
            {
                if (IsLimited(t, branch))
                    Enforce(t, branch);
            }
        }
    }

    /// <summary>The limits that are priced or broken.</summary>
    public IEnumerable<ConstraintResult> Read(int t, double[] scheduled, double[] duals)
    {
        var flows = Flows(t, scheduled);
        return from pair in enforced
               where pair.Key.Interval == t
               let branch = pair.Key.Branch
               let dual = Rounding.Figure(duals[pair.Value.Row] / market.Hours)
               let limitMw = market.Balance.Grids[t].LimitMw(branch)
               where dual != 0 || Math.Abs(flows[branch]) > limitMw + Relaxations.ToleranceMw
               let direction = dual != 0 ? -Math.Sign(dual) : Math.Sign(flows[branch])
               orderby branch
               select new ConstraintResult(
                   Branches[branch].Name, ConstraintType.Branch, direction, Rounding.Figure(flows[branch]), limitMw, Math.Abs(dual), pair.Value.ShiftFactors)
               { Competitive = Branches[branch].Competitive };
    }

    private bool AddLoaded(double[] values, double share)
    {
        var loaded = new List<(int Interval, int Branch, double OverMw)>();
        for (var t = 0; t < market.Intervals && Branches.Length > 0; t++)
        {
            var flows = Flows(t, values);
            for (var branch = 0; branch < flows.Length; branch++)
            {
                var (flowMw, limitMw) = (Math.Abs(flows[branch]), market.Balance.Grids[t].LimitMw(branch));
                if (flowMw >= CloseShare * limitMw && IsLimited(t, branch) && !enforced.ContainsKey((t, branch)))
                    loaded.Add((t, branch, flowMw - share * limitMw));
            }
        }

        var worst = loaded.Where(flow => flow.OverMw > Relaxations.ToleranceMw).OrderByDescending(flow => flow.OverMw)
            .Select(flow => flow.Branch).Distinct().Take(MostNewLinesARound).ToHashSet();
        foreach (var (t, branch, _) in loaded.Where(flow => worst.Contains(flow.Branch)))
            Enforce(t, branch);
        return worst.Count > 0;
    }

    private bool IsLimited(int t, int branch) =>
        double.IsFinite(market.Balance.Grids[t].LimitMw(branch)) && !market.Balance.Grids[t].Topology.IsOut(branch);

    private double[] Flows(int t, double[] values) => market.Balance.Grids[t].Flows(market.Balance.InjectionByBus(t, values));

    private void Enforce(int t, int branch)
    {
        var (grid, rules) = (market.Balance.Grids[t], market.Rules);
        var shiftFactors = grid.AtReference(grid.Topology.ShiftFactors(branch));
        var flow = market.Balance.Weighted(t, shiftFactors) + grid.Topology.ShifterFlowMw[branch];
        var penalty = market.Case.IsRealTime ? rules.RealTimeTransmissionPenalty : rules.TransmissionPenalty;
        var overload = market.Relaxations.Add(t, double.PositiveInfinity, penalty, rules.TransmissionPricingPenalty)
            - market.Relaxations.Add(t, double.PositiveInfinity, penalty, rules.TransmissionPricingPenalty);
        enforced[(t, branch)] = (market.Model.AddRow((flow - overload).Between(-grid.LimitMw(branch), grid.LimitMw(branch))), shiftFactors);
    }
}
