using MarketSim.Scenarios;

namespace MarketSim.Tests.Scenarios;

public class ReaderTests
{
    private static Sketch Valid(int hours = 2, string start = "2020-07-06") => new(hours, start: start)
    {
        ["resources"] = "resource,type,location,pmin_mw,pmax_mw / G7,generator,A,10,100 / Town,load,A",
        ["bids"] = "resource,from_mw,to_mw,price / G7,10,100,20",
        ["forecasts"] = "stage,time,Town / da,0:00,50",
    };

    [Theory]
    [InlineData("bids", "resource,from_mw,to_mw,price / G7,10,120,20", "bids.csv line 2: G7 bids to 120 MW, but its pmax_mw is 100")]
    [InlineData("bids", "resource,from_mw,to_mw,price / G7,10,50,20 / G7,40,100,30", "bids.csv line 3: G7's bid from 40 MW overlaps the one on line 2")]
    [InlineData("bids", "resource,from_mw,to_mw,price / G7,10,50,20 / G7,60,100,30", "bids.csv line 3: G7's bid leaves a gap")]
    [InlineData("bids", "resource,from_mw,to_mw,price / G7,10,50,20 / G7,50,100,15", "bids.csv line 3: G7's price falls from 20")]
    [InlineData("bids", "resource,from_mw,to_mw,price / G7,10,50,20 / G7,50,100,", "bids.csv line 3: G7's self-schedule must come before")]
    [InlineData("bids", "resource,from_mw,to_mw,price / G7,30,100,20", "must start at its pmin_mw of 10")]
    [InlineData("bids", "resource,from_mw,to_mw,price / G7,10,100,1001", "above the bid_cap")]
    [InlineData("bids", "resource,from_mw,to_mw,price / G7,10,100,-151", "below the bid_floor")]
    [InlineData("bids", "resource,from_mw,to_mw,price / G7,10,100,NaN", "not a finite number")]
    [InlineData("bids", "resource,from_mw,to_mw,price / G8,10,100,20", "resource G8 is not a resource in resources.csv; did you mean G7?")]
    [InlineData("bids", "resource,from_mw,to_mw,prise / G7,10,100,20", "bids.csv line 1: there is no column 'prise' in this table; did you mean price?")]
    [InlineData("bids", "resource,hours,from_mw,to_mw,price / G7,22-Jul,10,100,20", "a spreadsheet has turned a range")]
    [InlineData("bids", "resource,from_mw,to_mw,price / G7,10,100,20,5", "bids.csv line 2: '5' is under no column heading")]
    [InlineData("bids", "resource,from_mw,to_mw,price / \"G7,10,100,20 / G7,10,100,20", "bids.csv line 2: a quote opens here")]
    [InlineData("bids", "resource;from_mw;to_mw;price / G7;10;100;1.000", "nothing in this table shows whether '.' marks decimals or thousands")]
    [InlineData("bids", "resource\tfrom_mw\tto_mw\tprice / G7\t10\t100\t1,000", "nothing in this table shows whether ',' marks decimals or thousands")]
    [InlineData("bids", "resource,day,from_mw,to_mw,price / G7,06/07/2020,10,100,20", "is 2020-06-07 read month first, which is outside the run")]
    [InlineData("forecasts", "stage,time,Town / da,0:00,50 / da,06/07/2020 01:00,50", "if it means 2020-07-06, write that")]
    [InlineData("buses", "bus / A / a", "buses.csv line 3: a is already defined in buses.csv line 2")]
    [InlineData("forecasts", "stage,time,Town / da,1:00,50", "Town has no value at or before the start")]
    [InlineData("events", "start,end,kind,subject / 1:00,0:30,outage,G7", "events.csv line 2: the event ends at 0:30")]
    [InlineData("events", "start,kind,subject / 1:00,derate,G7", "events.csv line 2: value is blank")]
    [InlineData("requirement", "product,mw / spin,5", "did you mean requirements.csv?")]
    public void Fault_is_named_once_with_its_file_and_line(string table, string text, string expected)
    {
        var sketch = Valid();
        sketch[table] = text;
        Assert.Contains(expected, Assert.Single(sketch.Errors()));
    }

    [Theory]
    [InlineData("resource;day;from_mw;to_mw;price / G7;1;10;100,0;1.000", 1000)]
    [InlineData("resource;day;from_mw;to_mw;price / G7;1.0;10;100;1.000", 1)]
    [InlineData("resource;hours;from_mw;to_mw;price / G7;1,2;10;100.0;1.000", 1)]
    [InlineData("resource,day,from_mw,to_mw,price,Remarks / G7,06/07/2020,10,100,7,today / G7,13/07/2020,10,100,9", 7)]
    [InlineData("resource,day,from_mw,to_mw,price,note / G7,7/6/2020,10,100,7,20/03/2020", 7)]
    [InlineData("resource\tfrom_mw\tto_mw\tprice\tnote / G7\t10\t100\t1.000\t(1,2)", 1)]
    public void Other_cells_show_how_a_table_writes_numbers_and_dates(string bids, double price)
    {
        var sketch = Valid();
        sketch["bids"] = bids;
        Assert.Equal(price, ScenarioReader.Read(sketch.Files()).Bids.DayAhead.At(0, 0)[Product.Energy][0].Price);
    }

    [Theory]
    [InlineData("\n", 400_001, "limit of 200,000 rows")]
    [InlineData("x", 4_000_001, "line longer than")]
    [InlineData("\nB,north", 100_000, "only the first 200 errors")]
    public void Table_beyond_a_limit_is_refused(string text, int times, string expected)
    {
        var sketch = Valid();
        sketch["buses"] += string.Concat(Enumerable.Repeat(text, times));
        Assert.Contains(expected, sketch.Errors()[^1]);
    }

    [Theory]
    [InlineData("start: 2020-07-06\nrules:\n\tlosses: no", "line 3: is not valid YAML")]
    [InlineData("start: &a 2020-07-06\nname: *a", "aliases and deep nesting")]
    [InlineData("start: 2020-07-06\nname: [[[[[[[[[[a]]]]]]]]]]", "aliases and deep nesting")]
    [InlineData("format: 2\nstart:\u00a02020-07-06", "upgrade to open it")]
    public void Settings_that_cannot_be_read_are_named(string yaml, string expected)
    {
        var files = Valid().Files();
        files.Add("scenario.yaml", yaml);
        Assert.Contains(expected, Assert.Single(Assert.Throws<InputException>(() => ScenarioReader.Read(files)).Errors).ToString());
    }

    [Fact]
    public void Every_error_is_reported_at_once()
    {
        var sketch = new Sketch(rules: "mip_gapp: 0")
        {
            ["buses"] = "bus / A / B",
            ["branches"] = "branch,from_bus,to_bus,x_pu / L,A,B,0",
            ["resources"] = "resource,type,location,pmax_mw / G,generator,A,100 / H,generator,Z,50",
            ["bids"] = "resource,from_mw,to_mw,price / G,0,100,cheap",
        };
        Assert.Equal(["rules line 1", "branches.csv line 2", "resources.csv line 3", "bids.csv line 2"], sketch.Errors().Select(error => error.Split(':')[0]));
    }

    [Fact]
    public void Load_that_no_supply_can_reach_is_an_error()
    {
        var sketch = Valid();
        sketch["buses"] = "bus / A / B / C";
        sketch["branches"] = "branch,from_bus,to_bus,x_pu / L,B,C,0.1";
        sketch["resources"] = "resource,type,location,pmin_mw,pmax_mw / G7,generator,A,10,100 / Town,load,C";
        Assert.Contains("island with no supply", Assert.Single(sketch.Errors()));
    }

    [Theory]
    [InlineData("2027-03-14", "2:30", "does not exist")]
    [InlineData("2027-11-07", "1:30", "add its offset, -07:00 or -08:00")]
    public void Local_time_that_a_clock_change_skips_or_repeats_is_named(string day, string time, string expected)
    {
        var sketch = Valid(5, day);
        sketch["forecasts"] += $" / da,{day}T0{time},60";
        Assert.Contains(expected, Assert.Single(sketch.Errors()));
    }

    [Fact]
    public void Missing_stage_takes_the_nearest_later_one_else_the_nearest_earlier()
    {
        var sketch = Valid();
        sketch["forecasts"] = "stage,time,Town / hasp,0:00,10 / rtd,0:00,30 / rtd,0:45,70";
        var scenario = ScenarioReader.Read(sketch.Files()).Scenario;
        Assert.Equal([10, 10, 40, 40, 40], Enum.GetValues<ForecastStage>().Select(stage => scenario.ForecastMw(1, stage, new(0, 60))!.Value));
    }

    [Fact]
    public void Forecast_error_is_added_only_when_asked_for_and_follows_its_seed()
    {
        double Mw(string rules, ForecastStage stage) => ScenarioReader.Read(Valid().Files(rules)).Scenario.ForecastMw(1, stage, new(0, 5))!.Value;

        var error = Mw("forecast_error: 0.1", ForecastStage.Da) - 50;
        Assert.NotEqual(0, error);
        Assert.Equal(error / 4, Mw("forecast_error: 0.1", ForecastStage.Fmm) - 50, 0.001);
        Assert.Equal((50, 50), (Mw("", ForecastStage.Da), Mw("forecast_error: 0.1", ForecastStage.Actual)));
        Assert.NotEqual(50 + error, Mw("forecast_error: 0.1, seed: 2", ForecastStage.Da));
    }

    [Fact]
    public void Bid_file_replaces_only_the_markets_and_products_that_it_names()
    {
        var sketch = Valid();
        sketch["bids"] = "resource,product,from_mw,to_mw,price / G7,,10,100,20 / G7,spin,0,30,2";
        var files = sketch.Files();
        new ScenarioOptions { Bids = [("new.csv", "resource,market,hours,from_mw,to_mw,price\nG7,rt,2,10,100,99"u8.ToArray())] }.ApplyTo(files);
        var bids = ScenarioReader.Read(files).Bids;

        Assert.Equal(20, bids.DayAhead.At(0, 60)[Product.Energy][0].Price);
        Assert.Equal(99, bids.RealTime.At(0, 60)[Product.Energy][0].Price);
        Assert.Equal((false, true), (bids.RealTime.At(0, 0).Has(Product.Energy), bids.RealTime.At(0, 0).Has(Product.Spin)));
    }
}
