namespace MarketSim.Tests.EndToEnd;

public class CommandLineTests
{
    private static readonly string Example = Path.Combine(Places.Examples, "virtual-supply");

    [Theory]
    [InlineData("--set", "mip_gapp=0", "did you mean mip_gap?")]
    [InlineData("--set", "mip_gap=2", "must be a number from 0 to 1")]
    [InlineData("--set", "mip_gap", "not of the form rule=value")]
    [InlineData("--date", "tomorrow", "is not a date")]
    [InlineData("--days", "0", "must be a whole number from 1")]
    [InlineData("--bids", "absent.csv", "there is no such file")]
    [InlineData("--through", "hasp", "--through")]
    public async Task Bad_input_exits_2_and_writes_nothing(string option, string value, string expected)
    {
        using var scratch = new Scratch();
        var command = await Command.Run("run", Example, option, value, "--out", scratch["run"]);
        Assert.Equal((2, false), (command.ExitCode, Path.Exists(scratch["run"])));
        Assert.Contains(expected, command.Error);
    }

    [Fact]
    public async Task Run_is_replaced_only_when_asked_and_the_users_own_files_stay()
    {
        using var scratch = new Scratch();
        await Command.Succeed("run", Example, "--out", scratch["run"]);
        File.WriteAllText(scratch["run/notes.csv"], "mine");

        Assert.Equal(2, (await Command.Run("run", Example, "--out", scratch["run"])).ExitCode);
        await Command.Succeed("run", Example, "--out", scratch["run"], "--overwrite");
        Assert.Equal("mine", File.ReadAllText(scratch["run/notes.csv"]));
    }

    [Fact]
    public async Task Copy_of_the_inputs_repeats_a_run_with_its_options()
    {
        using var scratch = new Scratch();
        File.WriteAllText(scratch["dear.csv"], "resource,market,from_mw,to_mw,price\nG,rt,0,200,77\n");
        await Command.Succeed("run", Example, "--bids", scratch["dear.csv"], "--set", "forecast_error=0.05", "--out", scratch["first"]);
        await Command.Succeed("run", scratch["first/inputs"], "--out", scratch["second"]);

        Tables.AssertSame(scratch["first"], scratch["second"]);
        Assert.All(Tables.Read(scratch["second"], "prices").Where("market=rtd"), row => Assert.Equal("77", row["lmp"]));
    }

    [Fact]
    public async Task Name_that_looks_like_a_formula_stays_text()
    {
        using var scratch = new Scratch();
        var scenario = new Sketch
        {
            ["resources"] = "resource,type,location,pmax_mw / \"=SUM(1,2)\",generator,A,100 / Town,load,A",
            ["bids"] = "resource,from_mw,to_mw,price / \"=SUM(1,2)\",0,100,20",
            ["forecasts"] = "stage,time,Town / da,0:00,50",
        }.WriteTo(scratch["scenario"]);
        await Command.Succeed("run", scenario, "--out", scratch["run"]);
        Assert.Equal("'=SUM(1,2)", Tables.Read(scratch["run"], "statement").Where("charge_code=6011 amount=-1000.00").Single()["resource"]);
    }

    [Fact]
    public void Rule_reference_matches_the_code()
    {
        var path = Path.Combine(Places.Root, "docs", "rules.md");
        var page = File.ReadAllText(path);
        var expected = page[..page.IndexOf("\n## ", StringComparison.Ordinal)] + MarketSim.Scenarios.RuleBook.Reference();
        if (Environment.GetEnvironmentVariable("UPDATE_DOCS") is not null)
            File.WriteAllText(path, page = expected);
        Assert.True(expected == page, "docs/rules.md is out of date; run the tests with UPDATE_DOCS=1");
    }

    [Fact]
    public async Task Profile_accounts_for_the_whole_process()
    {
        using var place = new Scratch();
        using var run = Child.MarketSim(["run", Path.Combine(Places.Examples, "imbalance-offset"), "--out", place["run"]], new Dictionary<string, string> { ["MARKET_SIM_PROFILE"] = place["profile"] });
        Assert.Equal(0, await run.Exit());
        var seconds = System.Text.Json.JsonSerializer.Deserialize<Dictionary<string, double>>(File.ReadAllText(place["profile"]))!;
        Assert.All(["reading", "model_building", "audit", "store", "report"], work => Assert.True(seconds[work] > 0, work));
        Assert.Equal(seconds["total"], seconds.Where(work => work.Key is not ("total" or "jit" or "gc")).Sum(work => work.Value), 0.1);
    }
}
