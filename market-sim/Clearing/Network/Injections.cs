namespace MarketSim.Clearing.Network;

internal static class Injections
{
    /// <summary>What the resources and the DC lines put in at each bus.</summary>
    public static double[] ByBus(PowerSystem system, Func<int, double> resourceMw, IEnumerable<double> dcFlowMw)
    {
        var byBus = new double[system.Buses.Length];
        for (var r = 0; r < system.Resources.Length; r++)
            system.Locations[system.Resources[r].Location].Spread(resourceMw(r), byBus);
        foreach (var (line, mw) in system.DcLines.Zip(dcFlowMw))
        {
            byBus[line.From] -= mw;
            byBus[line.To] += mw;
        }

        return byBus;
    }
}
