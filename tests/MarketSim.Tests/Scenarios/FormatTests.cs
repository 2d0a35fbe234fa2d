using System.IO.Compression;
using System.Text;
using MarketSim.Clearing;
using MarketSim.Clearing.Cases;
using MarketSim.Scenarios;
using MarketSim.Tests.Clearing;
using MarketSim.Tests.Properties;
using MiniExcelLibs;
using Parquet.Serialization;

namespace MarketSim.Tests.Scenarios;

/// <summary>Other people's formats, in and out.</summary>
public sealed class FormatTests : IDisposable
{
    internal const string Case = """
        mpc.baseMVA = 100;
        mpc.bus = [1 3 0 0 0 0 1; 2 1 150 0 0 0 1];
        mpc.gen = [1 0 0 0 0 1 100 1 300 0; 2 0 0 0 0 1 100 1 90 0];
        mpc.branch = [1 2 0.01 0.1 0 100 0 0 0 0 1];
        mpc.gencost = [2 0 0 2 20 0; 2 0 0 2 50 0];
        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("bom")]
    [InlineData("utf-16")]
    [InlineData("semicolons and decimal commas")]
    [InlineData("tabs")]
    [InlineData("capitals and spaces")]
    [InlineData("title, empty rows and CRLF")]
    public void Every_table_reads_the_same_however_it_was_saved(string way)
    {
        var (clean, saved) = (ScenarioSource.Open("california", new()), ScenarioSource.Open("california", new()));
        foreach (var name in clean.Names.Where(name => name.EndsWith(".csv", StringComparison.Ordinal)))
        {
            var text = Encoding.UTF8.GetString(clean[name]!);
            var (header, body) = (text[..text.IndexOf('\n')], text[text.IndexOf('\n')..]);
            saved.Add(name, way switch
            {
                "bom" => [0xEF, 0xBB, 0xBF, .. clean[name]!],
                "utf-16" => [0xFF, 0xFE, .. Encoding.Unicode.GetBytes(text)],
                "semicolons and decimal commas" => Encoding.UTF8.GetBytes(text.Replace(',', ';').Replace('.', ',')),
                "tabs" => Encoding.UTF8.GetBytes(text.Replace(',', '\t')),
                "capitals and spaces" => Encoding.UTF8.GetBytes(header.ToUpperInvariant() + body.Replace(",", " , ")),
                _ => Encoding.UTF8.GetBytes($"My table\n\n{header}\n,,{body}\n".Replace("\n", "\r\n")),
            });
        }
        var (expected, found) = (ScenarioReader.Read(clean), ScenarioReader.Read(saved));
        Assert.Equal(Storage.Payloads.Encode(expected.Scenario), Storage.Payloads.Encode(found.Scenario));
        Assert.Equal(Storage.Payloads.Encode(expected.Bids), Storage.Payloads.Encode(found.Bids));
    }

    [Fact]
    public void Workbook_is_a_scenario_or_a_bid_set_and_a_range_turned_into_a_date_is_named()
    {
        MiniExcel.SaveAs(scratch["day.xlsx"], new Dictionary<string, object>
        {
            ["Scenario"] = new[] { new { setting = "start", value = "2020-07-06" }, new { setting = "bid_cap", value = "700" } },
            ["Buses"] = new[] { new { bus = 1 } },
            ["Resources"] = new[] { new { resource = "G", type = "generator", location = 1 }, new { resource = "Town", type = "load", location = 1 } },
            ["Bids"] = new[] { new { resource = "G", from_mw = 0, to_mw = 80.5, price = 20.25 } },
            ["Forecasts"] = new[] { new { stage = "da", time = new DateTime(2020, 7, 6, 0, 0, 0), Town = 50 }, new { stage = "da", time = new DateTime(2020, 7, 6, 1, 0, 0), Town = 99 } },
        });
        var run = new Outcome(ScenarioReader.Read(scratch["day.xlsx"], new() { Through = LastMarket.Ifm }));
        Assert.Equal((20.25, 700), (run.Lmp(Market.Ifm, "1"), run.Lmp(Market.Ifm, "1", 60)));

        MiniExcel.SaveAs(scratch["bids.xlsx"], new[] { new { resource = "G", hours = new DateTime(2020, 7, 22), from_mw = 0, to_mw = 9 } });
        var error = Assert.Single(Assert.Throws<InputException>(() => ScenarioReader.Read(scratch["day.xlsx"], new() { Bids = [Variant.BidSet(scratch["bids.xlsx"])] })).Errors);
        Assert.Equal((2, true), (error.Line, error.Cause.Contains("into a date")));
    }

    [Theory]
    [InlineData("")]
    [InlineData("resource,from_mw,to_mw,price")]
    public void Table_that_a_failed_export_left_empty_is_named(string text)
    {
        var sketch = MachineTests.Pair(1, "pmin_mw", "0", "");
        sketch["bids"] = text;
        Assert.Contains("bids.csv: has no rows", ScenarioReader.Read(sketch.Files()).Warnings.Select(warning => warning.ToString()));
    }

    [Fact]
    public void Matpower_case_becomes_a_whole_day()
    {
        File.WriteAllText(scratch["case.m"], Case);
        var run = new Outcome(ScenarioReader.Read(scratch["case.m"], new() { Rules = [("mitigation", "off"), ("rtd_intervals", "2")] }));
        Assert.Equal((24, 50), (run.Scenario.Calendar.Hours.Length, Math.Round(run.Lmp(Market.Ifm, "2", 18 * 60))));
        Assert.InRange(-run.Mw(Market.Ifm, "Load", 18 * 60), 145, 150);
    }

    [Fact]
    public void Damaged_files_are_read_or_refused_with_a_cause() => Seeds.All(600, seed =>
    {
        var random = new Random(seed);
        string[] junk = ["", ";", "]", "[", "-1", "0", "1e308", "Inf", "NaN", "...", "%", "\n", "\"", ",", "99999999999", ":", "{", "-"];
        string Damaged(string text) => Enumerable.Range(0, random.Next(1, 4)).Aggregate(text, (soFar, _) =>
            random.Next(soFar.Length) is var at ? soFar[..at] + junk[random.Next(junk.Length)] + soFar[Math.Min(soFar.Length, at + random.Next(4))..] : "");
        var files = new RandomMarket(seed).Sketch().Files();
        var name = files.Names.ElementAt(random.Next(files.Names.Count()));
        files.Add(name, Damaged(Encoding.UTF8.GetString(files[name]!)));
        File.WriteAllText(scratch[$"{seed}.m"], Damaged(Case));
        foreach (var read in (Action[])[() => ScenarioReader.Read(files), () => ScenarioReader.Read(scratch[$"{seed}.m"], new() { AsPublished = seed % 4 > 0 })])
        {
            if (Record.Exception(read) is { } error and not InputException)
                System.Runtime.ExceptionServices.ExceptionDispatchInfo.Throw(error);
        }
    });

    [SkippableFact]
    public void Oasis_bids_are_a_scenario_and_a_bid_set_zipped_or_not()
    {
        var path = Places.Data("oasis/PUB_BID_DAM_v3_20250701_transcribed_excerpt.csv");
        using (var zip = ZipFile.Open(scratch["bids.zip"], ZipArchiveMode.Create))
            zip.CreateEntryFromFile(path, "bids.csv");
        var (scenario, bids, _, _) = ScenarioReader.Read(scratch["bids.zip"], new() { Bids = [Variant.BidSet(path)] });

        // 15:00 GMT is 08:00 in California. A price holds from its MW to the next point.
        var curve = bids.DayAhead.At(Array.FindIndex(scenario.System.Resources, resource => resource.Name == "R199635"), 8 * 60)[Product.Energy];
        Assert.Equal([new(0, 3228, null), new(3228, 3262, 1000), new(3266, 3434, 26.1)], [curve[0], curve[1], curve[^1]]);
    }

    [Theory]
    [InlineData("524179.0", "2025-07-01T07:00:00-00:00", "2025-07-01T08:00:00-00:00")]
    [InlineData("\"524,179\"", "01.07.2025 07:00", "01.07.2025 08:00")]
    [InlineData("524179", "7/1/2025 7:00 AM", "7/1/2025 8:00 AM")]
    public void Oasis_bids_survive_a_spreadsheet(string id, string start, string end)
    {
        File.WriteAllText(scratch["bids.csv"],
            "RESOURCE_TYPE,SCHEDULINGCOORDINATOR_SEQ,RESOURCEBID_SEQ,MARKETPRODUCTTYPE,SELFSCHEDMW,TIMEINTERVALSTART_GMT,TIMEINTERVALEND_GMT,"
            + $"SCH_BID_TIMEINTERVALSTART_GMT,SCH_BID_TIMEINTERVALSTOP_GMT,SCH_BID_XAXISDATA,SCH_BID_Y1AXISDATA\nLoad,1,{id},en,15,{start},{end}");
        var scenario = ScenarioReader.Read(scratch["bids.csv"]).Scenario;
        Assert.Equal(("R524179", new DateOnly(2025, 7, 1)), (scenario.System.Resources[0].Name, scenario.Calendar.Days.Single().Date));
    }

    [SkippableTheory]
    [InlineData("SLD_FCST_DAM_20230312_short_day.csv", "2023-03-12")]
    [InlineData("SLD_FCST_DAM_20231105_long_day.csv", "2023-11-05")]
    public void Oasis_forecast_shapes_the_load_hour_by_hour_across_a_clock_change(string file, string date)
    {
        var path = Places.Data($"oasis/{file}");
        var real = Tables.Read(Path.GetDirectoryName(path)!, file[..^4]).Where(row => row["TAC_AREA_NAME"] == "CA ISO-TAC").OrderBy(row => row["INTERVALSTARTTIME_GMT"]).Select(row => row.Number("MW")).ToList();
        var scenario = ScenarioReader.Read("california", new() { Date = ScenarioOptions.ParseDate(date), LoadShape = (file, File.ReadAllBytes(path)) }).Scenario;
        var load = Array.FindIndex(scenario.System.Resources, resource => resource.Name == "South_Load");
        var shaped = Array.ConvertAll(Period.Range(0, scenario.Calendar.Hours.Length, 60), hour => scenario.ForecastMw(load, ForecastStage.Da, hour)!.Value);
        Assert.Equal(real.Select(mw => mw / real.Max()), shaped.Select(mw => mw / shaped.Max()), (one, other) => Math.Abs(one - other) < 1e-5);
    }

    [SkippableTheory]
    [InlineData("PRC_LMP_DAM_20200101_hubs_dlaps.csv", "PRC_LMP")]
    [InlineData("PRC_RTPD_LMP_v2_20230601-02_one_node.csv", "PRC_RTPD_LMP")]
    public async Task Oasis_export_has_the_real_header_and_a_run_compares_with_the_real_file(string file, string report)
    {
        var path = Places.Data($"oasis/{file}");
        await Export("oasis");
        Assert.Equal(File.ReadLines(path).First(), File.ReadLines(scratch[$"out/{report}.csv"]).First());
        Assert.Contains($"{file}: OASIS", (await Command.Succeed("compare", scratch["run"], path)).Out);
    }

    [Fact]
    public async Task Oasis_export_numbers_the_repeated_hour_25()
    {
        await Export("oasis");
        var rows = Tables.Read(scratch["out"], "PRC_LMP").Where("LMP_TYPE=LMP");
        Assert.Equal(["1 07:00 40", "2 08:00 40", "25 09:00 40", "3 10:00 40"], rows.Select(row => $"{row["OPR_HR"]} {row["INTERVALSTARTTIME_GMT"][11..16]} {row["MW"]}"));
    }

    [Fact]
    public async Task Parquet_and_the_workbook_hold_the_statement_and_keep_text_as_text()
    {
        await Export("parquet");
        await using var file = File.OpenRead(scratch["out/statement.parquet"]);
        Assert.Equal(-4 * 300 * 40m, (await ParquetSerializer.DeserializeUntypedAsync(file)).Data.Where(row => (string)row["coordinator"] == "=Flex").Sum(row => (decimal)row["amount"]));

        await Command.Succeed("export", scratch["run"], "--format", "xlsx", "--out", scratch["book"]);
        var first = MiniExcel.Query(scratch["book/statement.xlsx"], useHeaderRow: true).Cast<IDictionary<string, object>>().First();
        Assert.Equal(("=Flex", -48000.0), (first["coordinator"], first["amount"]));
        using var book = ZipFile.OpenRead(scratch["book/statement.xlsx"]);
        Assert.DoesNotMatch("<(x:)?f[ >]", new StreamReader(book.GetEntry("xl/worksheets/sheet1.xml")!.Open()).ReadToEnd());
    }

    [Fact]
    public async Task Generated_scenario_is_seeded_and_clears()
    {
        await Command.Succeed("generate", "--buses", "14", "--out", scratch["one"]);
        await Command.Succeed("generate", "--buses", "14", "--seed", "2", "--out", scratch["two"]);
        Assert.NotEqual(File.ReadAllText(scratch["one/bids.csv"]), File.ReadAllText(scratch["two/bids.csv"]));
        var summary = System.Text.Json.JsonDocument.Parse((await Command.Succeed("clear", scratch["one"], "--json", "--out", scratch["run"])).Out).RootElement;
        Assert.Equal(0, summary.GetProperty("audit").GetProperty("errors").GetInt32());
    }

    /// <summary>The example in docs/installing.md.</summary>
    [Fact]
    public void Libraries_clear_an_auction()
    {
        var (scenario, bids, _, _) = ScenarioReader.Read(Path.Combine(Places.Examples, "mitigation-deadband"));
        var result = MarketClearing.Clear(scenario.System, scenario.Rules, DayAheadCase.Build(scenario, bids.DayAhead));
        Assert.Equal(80, result.Intervals[0].PriceAt(1).Lmp);
    }

    [Fact]
    public void Schema_is_up_to_date()
    {
        var path = Path.Combine(Places.Root, "docs", "scenario.schema.json");
        if (Environment.GetEnvironmentVariable("UPDATE_DOCS") is not null)
            File.WriteAllText(path, ScenarioSchema.Json());
        Assert.Equal(ScenarioSchema.Json(), File.ReadAllText(path));
    }

    private async Task Export(string format)
    {
        var sketch = MachineTests.Pair(4, "pmin_mw", "0", "");
        (sketch["resources"], sketch["bids"]) = (sketch["resources"].Replace("Flex", "=Flex"), sketch["bids"].Replace("Flex", "=Flex"));
        await Command.Succeed("run", sketch.WriteTo(scratch["in"]), "--date", "2027-11-07", "--out", scratch["run"]);
        await Command.Succeed("export", scratch["run"], "--format", format, "--out", scratch["out"]);
    }
}
