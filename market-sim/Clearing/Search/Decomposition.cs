using MarketSim.Clearing.Formulation;
using MarketSim.Clearing.Modelling;
using MarketSim.Clearing.Solvers;

namespace MarketSim.Clearing.Search;

/// <summary>
/// Solves a large LP relaxation unit by unit (Dantzig and Wolfe). Each unit answers a set of prices with its best schedule, which
/// gives a Lagrangian bound. A small LP over all the answers so far then picks better prices, within a box around the best ones.
/// </summary>
internal sealed class Decomposition : IDisposable
{
    private const int MostRounds = 150, FewestBinaries = 8000, MostSharedRows = 600, MostLooseColumns = 20_000;

    /// <summary>How far a price may first move in a round, as a share of a typical one.</summary>
    private const double FirstReach = 0.05;

    private readonly MarketModel market;
    private readonly LinearModel whole, master = new();
    private readonly ISolver solver;
    private readonly UnitBlock[] blocks;

    /// <summary>The rows that units share, and for each column its entries in them.</summary>
    private readonly int[] shared;
    private readonly (int Price, double Value)[][] entries;

    /// <summary>The master's variables: a price for each shared row, and each block's net cost at those prices.</summary>
    private readonly Linear[] prices, netCosts;
    private readonly List<(Linear NetCost, double Lower, double Upper)> loose = [];
    private readonly List<(int Row, int Block, Linear NetCost, double[] Values)> answers = [];

    public Decomposition(MarketModel market, Func<LinearModel, ISolver> solverFor)
    {
        (this.market, whole, solver) = (market, market.Model, solverFor(master));
        var columnOf = new int[whole.Columns];
        blocks = [.. market.Units.Where(IsBlock).Select(unit => new UnitBlock(whole, unit, columnOf, solverFor))];
        shared = [.. Enumerable.Range(SharedFrom(market), whole.Rows - SharedFrom(market))];
        prices = Array.ConvertAll(shared, _ => master.Variable(double.NegativeInfinity, double.PositiveInfinity));
        netCosts = Array.ConvertAll(blocks, _ => master.Variable(double.NegativeInfinity, double.PositiveInfinity, -1));
        entries = [.. Enumerable.Repeat(Array.Empty<(int, double)>(), whole.Columns)];
        foreach (var (price, row) in shared.Index())
        {
            for (var entry = whole.RowStart[row]; entry < whole.RowEnd(row); entry++)
                entries[whole.EntryColumn[entry]] = [.. entries[whole.EntryColumn[entry]], (price, whole.EntryValue[entry])];
            AddLoose(prices[price], whole.RowLower[row], whole.RowUpper[row]);
        }

        var inBlock = new bool[whole.Columns];
        Array.ForEach(blocks, block => inBlock.AsSpan(block.First, block.Count).Fill(true));
        foreach (var column in Enumerable.Range(0, whole.Columns).Where(column => !inBlock[column]))
            AddLoose(whole.Cost[column] - Linear.Sum(entries[column].Select(entry => entry.Value * prices[entry.Price])), whole.Lower[column], whole.Upper[column]);
    }

    /// <summary>It pays only for a large commitment whose units share few rows, as on a copper plate.</summary>
    public static bool Suits(MarketModel market) => market.Model.Binaries.Count >= FewestBinaries && market.System is { Branches: [], Flowgates: [] }
        && market.Model.Rows - SharedFrom(market) <= MostSharedRows && market.Model.Columns - market.Units.Where(IsBlock).Sum(unit => unit.Columns.Count) <= MostLooseColumns;

    /// <param name="tolerance">The share of the objective by which the bound may fall short of the LP's optimum.</param>
    /// <returns>A proven bound, and the units' values in the best mix of their answers. Null if the prices did not settle.</returns>
    public (double Bound, double[] Values)? Solve(double tolerance)
    {
        double[] least = [.. master.Lower[..shared.Length]], most = [.. master.Upper[..shared.Length]], guess = [.. market.Case.Periods.Select((_, t) => PriceEstimate.At(market, t) * market.Hours)];
        var trial = new double[shared.Length];
        foreach (var (t, price) in market.Balance.Islands.SelectMany((islands, t) => islands.Select(island => (t, island.Row - shared[0]))))
            trial[price] = Math.Clamp(guess[t], least[price], most[price]);
        var typical = Math.Max(1e-3, guess.Order().ElementAt(guess.Length * 3 / 4));
        var (centre, best, bound, reach, asksAll) = (trial, trial, double.NegativeInfinity, Array.ConvertAll(trial, _ => FirstReach * typical), true);
        for (var round = 1; round <= MostRounds; round++)
        {
            Ask(trial, asksAll);
            var (value, before) = (Lagrangian(trial, BestAnswers(trial)), Lagrangian(centre, BestAnswers(centre)));
            if (asksAll && Lagrangian(trial, blocks.Select(block => block.Response.Objective)) is var proven && proven > bound)
                (best, bound) = (trial, proven);
            for (var i = 0; i < trial.Length; i++)
                reach[i] *= value < before ? 0.7 : Math.Abs(trial[i] - centre[i]) > 0.99 * reach[i] ? 2 : 1;
            (centre, value) = Math.Max(value, before) < bound ? (best, bound) : value > before ? (trial, value) : (centre, before);
            for (var i = 0; i < trial.Length; i++)
                (master.Lower[i], master.Upper[i]) = (Math.Max(least[i], centre[i] - reach[i]), Math.Min(most[i], centre[i] + reach[i]));
            if (solver.SolveLp() is not { } mix)
                return null;

            // Where the box holds a price back, the mix misses that row by some MW, which a further move might yet gain on.
            var missedMw = master.ReducedCosts(mix.Duals)[..shared.Length].Select((cost, i) => (cost > 0 ? master.Lower[i] > least[i] : master.Upper[i] < most[i]) ? Math.Abs(cost) : 0).Sum();
            var enough = whole.Offset - mix.Objective + missedMw * typical / 20 - tolerance * Math.Abs(value);
            if (bound >= enough)
                return (bound, Mix(mix.Duals));
            (trial, asksAll) = value >= enough && !(asksAll && trial == centre) ? (centre, true) : (mix.Values[..shared.Length], round % 5 == 0);
        }

        return null;
    }

    public void Dispose()
    {
        Array.ForEach(blocks, block => block.Dispose());
        solver.Dispose();
    }

    /// <summary>A column of no block, or a row's slack, sits at whichever bound its net cost favours.</summary>
    private void AddLoose(Linear netCost, double lower, double upper)
    {
        // No price may make it worth going without bound, so it then sits at its other one.
        if (double.IsInfinity(upper))
            master.Require(netCost >= 0);
        if (double.IsInfinity(lower))
            master.Require(netCost <= 0);
        lower = double.IsFinite(lower) ? lower : double.IsFinite(upper) ? upper : 0;
        upper = double.IsFinite(upper) ? upper : lower;
        loose.Add((netCost, lower, upper));
        master.Minimise(-lower * netCost);
        if (upper > lower)
            master.Require(master.Variable(double.NegativeInfinity, 0, lower - upper) <= netCost);
    }

    private static bool IsBlock(UnitModel unit) => unit is { Rows.Count: > 0, Columns.Count: > 0 };

    private static int SharedFrom(MarketModel market) => market.Units[^1].Rows.First + market.Units[^1].Rows.Count;

    /// <summary>By block, the least net cost among its answers so far.</summary>
    private double[] BestAnswers(double[] at)
    {
        var least = Array.ConvertAll(blocks, _ => double.PositiveInfinity);
        foreach (var answer in answers)
            least[answer.Block] = Math.Min(least[answer.Block], answer.NetCost.ValueIn(at));
        return least;
    }

    /// <summary>With every unit's own answer to these prices, this is a lower bound. With earlier answers it is an estimate.</summary>
    private double Lagrangian(double[] at, IEnumerable<double> ofBlocks) =>
        whole.Offset + ofBlocks.Sum() + loose.Sum(each => each.NetCost.ValueIn(at) is var net ? Math.Min(net * each.Lower, net * each.Upper) : 0);

    /// <param name="all">Whether to ask the units that last chose to stay off, too.</param>
    private void Ask(double[] at, bool all)
    {
        var costs = new double[whole.Columns];
        for (var column = 0; column < costs.Length; column++)
        {
            costs[column] = whole.Cost[column];
            foreach (var (price, value) in entries[column])
                costs[column] -= at[price] * value;
        }

        int[] asked = [.. Enumerable.Range(0, blocks.Length).Where(b => all || !blocks[b].StaysOff)];
        Cores.ForEach(asked, b => blocks[b].Respond(costs));
        var known = BestAnswers(at);
        foreach (var b in asked.Where(b => known[b] - blocks[b].Response.Objective > 1e-7 * (1e-3 + Math.Abs(blocks[b].Response.Objective))))
            AddAnswer(b, blocks[b]);
    }

    private void AddAnswer(int b, UnitBlock block)
    {
        var (cost, supplied) = (0.0, new double[shared.Length]);
        foreach (var (i, level) in block.Response.Values.Index())
        {
            cost += whole.Cost[block.First + i] * level;
            foreach (var (price, value) in entries[block.First + i])
                supplied[price] += value * level;
        }

        var net = new Linear([.. supplied.Select((mw, price) => new Term(price, -mw)).Where(term => Math.Abs(term.Coefficient) > 1e-9)], cost);
        answers.Add((master.AddRow(netCosts[b] <= net), b, net, block.Response.Values));
    }

    /// <summary>The master's shadow prices are the weights of each unit's answers.</summary>
    private double[] Mix(double[] duals)
    {
        var values = new double[whole.Columns];
        foreach (var (row, block, _, own) in answers)
        {
            for (var i = 0; i < own.Length && duals[row] != 0; i++)
                values[blocks[block].First + i] -= duals[row] * own[i];
        }

        return values;
    }
}
