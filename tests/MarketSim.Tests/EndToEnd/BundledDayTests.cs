namespace MarketSim.Tests.EndToEnd;

/// <summary>The bundled day, run once for all the tests that read it.</summary>
public sealed class BundledDay : IAsyncLifetime, IDisposable
{
    private readonly Scratch scratch = new();

    public string Folder => scratch["run"];

    public Task InitializeAsync() => Command.Succeed("run", "--out", Folder);

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose() => scratch.Dispose();
}

public class BundledDayTests(BundledDay day) : IClassFixture<BundledDay>
{
    [Fact]
    public void Every_market_runs_all_day()
    {
        var counts = Tables.Read(day.Folder, "intervals").CountBy(row => row["market"]).ToDictionary();
        Assert.Equal(new() { ["mpm"] = 24, ["ifm"] = 24, ["ruc"] = 24, ["hasp"] = 96, ["fmm"] = 96, ["rtd"] = 288 }, counts);
    }

    [Fact]
    public void Day_has_congestion_mitigation_a_ruc_commitment_uplift_and_offsets()
    {
        var summary = Tables.Summary(day.Folder);
        Assert.All(["constraints", "mitigated", "ruc_commitments"], list => Assert.NotEqual(0, summary.GetProperty(list).GetArrayLength()));
        Assert.All(["congestion_rent", "ifm_uplift", "energy_offset", "congestion_offset"], total => Assert.NotEqual(0, summary.GetProperty("money").GetProperty(total).GetDecimal()));
        Assert.Equal(0, Tables.Read(day.Folder, "statement").Sum(row => decimal.Parse(row["amount"], System.Globalization.CultureInfo.InvariantCulture)));
    }

    [Fact]
    public void Every_day_ahead_energy_row_is_settled_and_they_balance()
    {
        var rows = Tables.Read(day.Folder, "schedules").Where("market=ifm product=energy").FindAll(row => row.Number("mw") != 0);
        Assert.Equal(rows.Count, Tables.Read(day.Folder, "statement").Where("charge_code=6011|6013").Count);
        Assert.Equal(Tables.Read(day.Folder, "intervals").Where("market=ifm").Sum(row => row.Number("losses_mw")), rows.Sum(row => row.Number("mw")), 0.01);
    }

    [Fact]
    public async Task Audit_finds_no_error_in_the_run_or_on_disk()
    {
        var written = File.ReadAllText(Path.Combine(day.Folder, "audit.csv"));
        Assert.Contains("410 market runs tested to $0.01, 0 errors", (await Command.Succeed("audit", day.Folder)).Out);
        Assert.Equal(written, File.ReadAllText(Path.Combine(day.Folder, "audit.csv")));
    }

    [Fact]
    public async Task Spike_is_explained_by_the_trip() => Assert.Matches("(?s)Inland_CC has been out since 18:40.*is marginal", (await Command.Succeed("explain", day.Folder)).Out);

    [Fact]
    public void Spike_is_brief_and_penalties_are_rare()
    {
        Assert.InRange(Tables.Read(day.Folder, "prices").Where("market=rtd location=SOUTH_LAP").Count(row => row.Number("lmp") > 250), 1, 12);
        Assert.InRange(Tables.Read(day.Folder, "intervals").Where("status=relaxed").Count, 0, 12);
    }

    [Fact]
    public async Task Withholding_in_the_load_pocket_pays_far_less_under_mitigation()
    {
        using var scratch = new Scratch();
        string[] replay = ["replay", day.Folder, "--bids", "withholding"];
        await Command.Succeed([.. replay, "--out", scratch["on"]]);
        await Command.Succeed([.. replay, "--set", "mitigation=off", "--recipe", "coordinator=Lagoon_Power price_scale=0.385", "--out", scratch["off"]]);
        double Profit(string study, string run) => Tables.Read(scratch[study], "coordinators").Where($"coordinator=Lagoon_Power run={run}")[0].Number("value");

        // The recipe takes its bids back to cost.
        var honest = Profit("off", "Lagoon_Power-0.385");
        Assert.InRange(Profit("off", "withholding") - honest, 5 * Math.Max(10_000, Profit("on", "withholding") - honest), double.MaxValue);
    }

    [Fact]
    public async Task Second_run_from_the_imported_folder_gives_the_same_tables_byte_for_byte()
    {
        using var scratch = new Scratch();
        await Command.Succeed("import", "california", "--out", scratch["scenario"]);
        await Command.Succeed("run", scratch["scenario"], "--out", scratch["run"]);
        Tables.AssertSame(day.Folder, scratch["run"]);
    }
}
