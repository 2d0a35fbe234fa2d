using MarketSim.Scenarios;

namespace MarketSim.Tests.Scenarios;

/// <summary>A small system in the RTS-GMLC layout as other people keep it: one folder, few columns, and unit types of their own.</summary>
public sealed class RtsLayoutTests : IDisposable
{
    private readonly Scratch scratch = new();

    public RtsLayoutTests()
    {
        Write("bus", "Bus ID,MW Load,Area,Zone / 1,0,1,hill / 2,30,2,town / 3,10,2,town");
        Write("branch", "UID,From Bus,To Bus,X,Cont Rating / a,1,2,0.1,0 / b,2,3,0.1,500");
        Write("gen", """
            GEN UID,Bus ID,Unit Type,PMax MW,PMin MW,Fuel Price $/MMBTU,Output_pct_0,Output_pct_1,Output_pct_2,HR_avg_0,HR_incr_1,HR_incr_2
            Boiler,1,BIOMASS,200,50,2,0.5,0.75,1,12000,9000,11000
            Engine,2,IC,60,0,5,,,,10000,,
            Breeze,1,WIND,,,,,,,,,
            Cells,3,Battery,10,,,,,,,,
            """);
        Write("initial_status", "State at midnight / Boiler,Engine / 30,-2 / 120,0");
        Write("timeseries_pointers", """
            Simulation,Category,Object,Parameter,Data File
            DAY_AHEAD,Zone,town,MW Load,../series/hourly.csv
            DAY_AHEAD,Generator,Breeze,PMax MW,hourly.csv
            DAY_AHEAD,Generator,Boiler,PMax MW,hourly.csv
            DAY_AHEAD,Generator,Cells,PMax MW,hourly.csv
            DAY_AHEAD,Reserve,Spin_Up_R2,Requirement,hourly.csv
            """);
        Write("hourly", "Year,Month,Day,Period,town,Breeze,Boiler,Spin_Up_R2"
            + string.Concat(Enumerable.Range(1, 24).Select(hour => $" / 2024,5,1,{hour},180,{(hour == 1 ? 40 : 20)},{(hour == 12 ? 110 : 200)},5")));
    }

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Units_keep_their_costs_states_and_limits()
    {
        var loaded = ScenarioReader.Read(scratch.Root, new() { Through = LastMarket.Ifm });
        var (run, units) = (new Outcome(loaded), loaded.Scenario.System.Resources.ToDictionary(unit => unit.Name));

        // 100 MW cost 100 x 12 x $2 an hour. The 50 MW down to its minimum save 9 x $2 each.
        Assert.Equal((1500, true, 120, 30 * 60), (units["Boiler"].MinLoadCostPerHour, units["Boiler"].Initial.On, units["Boiler"].Initial.Mw, units["Boiler"].Initial.MinutesInState));
        Assert.Equal((10, false, 40, 40), (units["Engine"].StartMinutes, units["Engine"].Initial.On, units["Breeze"].PmaxMw, units["Cells"].Storage!.MaxMwh));
        Assert.Equal(("area_2", double.PositiveInfinity), (loaded.Scenario.System.Regions[loaded.Scenario.Requirements.Single().Region].Name, loaded.Scenario.System.Branches[0].LimitMw));

        // In the hour of the boiler's derate, the engine sets the price at 10 x $5.
        Assert.Equal((22, 110, 50), (run.Lmp(Market.Ifm, "2", 20 * 60), run.Mw(Market.Ifm, "Boiler", 11 * 60), run.Lmp(Market.Ifm, "2", 11 * 60)));
        Assert.Contains(loaded.Warnings, warning => warning.Cause.StartsWith("assumed: Cells holds 4 hours", StringComparison.Ordinal));
    }

    [Fact]
    public void Load_with_no_series_stays_as_the_bus_table_has_it()
    {
        File.Delete(scratch["timeseries_pointers.csv"]);
        Write("gen", "GEN UID,Bus ID,Unit Type,PMax MW / Boiler,1,PV,70 / Engine,1,HYDRO,5");
        var loaded = ScenarioReader.Read(scratch.Root);
        Assert.Equal(40, loaded.Scenario.ForecastMw(2, ForecastStage.Rtd, new(600, 5)));
        Assert.Contains(loaded.Warnings, warning => warning.Cause.Contains("stays at its MW Load"));
        Assert.Contains(loaded.Warnings, warning => warning.Cause.Contains("Boiler has no fuel cost and no PMax MW series"));
    }

    [Fact]
    public void Misspelt_unit_is_never_passed_over()
    {
        File.AppendAllText(scratch["timeseries_pointers.csv"], "\nDAY_AHEAD,Generator,Breze,PMin MW,hourly.csv");
        Assert.Contains(ScenarioReader.Read(scratch.Root).Warnings, warning => warning is { Line: 7 } && warning.Cause.Contains("Breze"));
        Write("initial_status", "Boilr / 30");
        Assert.Contains("did you mean Boiler?", Assert.Throws<InputException>(() => ScenarioReader.Read(scratch.Root)).Message);
    }

    [Theory]
    [InlineData("gen", "HR_incr_1", "HR_inc_1", "the column HR_inc_1 was not read; did you mean HR_incr_1?")]
    [InlineData("gen", "HR_incr_2", "Slope", "assumed: Boiler has no HR_incr_2, so that step is bid at its HR_avg_0")]
    [InlineData("gen", "PMin MW", "P Min MW", "the column P Min MW was not read; did you mean PMin MW?")]
    [InlineData("branch", "Cont Rating", "Rating", "columns that it lacks: Cont Rating")]
    public void Misspelt_column_is_never_passed_over(string table, string column, string typed, string expected)
    {
        Write(table, File.ReadAllText(scratch[$"{table}.csv"]).Replace(column, typed));
        Assert.Contains(ScenarioReader.Read(scratch.Root).Warnings, warning => warning.Cause.EndsWith(expected, StringComparison.Ordinal));
    }

    [Fact]
    public void Misspelt_table_is_never_passed_over()
    {
        File.Move(scratch["branch.csv"], scratch["branches.csv"]);
        Assert.Contains("branches.csv: was not read; did you mean branch.csv?", ScenarioReader.Read(scratch.Root).Warnings.Select(warning => warning.ToString()));
    }

    [Fact]
    public void Half_a_day_is_not_stretched_over_the_whole()
    {
        File.WriteAllLines(scratch["hourly.csv"], File.ReadAllLines(scratch["hourly.csv"])[..13]);
        Assert.Contains("has 12 periods, not a whole day", Assert.Throws<InputException>(() => ScenarioReader.Read(scratch.Root)).Message);
    }

    [Fact]
    public void Series_and_curves_on_another_scale_are_named()
    {
        Write("timeseries_pointers", "Simulation,Category,Object,Parameter,Scaling Factor,Data File / DAY_AHEAD,Generator,Breeze,PMax MW,40,hourly.csv");
        Write("hourly", "Year,Month,Day,Period,Breeze" + string.Concat(Enumerable.Range(1, 24).Select(hour => $" / 2024,5,1,{hour},0.8")));
        Assert.Contains(ScenarioReader.Read(scratch.Root).Warnings, warning => warning.Cause.Contains("Breeze is in MW, though it never exceeds 1"));
        Write("gen", File.ReadAllText(scratch["gen.csv"]).Replace("0.5,0.75,1", "50,75,100"));
        Assert.Contains("Output_pct_0 is 50, but must be at most", Assert.Throws<InputException>(() => ScenarioReader.Read(scratch.Root)).Message);
    }

    private void Write(string table, string rows) => File.WriteAllText(scratch[$"{table}.csv"], rows.Replace(" / ", "\n"));
}
