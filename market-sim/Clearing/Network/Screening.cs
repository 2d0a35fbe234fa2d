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

        var after = system.Contingencies.Length == 0 ? [] : new double[flows.Length];
        foreach (var (c, lost) in grid.Topology.AfterEach.Index())
        {
            if (lost is not { Length: > 0 })
                continue;
            for (var i = 0; i < lost.Length; i++)
                AddScaled(after, i == 0 ? flows : after, lost[i].Shares, flows[lost[i].Lost]);
            Scan(after, grid.EmergencyLimitMw, c);
        }

        return close;

        void Scan(double[] flowMw, double[] limitMw, int contingency)
        {
            for (var l = NextClose(flowMw, limitMw, 0); l < flowMw.Length; l = NextClose(flowMw, limitMw, l + 1))
            {
                // A contingency that leaves a line's flow as it was adds nothing to its normal limit.
                if (contingency < 0 || Math.Abs(flowMw[l] - flows[l]) > 1e-6 || limitMw[l] < grid.LimitMw[l])
                    close.Add((new(false, l, contingency), Math.Abs(flowMw[l]) - limitMw[l], limitMw[l]));
            }
        }
    }

    /// <summary>The first line from one on whose flow is close to its limit; past the last if there is none.</summary>
    private static int NextClose(double[] flowMw, double[] limitMw, int l)
    {
        while (l + Vector<double>.Count <= flowMw.Length && !Vector.GreaterThanOrEqualAny(Vector.Abs(new Vector<double>(flowMw, l)), new Vector<double>(limitMw, l) * CloseShare))
            l += Vector<double>.Count;
        while (l < flowMw.Length && Math.Abs(flowMw[l]) < CloseShare * limitMw[l])
            l++;
        return l;
    }

    private static void AddScaled(double[] sum, double[] start, double[] values, double factor)
    {
        var l = 0;
        for (; l + Vector<double>.Count <= sum.Length; l += Vector<double>.Count)
            (new Vector<double>(start, l) + new Vector<double>(values, l) * factor).CopyTo(sum, l);
        for (; l < sum.Length; l++)
            sum[l] = start[l] + values[l] * factor;
    }
}
