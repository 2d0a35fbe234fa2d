using MarketSim.Tests.Clearing;

namespace MarketSim.Tests.EndToEnd;

public sealed class ReplayTests : IAsyncLifetime, IDisposable
{
    private readonly Scratch scratch = new();

    public Task InitializeAsync() => Command.Succeed("run", MachineTests.Pair(3, "default_energy_bid", "50", "Unit,0,200,50", "da,0:00,450 / actual,0:00,460").WriteTo(scratch["in"]), "--out", scratch["run"]);

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task Unchanged_replay_gives_the_same_tables()
    {
        Assert.Contains("Every handoff is the same", (await Command.Succeed("replay", scratch["run"], "--out", scratch["out"])).Out);
        Tables.AssertSame(scratch["run"], scratch["out/replay"]);
    }

    [Theory]
    [InlineData("--bids", "resource,market,hours,from_mw,to_mw,price\nUnit,rt,1-2,0,200,50\nUnit,rt,3,0,200,80", "ifm ruc", "RealTimeBidsClosed/2")]
    [InlineData("--bids", "resource,price_scale\nUnit,2", "", "DayAheadBidsClosed/0")]
    [InlineData("--set", "rtd_intervals=2", "ifm ruc", "Dispatched/0")]
    [InlineData("--set", "bid_cap=900", "", "Every handoff")]
    public async Task Replay_equals_a_fresh_run_and_reuses_what_did_not_change(string option, string value, string reused, string parting)
    {
        if (option == "--bids")
            File.WriteAllText(scratch["replay.csv"], value);
        string[] change = [option, option == "--bids" ? scratch["replay.csv"] : value];
        Assert.Contains(parting, (await Command.Succeed(["replay", scratch["run"], .. change, "--out", scratch["out"]])).Out);
        await Command.Succeed(["run", scratch["in"], .. change, "--out", scratch["fresh"]]);
        Tables.AssertSame(scratch["fresh"], scratch["out/replay"]);
        var steps = Tables.Read(scratch["out/replay"], "handoffs").Select(row => row["step"]).Where(step => step.EndsWith("(reused)", StringComparison.Ordinal)).Select(step => step.Split(' ')[0]);
        Assert.Equal(reused, string.Join(' ', steps.Intersect(["ifm", "ruc"]).Order()));
    }

    [Fact]
    public async Task Runs_that_are_not_alike_are_not_compared_as_if_they_were()
    {
        await Command.Succeed("clear", scratch["in"], "--out", scratch["auction"]);
        await Command.Succeed("replay", scratch["auction"], "--recipe", "resource=Flex price_add=5", "--out", scratch["out"]);
        Assert.Equal(0, Tables.Read(scratch["out"], "comparison").Last(row => row["measure"] == "Production cost, as scheduled").Number("change"));
        await Command.Succeed("run", MachineTests.Pair(1, "pmin_mw", "0", "").WriteTo(scratch["short"]), "--out", scratch["hour"]);
        Assert.Contains("not like for like", (await Command.Succeed("compare", scratch["hour"], scratch["run"])).Out);
    }

    [Fact]
    public async Task Comparison_has_corrected_prices()
    {
        File.WriteAllText(scratch["fix.csv"], "start,kind,subject,value,market\n0:00,price_correction,A,80,ifm\n");
        await Command.Succeed("settle", scratch["run"], "--corrections", scratch["fix.csv"], "--out", scratch["fixed"]);
        Assert.Matches(@"IFM price, mean, \$/MWh +50.00 +\+30.00", (await Command.Succeed("compare", scratch["run"], scratch["fixed"])).Out);
    }

    [Theory]
    [InlineData("", "has no rows")]
    [InlineData("resource,price_scal\nUnit,2", "did you mean price_scale")]
    [InlineData("resource,hours,from_mw,to_mw,price\nUnit,17,0,9,9", "for no hour of the run")]
    public async Task Doubtful_bid_set_is_named(string text, string expected)
    {
        File.WriteAllText(scratch["set.csv"], text);
        Assert.Contains(expected, (await Command.Run("replay", scratch["run"], "--bids", scratch["set.csv"], "--out", scratch["out"])).Error);
    }

    [Fact]
    public async Task Sweep_shows_who_gains_at_true_cost_and_a_bad_set_stops_no_other()
    {
        var command = await Command.Run("replay", scratch["run"], "--bids", "nowhere.csv", "--recipe", "resource=Unit hours=2 price_scale=1.5..2:0.5", "--out", scratch["out"]);
        Assert.Equal(2, command.ExitCode);
        Assert.Contains("nowhere.csv: there is no such file", command.Error);

        // For one hour the price rises from $50 to $75, and to $100, on Unit's 60 MW and Flex's 400.
        var gains = Tables.Read(scratch["out"], "coordinators");
        Assert.Equal([0, 1500, 3000], gains.Where("coordinator=Unit").Select(row => Math.Round(row.Number("value"))));
        Assert.Equal([0, -11500, -23000], gains.Where("coordinator=Town").Select(row => Math.Round(row.Number("change"))));
    }
}
