using MarketSim.Clearing;
using MarketSim.Clearing.Network;

namespace MarketSim.Services.Grid;

/// <summary>Automatic generation control: each island's imbalance is shared among its regulation awards, pro rata.</summary>
internal static class Regulation
{
    /// <summary>An imbalance within this is the rounding of the dispatch.</summary>
    private const double DeadbandMw = 1e-3;

    /// <returns>The MW added to each resource, the losses, and the imbalance that is left.</returns>
    public static (double[] Mw, double LossesMw, double InadvertentMw) Deploy(Scenario scenario, MarketResult dispatch, Response[] responses)
    {
        var (system, period) = (scenario.System, dispatch.Case.Periods[0]);
        var events = Array.FindAll(scenario.Events, e => e.IsSeen(inRealTime: true) && e.Kind is EventKind.Outage or EventKind.Derate && e.Overlaps(period));
        var grid = new IntervalGrid(system, dispatch.Case with { NetworkEvents = events }, 0);
        var topology = grid.Topology;

        var injection = Injections.ByBus(
            system, r => responses[r].Mw, dispatch.Intervals[0].DcFlowMw.Select((mw, line) => Math.Clamp(mw, grid.DcRange(line).MinMw, grid.DcRange(line).MaxMw)));
        var lossesMw = scenario.Rules.Losses ? topology.Losses(grid.Flows(injection)) : new double[topology.Islands];
        var deployed = new double[responses.Length];
        var inadvertentMw = 0.0;
        for (var island = 0; island < topology.Islands; island++)
        {
            var neededMw = lossesMw[island] - injection.Where((_, bus) => topology.IslandOf[bus] == island).Sum();
            if (Math.Abs(neededMw) < DeadbandMw)
                continue;
            double[] room = [.. responses.Select((response, r) => topology.IslandOf[system.Locations[system.Resources[r].Location].Buses[0].Bus] != island ? 0 : Room(r, response))];
            var share = Math.Min(1, Math.Abs(neededMw) / room.Sum());
            for (var r = 0; r < room.Length; r++)
                deployed[r] += Rounding.Figure(Math.Sign(neededMw) * share * room[r]);
            inadvertentMw += neededMw - Math.Sign(neededMw) * share * room.Sum();

            double Room(int r, Response response) => Math.Max(0, neededMw > 0
                ? Math.Min(dispatch.Schedules[r].Award(Product.RegUp, 0), response.HighestMw - response.Mw)
                : Math.Min(dispatch.Schedules[r].Award(Product.RegDown, 0), response.Mw - response.LowestMw));
        }
        return (deployed, Rounding.Figure(lossesMw.Sum()), Rounding.Figure(inadvertentMw));
    }
}
