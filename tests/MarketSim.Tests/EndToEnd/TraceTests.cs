using System.Diagnostics;

namespace MarketSim.Tests.EndToEnd;

public class TraceTests
{
    private static readonly string Example = Path.Combine(Places.Examples, "residual-commitment");

    [Fact]
    public async Task Trace_names_each_run_behind_a_dispatch_and_what_it_changed()
    {
        using var scratch = new Scratch();
        await Command.Succeed("run", Example, "--out", scratch["run"]);

        Assert.Matches(
            @"(?s)IFM 01:00-02:00.*100 MW of load at 20.00.*RUC .*committed Slow.*bought 50 MW.*HASP 01:15-01:30: IntertiesScheduled/1"
            + @".*FMM 01:15-01:30: FifteenMinuteCleared/5.*\+60.0 MW \(Slow \+40.0, Base \+20.0\).*RTD 01:25-01:30: Dispatched/17.*read FifteenMinuteCleared/5..6",
            (await Command.Succeed("trace", scratch["run"], "--at", "1:25")).Out);
        Assert.Matches(@"rtd +Dispatched +.*grid.* 24 ", (await Command.Succeed("trace", scratch["run"])).Out);
        Assert.Equal(2, (await Command.Run("trace", scratch["run"], "--at", "17:25")).ExitCode);
    }

    [Fact]
    public async Task Span_of_a_dispatch_continues_its_fmm_trace_and_links_its_other_inputs()
    {
        var spans = new System.Collections.Concurrent.ConcurrentBag<Activity>();
        using var listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name == "MarketSim",
            Sample = (ref _) => ActivitySamplingResult.AllDataAndRecorded,
            ActivityStopped = spans.Add,
        };
        ActivitySource.AddActivityListener(listener);
        using var scratch = new Scratch();
        await Command.Succeed("run", Example, "--out", scratch["run"]);

        var run = Tables.Summary(scratch["run"]).GetProperty("run_id").GetString();
        Activity Span(string message) => spans.Single(span => Equals(span.GetTagItem("run"), run) && Equals(span.GetTagItem("message"), message));
        var rtd = Span("Dispatched/17");
        Assert.Equal(Span("FifteenMinuteCleared/5").SpanId, rtd.ParentSpanId);
        Assert.Contains(rtd.Links, link => link.Context.SpanId == Span("Dispatched/16").SpanId);
        Assert.Subset(rtd.TagObjects.Select(tag => tag.Key).ToHashSet(), new HashSet<string> { "market", "interval", "model.rows", "solver.gap", "solver.seconds" });
        Assert.Equal(rtd.TraceId.ToString(), Tables.Read(scratch["run"], "handoffs").Where("message=Dispatched/17 to=grid").Single()["trace_id"]);
    }
}
