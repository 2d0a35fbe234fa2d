using MarketSim.Clearing.Modelling;
using MarketSim.Clearing.Network;

namespace MarketSim.Clearing.Formulation;

/// <summary>Supply meets demand and losses on each island, or the difference is priced as a shortage or an excess at the reference.</summary>
internal sealed class PowerBalance
{
    private readonly MarketModel market;

    /// <summary>By interval, what is injected at each location that has anything.</summary>
    private readonly (Location At, Linear Mw)[][] injections;
    private readonly int[] termCounts;

    /// <param name="forecast">Whether physical supply and reliability capacity meet the load forecast, in place of the schedules' own balance.</param>
    public PowerBalance(MarketModel market, bool forecast)
    {
        this.market = market;
        var (system, intervals) = (market.System, Enumerable.Range(0, market.Intervals));
        Grids = new IntervalGrid[market.Intervals];
        foreach (var t in intervals)
            Grids[t] = new(system, market.Case, t, t > 0 ? Grids[t - 1] : null);
        DcFlows = [.. Grids.Select(grid => system.DcLines.Select((_, line) => grid.DcRange(line)).Select(range => market.Model.Variable(range.MinMw, range.MaxMw)).ToArray())];

        var unitsAt = market.Units.ToLookup(unit => unit.Resource.Location);
        injections =
        [
            .. intervals.Select(t => unitsAt
                .Select(units => (system.Locations[units.Key], Linear.Sum(units.Select(unit => forecast ? unit.AgainstForecast(t) : unit.Output[t]))))
                .Concat(system.DcLines.SelectMany((line, i) => new[] { (system.Locations[line.From], -DcFlows[t][i]), (system.Locations[line.To], DcFlows[t][i]) }))
                .ToArray()),
        ];
        termCounts = Array.ConvertAll(injections, own => own.Sum(injection => injection.Mw.Terms.Length));
        Islands = [.. intervals.Select(t => Enumerable.Range(0, Grids[t].Topology.Islands).Select(island => Add(t, island, forecast)).ToArray())];
    }

    public IntervalGrid[] Grids { get; }

    /// <summary>By interval, then DC line.</summary>
    public Linear[][] DcFlows { get; }

    /// <summary>By interval, then island.</summary>
    public IslandBalance[][] Islands { get; }

    /// <summary>The injections of an interval, each weighted by a factor for its bus.</summary>
    public Linear Weighted(int t, double[] factorByBus)
    {
        var (terms, count, constant) = (new Term[termCounts[t]], 0, 0.0);
        foreach (var (location, mw) in injections[t])
        {
            var factor = location.Mean(factorByBus);
            constant += factor * mw.Constant;
            foreach (var (column, coefficient) in factor == 0 ? [] : mw.Terms)
                terms[count++] = new(column, factor * coefficient);
        }

        return new(count == terms.Length ? terms : terms[..count], constant);
    }

    public double[] InjectionByBus(int t, double[] values)
    {
        var byBus = new double[market.System.Buses.Length];
        foreach (var (location, mw) in injections[t])
            location.Spread(mw.ValueIn(values), byBus);
        return byBus;
    }

    /// <summary>Puts a new balance in place of an island's old one, with losses as a linear function of the injections.</summary>
    public void Restate(int t, int island, double[] lossFactors, double fixedLossesMw)
    {
        var old = Islands[t][island];
        (market.Model.RowLower[old.Row], market.Model.RowUpper[old.Row]) = (double.NegativeInfinity, double.PositiveInfinity);
        var delivered = Weighted(t, [.. Grids[t].Topology.IslandOf.Select((other, bus) => other == island ? 1 - lossFactors[bus] : 0)]);
        Islands[t][island] = old with { Row = market.Model.AddRow((delivered + old.Shortage).EqualTo(fixedLossesMw)) };
    }

    private IslandBalance Add(int t, int island, bool forecast)
    {
        var rules = market.Rules;
        var net = Weighted(t, Array.ConvertAll(Grids[t].Topology.IslandOf, other => other == island ? 1.0 : 0));
        var shortage = market.Relaxations.Add(t, double.PositiveInfinity, rules.BalancePenalty, rules.BidCap)
            - (forecast ? market.Model.Variable(0, double.PositiveInfinity) : market.Relaxations.Add(t, double.PositiveInfinity, rules.BalancePenalty, -rules.BidFloor));
        return new(market.Model.AddRow((net + shortage).EqualTo(0)), net, shortage);
    }
}

/// <param name="Net">Supply less demand.</param>
internal sealed record IslandBalance(int Row, Linear Net, Linear Shortage)
{
    /// <summary>Whether anything on the island can move.</summary>
    public bool HasDecisions => !Net.IsConstant;

    public double LossesMw(double[] values) => Net.ValueIn(values) + Shortage.ValueIn(values);
}
