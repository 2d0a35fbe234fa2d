using System.Numerics;

namespace MarketSim.Clearing.Network;

/// <summary>Finds the limits that a set of injections comes close to, before and after each contingency.</summary>
internal static class Screening
{
    /// <summary>A limit is close once the flow has used this share of it.</summary>
    public const double CloseShare = 0.9;

    /// <returns>Each close limit, how far the flow is over it (negative when under), and its size.</returns>
    public static List<(FlowLimit Limit, double OverMw, double SizeMw)> Close(PowerSystem system, IntervalGrid grid, double[] injectionMw)
    {
        var close = new List<(FlowLimit, double, double)>();
        var balanced = grid.Balanced(injectionMw);
        var flows = grid.Topology.Flows(balanced);
        Scan(flows, grid.LimitMw, -1);

        foreach (var (index, gate) in system.Flowgates.Index())
        {
            var flowMw = gate.Branches.Sum(share => share.Weight * flows[share.Branch]) + gate.Buses.Sum(share => share.Weight * balanced[share.Bus]);
            var (minMw, maxMw) = grid.FlowgateRange(index);
            var (overMw, sizeMw) = flowMw - maxMw > minMw - flowMw ? (flowMw - maxMw, Math.Abs(maxMw)) : (minMw - flowMw, Math.Abs(minMw));
            if (double.IsFinite(overMw) && overMw >= (CloseShare - 1) * sizeMw)
                close.Add((new(true, index), overMw, sizeMw));
        }

        var after = new double[flows.Length];
        for (var c = 0; c < system.Contingencies.Length; c++)
        {
            if (grid.Topology.After(system.Contingencies[c]) is not { Length: > 0 } lost)
                continue;
            flows.CopyTo(after, 0);
            foreach (var (branch, shares) in lost)
                AddScaled(after, shares, flows[branch]);
            Scan(after, grid.EmergencyLimitMw, c);
        }
        return close;

        void Scan(double[] flowMw, double[] limitMw, int contingency)
        {
            for (var l = 0; l < flowMw.Length; l++)
            {
                // A contingency that leaves a line's flow as it was adds nothing to its normal limit.
                if (Math.Abs(flowMw[l]) >= CloseShare * limitMw[l] && (contingency < 0 || Math.Abs(flowMw[l] - flows[l]) > 1e-6 || limitMw[l] < grid.LimitMw[l]))
                    close.Add((new(false, l, contingency), Math.Abs(flowMw[l]) - limitMw[l], limitMw[l]));
            }
        }
    }

    private static void AddScaled(double[] sum, double[] values, double factor)
    {
        var l = 0;
        for (; l + Vector<double>.Count <= sum.Length; l += Vector<double>.Count)
            (new Vector<double>(sum, l) + new Vector<double>(values, l) * factor).CopyTo(sum, l);
        for (; l < sum.Length; l++)
            sum[l] += values[l] * factor;
    }
}
