using MarketSim.Storage;
using MarketSim.Validation;

namespace MarketSim.Tests.Validation;

/// <summary>The faults that LECG found in CAISO's software, planted one at a time. The right test must name each.</summary>
public class PlantedFaultTests
{
    /// <summary>A congested triangle with unequal lines, cascading reserves, and a fast unit that is in its down time.</summary>
    private static Sketch Market() => new(2, "mitigation: off")
    {
        ["buses"] = "bus / A / B / C",
        ["branches"] = "branch,from_bus,to_bus,x_pu,limit_mw / AB,A,B,0.13 / BC,B,C,0.07 / AC,A,C,0.11,80",
        ["aggregates"] = "aggregate,type,bus,weight / Lap,lap,B,1 / Lap,lap,C,3",
        ["resources"] = "resource,type,location,pmin_mw,pmax_mw,start_min,min_down_h,initial_mw,initial_h / GA,generator,A,0,300 / GB,generator,B,0,300 / Dear,generator,C,0,50"
            + " / Resting,generator,C,10,40,5,6,0,1 / Town,load,Lap",
        ["bids"] = "resource,product,from_mw,to_mw,price / GA,,0,300,10 / GB,,0,300,90 / Dear,,0,50,400 / Resting,,10,40,500"
            + " / GA,reg_up,0,40,7 / GB,spin,0,40,4 / Dear,non_spin,0,40,2 / Resting,non_spin,0,40,3",
        ["requirements"] = "product,mw / reg_up,10 / spin,10 / non_spin,10",
        ["forecasts"] = "stage,time,Town / da,0:00,200",
    };

    private static readonly Dictionary<string, Action<Outcome, MarketResult>> Faults = new()
    {
        ["a shadow price with the wrong sign"] = (_, ifm) => Change(ifm.Intervals[0].Constraints, 0, limit => limit with { ShadowPrice = -limit.ShadowPrice }),
        ["a shadow price applied the wrong way"] = (_, ifm) => Array.ForEach([0, 1, 2, 3], i => ifm.Intervals[0].Congestion[i] *= -1),
        ["wrong LAP weights"] = (_, ifm) => ifm.Intervals[0].Congestion[3] = (ifm.Intervals[0].Congestion[1] + ifm.Intervals[0].Congestion[2]) / 2,
        ["rounded shift factors"] = (_, ifm) => Change(ifm.Intervals[0].Constraints, 0, limit => limit with { ShiftFactors = Array.ConvertAll(limit.ShiftFactors, factor => Math.Round(factor, 3)) }),
        ["one price moved by two cents"] = (_, ifm) => ifm.Intervals[0].Energy[1] += 0.02,
        ["every price moved by two cents"] = (_, ifm) =>
        {
            Array.ForEach([0, 1, 2, 3], i => ifm.Intervals[0].Energy[i] += 0.02);
            Change(ifm.Intervals[0].Islands, 0, island => island with { ReferencePrice = island.ReferencePrice + 0.02 });
        },
        ["a unit dispatched past its bid"] = (run, ifm) => ifm.Schedules[run.Index("Dear")].Mw[0] += 5,
        ["a broken cascade"] = (_, ifm) => Change(ifm.Intervals[0].Requirements, 0, row => row with { Price = row.ShadowPrice }),
        ["a reserve price that no supplier sets"] = (_, ifm) => Change(ifm.Intervals[0].Requirements, 0, row => row with { Price = row.Price + 1, ShadowPrice = row.ShadowPrice + 1 }),
        ["non-spin from a unit in its down time"] = (run, ifm) =>
        {
            var (from, to) = (run.Index("Dear"), run.Index("Resting"));
            (ifm.Schedules[from], ifm.Schedules[to]) = (ifm.Schedules[from] with { AwardMw = null }, ifm.Schedules[to] with { AwardMw = ifm.Schedules[from].AwardMw });
        },
        ["a unit started in its down time"] = (run, ifm) => ifm.Schedules[run.Index("Resting")].On![1] = true,
        ["an overload that is not listed"] = (run, ifm) => (ifm.Schedules[0].Mw[0], ifm.Schedules[1].Mw[0]) = (run.Mw(Contracts.Market.Ifm, "GA") + 9, run.Mw(Contracts.Market.Ifm, "GB") - 9),
    };

    [Theory]
    [InlineData("a shadow price with the wrong sign", "1", "AC")]
    [InlineData("a shadow price applied the wrong way", "1", "A")]
    [InlineData("wrong LAP weights", "1", "Lap")]
    [InlineData("rounded shift factors", "1", "A")]
    [InlineData("one price moved by two cents", "1", "B")]
    [InlineData("every price moved by two cents", "2", "system")]
    [InlineData("every price moved by two cents", "3", "GA")]
    [InlineData("a unit dispatched past its bid", "3", "Dear")]
    [InlineData("a broken cascade", "4", "reg_up in system")]
    [InlineData("a reserve price that no supplier sets", "5", "reg_up in system")]
    [InlineData("a reserve price that no supplier sets", "6", "GA")]
    [InlineData("non-spin from a unit in its down time", "6", "Resting")]
    [InlineData("a unit started in its down time", "feasibility", "Resting")]
    [InlineData("an overload that is not listed", "feasibility", "AC")]
    public void Fault_is_named_by_its_test(string fault, string test, string subject)
    {
        var run = Market().Auction();
        var cleared = Payloads.Decode<DayAheadCleared>(Payloads.Encode(run.Get<DayAheadCleared>()));
        Faults[fault](run, cleared.Result);
        run.Messages[MessageKey.Of(cleared)] = cleared;
        Assert.Contains((test, subject), Errors(Auditor.DayAhead(run.Scenario, 0, run)));
    }

    [Fact]
    public void Dispatch_that_does_not_start_from_the_one_before_breaks_the_handoff()
    {
        var run = Market().Run();
        Change(run.Result(Contracts.Market.Rtd, 30).Case.Resources, 0, unit => unit with { Initial = unit.Initial with { Mw = 0 } });
        Assert.Equal([("handoff", "GA")], Errors(Auditor.RealTime(run.Scenario, 0, run)));
    }

    [Fact]
    public void Commitment_that_prices_do_not_support_is_a_note()
    {
        // 130 MW needs the peaker, at $3,000 for 50 MW worth $20. Big would earn $1,000 at that price, but 200 MW is more than the load.
        var notes = new Sketch
        {
            ["resources"] = "resource,type,location,pmin_mw,pmax_mw,min_load_cost / Base,generator,A,0,100 / Peaker,generator,A,50,100,3000 / Big,generator,A,200,201,3000 / Town,load,A",
            ["bids"] = "resource,from_mw,to_mw,price / Base,0,100,20 / Peaker,50,100,45 / Big,200,201,90",
            ["forecasts"] = "stage,time,Town / da,0:00,130",
        }.Auction().Findings;
        Assert.Equal([("7", "Peaker", -2000), ("7", "Big", 1000)], notes.Select(note => (note.TestName(), note.Subject, note.Found)));
    }

    [Theory]
    [InlineData("prices", "rtd,2020-07-06,1,3,2020-07-06T00:10:00-07:00,5,B,90,", "rtd,2020-07-06,1,3,2020-07-06T00:10:00-07:00,5,B,90.02,", "rtd 2020-07-06 00:10, test 1, B")]
    [InlineData("schedules", "60,Dear,generator,C,energy,0,", "60,Dear,generator,C,energy,5,", "test 3, Dear")]
    [InlineData("capacity_prices", "60,reg_up,system,7,", "60,reg_up,system,3,", "test 4, reg_up")]
    [InlineData("constraints", ",AC,80,80,", ",AC,80,80,-", "test 1")]
    [InlineData("statement", ",-70.00\n", ",-70.01\n", "test tables, statement.csv")]
    [InlineData("prices", "rtd,2020-07-06,1,3,2020-07-06T00:10:00-07:00,5,B,", "mpm,", "test tables, prices.csv")]
    public async Task Audit_tests_the_tables_as_they_are_on_disk(string table, string from, string to, string expected)
    {
        using var scratch = new Scratch();
        await Command.Succeed("run", Market().WriteTo(scratch["scenario"]), "--out", scratch["run"]);
        var (path, text) = (scratch[$"run/{table}.csv"], File.ReadAllText(scratch[$"run/{table}.csv"]));
        Assert.Contains(from, text);
        File.WriteAllText(path, text.Replace(from, to));

        var audit = await Command.Run("audit", scratch["run"]);
        Assert.Equal(1, audit.ExitCode);
        Assert.Contains(expected, audit.Out);
        Assert.NotEmpty(Tables.Read(scratch["run"], "audit").Where("severity=error"));
    }

    [Fact]
    public async Task Negative_price_is_explained_by_the_ramp()
    {
        using var scratch = new Scratch();
        await Command.Succeed("run", Path.Combine(Places.Examples, "ramp-negative-price"), "--through", "ifm", "--out", scratch["run"]);
        var said = (await Command.Succeed("explain", scratch["run"], "--market", "ifm", "--at", "0:00", "--location", "A")).Out;
        Assert.Contains("at A: -$80.00/MWh", said);
        Assert.Contains("it bids $50.00, and its ramp takes off $130.00. One more MW now means 1 MW more energy at 01:00, priced at $180.00 against its bid of $50.00.", said);
    }

    private static List<(string, string)> Errors(AuditReport report) =>
        [.. report.Findings.Where(finding => finding.Severity == Severity.Error).Select(finding => (finding.TestName(), finding.Subject))];

    private static void Change<T>(T[] items, int index, Func<T, T> change) => items[index] = change(items[index]);
}
