using System.Text.Json;
using MarketSim.Clearing;
using MarketSim.Clearing.Cases;
using MarketSim.Clearing.Formulation;
using MarketSim.Clearing.Search;
using MarketSim.Clearing.Solvers;
using MarketSim.Scenarios;
using MarketSim.Scenarios.Importers;
using MarketSim.Tests.Properties;

namespace MarketSim.Tests.Clearing;

/// <summary>Each short cut of the tuned search, against a way of getting the same figure without it.</summary>
public class SearchTests
{
    private static readonly SolverClock Clock = new(TimeSpan.FromDays(1));

    /// <summary>A slow unit is cheaper than the rest whenever it is on, so in any commitment it gives all that its ramps allow.</summary>
    [Fact]
    public void Start_up_and_shut_down_trajectories_cut_off_no_schedule() => Seeds.All(25, seed =>
    {
        const int Hours = 9;
        var random = new Random(seed);
        var (rampMw, minUp, prices) = (random.Next(2, 8) * 6, random.Next(1, 7), Enumerable.Range(0, Hours).Select(_ => 21 + random.Next(2) * random.Next(120)).ToArray());
        var sketch = new Sketch(Hours)
        {
            ["resources"] = "resource,type,location,pmin_mw,pmax_mw,ramp_mw_per_min,min_up_h,min_load_cost,startup_limit_mw,shutdown_limit_mw,initial_mw"
                + $" / Slow,generator,A,40,160,{rampMw / 60.0},{minUp},3000,40,40,0 / Rest,import,A,,500 / Town,load,A",
            ["bids"] = "resource,hours,from_mw,to_mw,price / Slow,,40,100,10 / Slow,,100,160,20" + string.Concat(prices.Select((price, t) => $" / Rest,{t + 1},0,500,{price}")),
            ["forecasts"] = "stage,time,Town / da,0:00,400",
        };
        Assert.Equal(Enumerable.Range(0, 1 << Hours).Min(Cost), sketch.Auction("mitigation: off").Result(Market.Ifm).Solve.Cost, 0.01);

        double Cost(int on) => Enumerable.Range(0, Hours).Sum(t =>
        {
            if ((on >> t & 1) == 0)
                return 400.0 * prices[t];
            var (since, until) = (Enumerable.Range(1, t).TakeWhile(i => (on >> (t - i) & 1) == 1).Count(), Enumerable.Range(1, Hours).TakeWhile(i => (on >> (t + i) & 1) == 1).Count());
            var stops = t + until + 1 < Hours;
            var mw = Math.Min(160, 40 + rampMw * (stops ? Math.Min(since, until) : since));
            return stops && since + until + 1 < minUp ? 1e9 : 3000 + 10 * (mw - 40) + 10 * Math.Max(0, mw - 100) + (400 - mw) * prices[t];
        });
    });

    [Fact]
    public void Reduced_model_has_the_optimum_of_the_whole_and_follows_its_bounds() => Seeds.All(40, seed =>
    {
        var (market, random) = (Model(new RandomMarket(seed).Sketch().Files()), new Random(seed));
        using var whole = new HighsSolver(market.Model, Clock);
        using var narrow = new NarrowingSolver(market.Model, model => new HighsSolver(model, Clock));
        var (fixings, relaxed) = (new Fixings(market.Model), whole.SolveLp()!.Values);
        FixSome();
        narrow.Narrow();
        foreach (var change in (Action[])[() => { }, FixSome, market.Limits.AddAll, market.Model.Loosen, () => fixings.Release()])
        {
            change();
            var (expected, found) = (whole.SolveLp(), narrow.SolveLp());
            Assert.Equal(expected?.Objective ?? -1, found?.Objective ?? -1, 0.01);
            Assert.Equal(expected?.Objective ?? -1, found is null ? -1 : market.Model.ObjectiveAt(found.Values), 0.01);
        }

        void FixSome() => market.Model.Binaries.FindAll(_ => random.Next(2) == 0).ForEach(binary => fixings.Fix(binary.Column, relaxed[binary.Column] > 0.5));
    });

    [Fact]
    public void Decomposition_bounds_the_lp_from_just_below() => Seeds.All(4, seed =>
    {
        var files = SyntheticGrid.Build(30, new() { Rules = [("seed", $"{seed}")] });
        files.Remove("branches.csv");

        // A block that is out all day has rows and no columns.
        files.Add("resources.csv", [.. files["resources.csv"]!, .. "Tie,import,B1,,,,0\n"u8]);
        files.Append("bid_changes", "csv", "resource,from_mw,to_mw,price,block\nTie,0,0,5,yes"u8.ToArray(), "block");
        var market = Model(files);
        using var whole = new HighsSolver(market.Model, Clock);
        using var decomposition = new Decomposition(market, model => new HighsSolver(model, Clock));
        var optimum = whole.SolveLp()!.Objective;
        Assert.InRange(decomposition.Solve(1e-4)!.Value.Bound, optimum * (1 - 2e-4), optimum * (1 + 1e-9));
    });

    [Fact]
    public void Decomposition_that_fails_gives_way_to_the_whole_lp()
    {
        var market = Model(new Sketch(24)
        {
            ["resources"] = "resource,type,location,pmin_mw,pmax_mw,min_load_cost / Town,load,A" + string.Concat(Enumerable.Range(0, 340).Select(i => $" / G{i},generator,A,5,10,100")),
            ["bids"] = "resource,from_mw,to_mw,price" + string.Concat(Enumerable.Range(0, 340).Select(i => $" / G{i},5,10,{i}")),
            ["forecasts"] = "stage,time,Town / da,0:00,30",
        }.Files());
        var refusals = 0;
        using var solver = new NarrowingSolver(market.Model, model => model != market.Model && refusals++ == 0 ? throw new SolverException("refused") : new HighsSolver(model, Clock));
        var (schedule, _) = new CommitmentSearch(market, solver).Run(new(market, []));

        // The three cheapest run flat out: $100 each at minimum load, and 5 MW more at $0, $1 and $2.
        Assert.True(Decomposition.Suits(market) && refusals > 0);
        Assert.Equal(24 * 315, market.Model.ObjectiveAt(schedule), 0.01);
    }

    [Fact]
    public void Neither_strategy_proves_a_bound_above_the_schedule_of_the_other() => Seeds.All(2, seed =>
    {
        var (scenario, bids, _, _) = ScenarioReader.Read(SyntheticGrid.Build(64, new() { Rules = [("seed", $"{seed}")] }));
        var posed = DayAheadCase.Build(scenario, bids.DayAhead);
        var (tuned, plain) = (Clear(Strategy.Tuned), Clear(Strategy.Plain));
        Assert.True(tuned.Integers > 300 && Math.Max(tuned.Gap, plain.Gap) <= 0.002 + 1e-9);
        Assert.True(tuned.Bound <= plain.Objective + 0.01 && plain.Bound <= tuned.Objective + 0.01);

        SolveReport Clear(Strategy strategy) => MarketClearing.Clear(scenario.System, scenario.Rules with { Strategy = strategy, Losses = false, MipGap = 0.002 }, posed).Solve;
    });

    [SkippableFact]
    public async Task Large_instance_is_proven_by_decomposition_within_its_known_bounds()
    {
        using var scratch = new Scratch();
        var summary = JsonDocument.Parse((await Command.Succeed("clear", Places.Data("pglib-uc/ca/2015-06-01_reserves_3.json"), "--gap", "0.001", "--json", "--out", scratch["run"])).Out).RootElement;
        Assert.InRange(summary.GetProperty("cost").GetDouble(), 41_799.9, 41_819 / 0.999);
        Assert.InRange(summary.GetProperty("bound").GetDouble(), 0.999 * summary.GetProperty("cost").GetDouble(), 41_819);
        Assert.Equal(0, summary.GetProperty("audit").GetProperty("errors").GetInt32());
    }

    [Fact]
    public void Run_that_starts_from_other_flows_ends_with_its_own_loss_factors()
    {
        var run = new Sketch
        {
            ["buses"] = "bus / A / B",
            ["branches"] = "branch,from_bus,to_bus,x_pu,r_pu / L,A,B,0.1,0.01",
            ["resources"] = "resource,type,location,pmax_mw / G,generator,A,900 / Town,load,B",
            ["bids"] = "resource,from_mw,to_mw,price / G,0,900,50",
            ["forecasts"] = "stage,time,Town / da,0:00,100 / actual,0:00,100 / fmm,0:00,100 / rtd,0:00,300",
        }.Run();

        // Sending P delivers P - P^2 / 10,000, so 300 MW take P = 5,000 - sqrt(22,000,000), and one more takes 1 / (1 - P / 5,000).
        Assert.Equal(50 / (Math.Sqrt(22e6) / 5000), run.Lmp(Market.Rtd, "B"), 0.05);
    }

    private static MarketModel Model(ScenarioFiles files)
    {
        var (scenario, bids, _, _) = ScenarioReader.Read(files);
        return new(scenario.System, scenario.Rules, DayAheadCase.Build(scenario, bids.DayAhead));
    }
}
