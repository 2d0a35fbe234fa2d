using Google.OrTools.LinearSolver;

namespace MarketSim.Tests.Properties;

/// <summary>
/// A random three-bus, three-unit, three-hour market, and a second way to clear it: every commitment is tried, and each is
/// dispatched by GLOP on bus angles. Each bus has a dear source and a paid sink, so no penalty is ever reached.
/// </summary>
internal sealed class SmallSystem
{
    public const int Hours = 3, Buses = 3;

    private const double SourcePrice = 300, SinkPrice = -60;

    private readonly Unit[] units;
    private readonly (int From, int To, double X, double Limit)[] lines;
    private readonly double[][] load;

    public SmallSystem(int seed)
    {
        var random = new Random(seed);
        lines = [.. Enumerable.Range(0, Buses).Select(bus => (bus, (bus + 1) % Buses, random.Next(5, 30) / 100.0, (double)random.Next(20, 90)))];
        load = [.. Enumerable.Range(0, Hours).Select(_ => Enumerable.Range(0, Buses).Select(_ => (double)random.Next(5, 110)).ToArray())];
        units = [.. Enumerable.Range(0, 3).Select(_ =>
        {
            var (min, price) = (random.Next(10, 50), random.Next(10, 70));
            return new Unit(
                random.Next(Buses), min, min + 2 * random.Next(10, 60), price, price + random.Next(25), random.Next(1500), random.Next(900), random.Next(900),
                random.Next(1, 4), random.Next(1, 4), 6 * random.Next(4, 25), random.Next(2) * min, random.Next(1, 4));
        })];
    }

    public Sketch Sketch => new(Hours, "mitigation: off")
    {
        ["buses"] = "bus / 0 / 1 / 2",
        ["branches"] = "branch,from_bus,to_bus,x_pu,limit_mw" + string.Concat(lines.Select(line => $" / L{line.From},{line.From},{line.To},{line.X},{line.Limit}")),
        ["resources"] = "resource,type,location,pmin_mw,pmax_mw,min_load_cost,startup_cost,min_up_h,min_down_h,ramp_mw_per_min,initial_mw,initial_h"
            + string.Concat(units.Select((u, i) => $" / G{i},generator,{u.Bus},{u.Min},{u.Max},{u.MinLoadCost},{u.HotStart},{u.Up},{u.Down},{u.Ramp / 60.0},{u.InitialMw},{u.InitialHours}"))
            + EachBus(bus => $" / Source{bus},import,{bus} / Sink{bus},export,{bus} / Load{bus},load,{bus}"),
        ["startup_costs"] = "resource,after_h,cost" + string.Concat(units.Select((u, i) => $" / G{i},2,{u.HotStart + u.ColdExtra}")),
        ["bids"] = "resource,from_mw,to_mw,price" + string.Concat(units.Select((u, i) => $" / G{i},{u.Min},{u.Middle},{u.Price} / G{i},{u.Middle},{u.Max},{u.TopPrice}"))
            + EachBus(bus => $" / Source{bus},0,999,{SourcePrice} / Sink{bus},0,999,{SinkPrice}"),
        ["forecasts"] = "stage,time,Load0,Load1,Load2" + string.Concat(load.Select((mw, hour) => $" / da,{hour}:00,{string.Join(',', mw)}")),
    };

    public double LeastCost() => (
        from first in Patterns(units[0])
        from second in Patterns(units[1])
        from third in Patterns(units[2])
        select Cost([first, second, third])).Min();

    /// <summary>The least cost of a commitment, with some more load at one bus in one hour.</summary>
    public double Cost(bool[][] on, (int Hour, int Bus, double Mw) extra = default)
    {
        using var solver = Solver.CreateSolver("GLOP");
        var (fixedCost, cost) = (0.0, new LinearExpr());
        var before = Array.ConvertAll(units, unit => new LinearExpr() + unit.InitialMw);
        for (var t = 0; t < Hours; t++)
        {
            var angle = solver.MakeNumVarArray(Buses, -1e4, 1e4);
            var net = new LinearExpr[Buses];
            for (var bus = 0; bus < Buses; bus++)
            {
                var (source, sink) = (solver.MakeNumVar(0, 999, ""), solver.MakeNumVar(0, 999, ""));
                (net[bus], cost) = (source - sink, cost + SourcePrice * source - SinkPrice * sink);
            }
            foreach (var (from, to, x, limit) in lines)
            {
                var flow = solver.MakeNumVar(-limit, limit, "");
                solver.Add(flow * x == angle[from] - angle[to]);
                (net[from], net[to]) = (net[from] - flow, net[to] + flow);
            }
            foreach (var (i, unit) in units.Index())
            {
                var (now, was) = (on[i][t] ? 1 : 0, (t > 0 ? on[i][t - 1] : unit.InitialMw > 0) ? 1 : 0);
                var (low, high) = (solver.MakeNumVar(0, now * (unit.Middle - unit.Min), ""), solver.MakeNumVar(0, now * (unit.Max - unit.Middle), ""));
                var mw = low + high + now * unit.Min;
                var reach = now == was ? unit.Ramp : unit.Min + unit.Ramp / 2.0;
                solver.Add(mw - before[i] <= reach);
                solver.Add(before[i] - mw <= reach);
                fixedCost += now * unit.MinLoadCost + (now > was ? unit.HotStart + (HoursInState(unit, on[i], t) >= 2 ? unit.ColdExtra : 0) : 0);
                (before[i], net[unit.Bus], cost) = (mw, net[unit.Bus] + mw, cost + unit.Price * low + unit.TopPrice * high);
            }
            for (var bus = 0; bus < Buses; bus++)
                solver.Add(net[bus] == load[t][bus] + ((t, bus) == (extra.Hour, extra.Bus) ? extra.Mw : 0));
        }
        solver.Minimize(cost);
        return solver.Solve() == Solver.ResultStatus.OPTIMAL ? solver.Objective().Value() + fixedCost : double.PositiveInfinity;
    }

    private static string EachBus(Func<int, string> text) => string.Concat(Enumerable.Range(0, Buses).Select(text));

    private static IEnumerable<bool[]> Patterns(Unit unit) =>
        from bits in Enumerable.Range(0, 1 << Hours)
        let states = Enumerable.Range(0, Hours).Select(t => (bits >> t & 1) == 1).ToArray()
        where Enumerable.Range(0, Hours).All(t => states[t] == (t > 0 ? states[t - 1] : unit.InitialMw > 0) || HoursInState(unit, states, t) >= (states[t] ? unit.Down : unit.Up))
        select states;

    /// <summary>How long the unit has been in the state that it is in just before an hour.</summary>
    private static int HoursInState(Unit unit, bool[] on, int t) =>
        t == 0 ? unit.InitialHours : on[t - 1] == (t > 1 ? on[t - 2] : unit.InitialMw > 0) ? HoursInState(unit, on, t - 1) + 1 : 1;

    private sealed record Unit(int Bus, int Min, int Max, int Price, int TopPrice, int MinLoadCost, int HotStart, int ColdExtra, int Up, int Down, int Ramp, int InitialMw, int InitialHours)
    {
        public int Middle => (Min + Max) / 2;
    }
}
