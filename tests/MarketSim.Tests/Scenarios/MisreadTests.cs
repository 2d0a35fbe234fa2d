using System.Text.Json;
using MarketSim.Scenarios;

namespace MarketSim.Tests.Scenarios;

/// <summary>Input that could be taken for something else is read as it was meant, or named.</summary>
public sealed class MisreadTests : IDisposable
{
    private const string OasisHeader = "MARKET_RUN_ID,RESOURCE_TYPE,SCHEDULINGCOORDINATOR_SEQ,RESOURCEBID_SEQ,MARKETPRODUCTTYPE,SELFSCHEDMW,TIMEINTERVALSTART_GMT,TIMEINTERVALEND_GMT,"
        + "SCH_BID_TIMEINTERVALSTART_GMT,SCH_BID_TIMEINTERVALSTOP_GMT,SCH_BID_XAXISDATA,SCH_BID_Y1AXISDATA";

    private readonly Scratch scratch = new();
    private readonly Sketch sketch = new(2)
    {
        ["buses"] = "bus / A / B",
        ["branches"] = "branch,from_bus,to_bus,x_pu,limit_mw / L,A,B,0.1,200",
        ["resources"] = "resource,type,location,pmax_mw / G,generator,A,100 / Town,load,B",
        ["bids"] = "resource,from_mw,to_mw,price / G,0,100,20",
        ["forecasts"] = "stage,time,Town,note / da,0:00,50,a mild night",
    };

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task Imported_scenario_has_its_overrides_in_the_file_that_is_edited()
    {
        File.WriteAllText(scratch["dear.csv"], "resource,from_mw,to_mw,price\nG,0,100,1500");
        await Command.Succeed("import", sketch.WriteTo(scratch["in"]), "--set", "Bid Cap=2000", "--days", "1", "--bids", scratch["dear.csv"], "--out", scratch["out"]);
        File.WriteAllText(scratch["out/scenario.yaml"], File.ReadAllText(scratch["out/scenario.yaml"]).Replace("2000", "3000"));
        var (scenario, _, _, warnings) = ScenarioReader.Read(scratch["out"]);
        Assert.Equal((3000, 0, 24), (scenario.Rules.BidCap, scenario.Rules.MipGap, scenario.Calendar.Hours.Length));
        Assert.Equal("bid_changes_1.csv: replaces bids of bids.csv; delete it to undo that", Assert.Single(warnings).ToString());
    }

    [Fact]
    public async Task Table_with_another_extension_is_named_to_people_and_to_scripts()
    {
        File.Move(Path.Combine(sketch.WriteTo(scratch["in"]), "bids.csv"), scratch["in/bids.txt"]);
        var warning = JsonDocument.Parse((await Command.Succeed("check", scratch["in"], "--json")).Out).RootElement.GetProperty("warnings")[0];
        Assert.Equal("bids.txt", warning.GetProperty("file").GetString());
        File.Move(scratch["in/buses.csv"], scratch["in/buses.tsv"]);
        Assert.Contains("buses.tsv: was not read; save it as buses.csv", (await Command.Run("check", scratch["in"])).Error);
    }

    [Fact]
    public void Totals_row_under_the_buses_is_named()
    {
        sketch["buses"] = "bus / A / B / Total / 2";
        var warning = Assert.Single(ScenarioReader.Read(sketch.WriteTo(scratch["in"])).Warnings);
        Assert.Equal(("buses.csv", 4, "bus Total has no line and no supply, like 1 more"), (warning.File, warning.Line, warning.Cause));
    }

    [Fact]
    public void Subfolder_of_a_zipped_scenario_is_left_out()
    {
        Directory.CreateDirectory(Path.Combine(sketch.WriteTo(scratch["in"]), "old"));
        File.WriteAllText(scratch["in/old/requirements.csv"], "product,mw\nspin,5");
        System.IO.Compression.ZipFile.CreateFromDirectory(scratch["in"], scratch["in.zip"], default, includeBaseDirectory: true);
        var loaded = ScenarioReader.Read(scratch["in.zip"]);
        Assert.Empty(loaded.Scenario.Requirements);
        Assert.Equal("left out: in/old/requirements.csv, which is in a subfolder", Assert.Single(loaded.Warnings).Cause);
    }

    [Theory]
    [InlineData("gen.csv", "holds an RTS-GMLC folder; unzip it")]
    [InlineData("day.xlsx", "holds day.xlsx, and no CSV table; unzip it")]
    [InlineData("INVALID_REQUEST.xml", "OASIS sends CSV for resultformat=6")]
    public void Zip_of_something_else_is_named(string file, string expected)
    {
        File.WriteAllText(Path.Combine(Directory.CreateDirectory(scratch["in"]).FullName, file), "x");
        System.IO.Compression.ZipFile.CreateFromDirectory(scratch["in"], scratch["in.zip"]);
        Assert.Contains(expected, Assert.Throws<InputException>(() => ScenarioReader.Read(scratch["in.zip"])).Message);
    }

    [Fact]
    public void Percentage_is_read_only_where_it_has_one_meaning()
    {
        sketch["events"] = "start,kind,subject,value / 0:00,limit_adjustment,L,90%";
        sketch["branches"] = sketch["branches"].Replace("0.1", "12.5%");
        var scenario = ScenarioReader.Read(sketch.Files()).Scenario;
        Assert.Equal((90, 0.125), (scenario.Events.Single().Value, scenario.System.Branches[0].ReactancePu));
        Assert.Contains("value is '50%', but cannot be a percentage", Assert.Single(sketch.With("events", "0:00,derate,G,50%").Errors()));
    }

    [Theory]
    [InlineData("\"20,5\"", 20.5)]
    [InlineData(" $-   ", 0)]
    public void Price_is_read_as_a_spreadsheet_writes_it(string text, double price)
    {
        sketch["bids"] = $"resource,from_mw,to_mw,price / G,0,100,{text}";
        Assert.Equal(price, ScenarioReader.Read(sketch.Files()).Bids.DayAhead.At(0, 0)[Product.Energy][0].Price);
    }

    [Theory]
    [InlineData("1am")]
    [InlineData("2020-07-06 01:00 PDT")]
    [InlineData("2020-07-06 12 AM PST")]
    [InlineData("7/6/2020 4:00 am EDT")]
    public void Time_may_name_its_zone_or_leave_out_its_minutes(string text)
    {
        sketch["events"] = $"start,kind,subject / {text},outage,G";
        Assert.Equal(60, ScenarioReader.Read(sketch.Files()).Scenario.Events.Single().Start);
    }

    [Theory]
    [InlineData("bids", "resource,from_mw,to_mw,price / G,0,100.0,\"20,5\"", "with a decimal comma, but the rest of this table has decimal points")]
    [InlineData("events", "start,kind,subject / 44018.04,outage,G", "is a number, as a spreadsheet keeps times")]
    [InlineData("resources", "resource,type,location,pmax / G,generator,A,100 / Town,load,B", "did you mean pmax_mw?")]
    public void Refusal_names_its_cause(string table, string text, string expected)
    {
        sketch[table] = text;
        Assert.Contains(expected, Assert.Single(sketch.Errors()));
    }

    [Fact]
    public void Bid_that_was_cut_short_is_mentioned()
    {
        sketch["bids"] = "resource,from_mw,to_mw,price / G,0,50, / G,50,100";
        Assert.StartsWith("bids.csv line 3: this row ends before its price", Assert.Single(ScenarioReader.Read(sketch.Files()).Warnings).ToString());
    }

    [Fact]
    public void Second_yaml_document_is_refused()
    {
        var files = sketch.Files();
        files.Add("scenario.yaml", "---\nstart: 2020-07-06\n---\nrules: {bid_cap: 5}\n");
        Assert.Contains("line 4: this is a second YAML document", Assert.Throws<InputException>(() => ScenarioReader.Read(files)).Message);
    }

    [Theory]
    [InlineData("\n%{\nmpc.gencost = [2 0 0 2 1 0; 2 0 0 2 1 0];\n%}", null)]
    [InlineData("\nmpc = scale_load(1.1, mpc);", "line 6: this line computes the case")]
    [InlineData("\nmpc.gencost = [2 0 0 2 1 0; 2 0 0 2 1 0] * 2;", "line 6: this line computes more after its ]")]
    [InlineData("\nmpc.bus = [1 3 0 0 0 0 1\n2 1 150 0 0 0 1\n3 1 0 0 0 1];", "line 8: this row of mpc.bus has 6 numbers, and the others have 7")]
    public void Matpower_case_means_what_it_would_when_run(string more, string? error)
    {
        File.WriteAllText(scratch["case.m"], FormatTests.Case + more);
        if (error is null)
            Assert.Equal(20, Read().Bids.DayAhead.At(0, 0)[Product.Energy][0].Price);
        else
            Assert.Contains(error, Assert.Throws<InputException>(Read).Message);

        LoadedScenario Read() => ScenarioReader.Read(scratch["case.m"], new() { AsPublished = true });
    }

    [Fact]
    public void Oasis_rows_that_repeat_or_are_for_another_market_add_nothing()
    {
        string[] rows = ["RTM,LOAD,1,5,EN,60", "DAM,LOAD,1,5,EN,50", "DAM,LOAD,1,5,EN,50", "DAM,LOAD,1,5,EN,7", "DAM,GENERATOR,1,6,EN,-20", "DAM,FOO,1,7,EN,9"];
        File.WriteAllLines(scratch["bids.csv"], rows.Select(row => $"{row},2025-07-01T07:00Z,2025-07-01T08:00Z").Prepend(OasisHeader));
        var (_, bids, _, warnings) = ScenarioReader.Read(scratch["bids.csv"]);
        Assert.Equal(57, bids.DayAhead.At(0, 0).SelfScheduledMw(Product.Energy));
        Assert.Superset(
            new HashSet<string> { "left out: 1 rows for markets other than DAM", "left out: 1 self-schedules that repeat an earlier row", "left out: 1 self-schedules of storage", "assumed: RESOURCE_TYPE 'FOO' is a generator" },
            warnings.Select(warning => warning.Cause).ToHashSet());
    }

    [Theory]
    [InlineData("2020-07-06", 30, "for 1 of the run's 2 intervals")]
    [InlineData("2021-07-06", 60, "for 2 intervals from 2021-07-06 to 2021-07-06, none of them in the run")]
    public async Task Real_prices_are_compared_over_the_hours_of_the_run(string date, double mean, string note)
    {
        await Command.Succeed("run", sketch.WriteTo(scratch["in"]), "--through", "ifm", "--out", scratch["run"]);
        File.WriteAllText(scratch["real.csv"], $"INTERVALSTARTTIME_GMT,LMP_TYPE,MARKET_RUN_ID,MW\n{date}T08:00Z,LMP,DAM,30\n{date}T09:00Z,LMP,DAM,90");
        Assert.Contains(note, (await Command.Succeed("compare", scratch["run"], scratch["real.csv"], "--out", scratch["both"])).Out);
        Assert.Equal(mean, Tables.Read(scratch["both"], "comparison").Single(row => row["measure"] == "IFM price, mean" && row["run"] == "real.csv").Number("value"));
    }

    [Theory]
    [InlineData("--days", "x", "--days is 'x'; use a whole number")]
    [InlineData("--strategy", "fast", "--strategy is 'fast'; use one of tuned, plain")]
    [InlineData("--out", "in/bids.csv/run", "is a file; name a new folder with --out")]
    public async Task Bad_option_is_bad_input_in_plain_words(string option, string value, string cause)
    {
        var command = await Command.Run("run", sketch.WriteTo(scratch["in"]), option, option == "--out" ? scratch[value] : value, "--json");
        Assert.Equal((2, cause), (command.ExitCode, JsonDocument.Parse(command.Out).RootElement.GetProperty("errors")[0].GetProperty("cause").GetString()));
    }
}
