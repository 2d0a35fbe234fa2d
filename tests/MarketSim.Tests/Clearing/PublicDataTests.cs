namespace MarketSim.Tests.Clearing;

/// <summary>Agreement with MATPOWER 8.1 on pglib-opf and RTS-GMLC, and with the known bounds of pglib-uc.</summary>
public class PublicDataTests
{
    [SkippableTheory]
    [InlineData("pglib_opf_case5_pjm", 17_479.90)]
    [InlineData("pglib_opf_case14_ieee", 2_051.53)]
    [InlineData("pglib_opf_case30_ieee", 7_504.44)]
    [InlineData("pglib_opf_case57_ieee", 34_772.95)]
    [InlineData("pglib_opf_case118_ieee", 93_132.68)]
    [InlineData("pglib_opf_case240_pserc", 3_270_857.34)]
    [InlineData("pglib_opf_case300_ieee", 517_585.53)]
    [InlineData("pglib_opf_case2383wp_k", 1_796_340.10)]
    [InlineData("pglib_opf_case73_ieee_rts", 183_003.72)]
    [InlineData("RTS_GMLC", 225_806.07)]
    public async Task Matpower_case_has_its_cost_and_prices(string name, double cost)
    {
        using var scratch = new Scratch();
        var folder = Places.Data("matpower");
        await Command.Succeed("clear", Path.Combine(folder, $"{name}.m"), "--out", scratch["run"]);
        await Command.Succeed("audit", scratch["run"]);

        // The known costs are given to the cent.
        Assert.Equal(cost, Tables.Summary(scratch["run"]).GetProperty("cost").GetDouble(), Math.Max(0.005, cost * 1e-6));
        var prices = Tables.Read(scratch["run"], "prices").ToDictionary(row => row["location"], row => row.Number("lmp"));
        if (name == "RTS_GMLC")
            Assert.All(prices.Values, price => Assert.Equal(34.01, price, 0.01));
        else if (!name.Contains("2383"))
            Assert.All(Tables.Read(folder, $"{name}.lmp"), known => Assert.Equal(known.Number("lmp"), prices[known["bus"]], 0.01));
    }

    [SkippableFact]
    public async Task Pglib_instance_lies_between_its_known_bounds()
    {
        using var scratch = new Scratch();
        await Command.Succeed("clear", Places.Data("pglib-uc/rts_gmlc/2020-07-06.json"), "--gap", "0.01", "--out", scratch["run"]);
        await Command.Succeed("audit", scratch["run"]);
        var summary = Tables.Summary(scratch["run"]);
        Assert.InRange(summary.GetProperty("cost").GetDouble(), 3_726_931, 3_733_795 / 0.99);
        Assert.InRange(summary.GetProperty("bound").GetDouble(), 3_726_931 * 0.99, 3_733_795);
    }

    [Fact]
    public async Task Written_model_has_every_line_limit_and_its_integers()
    {
        using var scratch = new Scratch();
        var sketch = NetworkTests.Triangle(loadAtC: 10);
        sketch["resources"] = "resource,type,location,pmax_mw,min_load_cost / GA,generator,A,300 / GB,generator,B,300,500 / LA,load,A / LB,load,B / LC,load,C";
        await Command.Succeed("clear", sketch.WriteTo(scratch["scenario"]), "--write-model", scratch["model.txt"], "--out", scratch["run"]);
        Assert.Matches("(?s)ROWS.*INTORG.*RANGES.* 160\n.*ENDATA", File.ReadAllText(scratch["model.txt"]));
    }
}
