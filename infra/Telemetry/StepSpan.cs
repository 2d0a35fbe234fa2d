using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace MarketSim.Telemetry;

/// <summary>The span of one step. It has a trace id whether or not anything collects traces, because the handoff table records it.</summary>
internal sealed class StepSpan : IDisposable
{
    public const string SourceName = "MarketSim";

    private static readonly ActivitySource Source = new(SourceName);
    private static readonly Meter Meter = new(SourceName);
    private static readonly Histogram<double> StepSeconds = Meter.CreateHistogram<double>("market_sim.step.duration", "s", "Time to compute a step");
    private static readonly Histogram<double> SolverSeconds = Meter.CreateHistogram<double>("market_sim.solver.duration", "s", "Time in the solver for a market run");
    private static readonly Counter<long> Failures = Meter.CreateCounter<long>("market_sim.step.failures", description: "Attempts at a step that failed");
    private static readonly Counter<long> Disruptions = Meter.CreateCounter<long>("market_sim.disruptions", description: "Market runs that needed a fallback");

    private readonly long started = Stopwatch.GetTimestamp();
    private readonly Activity? activity;
    private readonly Activity? ambient = Activity.Current;

    /// <param name="parent">The span of the input whose trace this step continues; null starts a trace.</param>
    /// <param name="others">The spans of its other inputs, read only when traces are collected.</param>
    public StepSpan(string name, string? parent, IEnumerable<string?> others)
    {
        ActivityContext.TryParse(parent, null, isRemote: true, out var context);
        Activity.Current = null;
        var links = others.Select(other => ActivityContext.TryParse(other, null, out var linked) ? new ActivityLink(linked) : (ActivityLink?)null).OfType<ActivityLink>();
        activity = Source.HasListeners() ? Source.StartActivity(name, ActivityKind.Consumer, context, links: links.ToList()) : null;
        TraceParent = activity?.Id ?? $"00-{(parent is null ? ActivityTraceId.CreateRandom() : context.TraceId)}-{ActivitySpanId.CreateRandom()}-01";
    }

    public string TraceParent { get; }

    public void Succeeded(string run, string market, DateTimeOffset interval, IMarketMessage message)
    {
        var tag = new KeyValuePair<string, object?>("market", market);
        StepSeconds.Record(Stopwatch.GetElapsedTime(started).TotalSeconds, tag);
        activity?.SetTag("run", run).SetTag("market", market).SetTag("interval", interval.ToString("O")).SetTag("message", MessageKey.Of(message).ToString());
        if (RunResults.ResultOf(message) is not { Solve: var solve } result)
            return;

        SolverSeconds.Record(solve.SolverSeconds, tag);
        activity?.SetTag("model.rows", solve.Rows).SetTag("model.columns", solve.Columns).SetTag("model.integers", solve.Integers)
            .SetTag("solver.gap", solve.Gap).SetTag("solver.seconds", solve.SolverSeconds).SetTag("disruption", result.Disruption?.Cause);
        if (result.Disruption is not null)
            Disruptions.Add(1, tag);
    }

    public void Failed(string market, Exception error)
    {
        Failures.Add(1, new KeyValuePair<string, object?>("market", market));
        activity?.AddException(error).SetStatus(ActivityStatusCode.Error, error.Message);
    }

    public void Dispose()
    {
        activity?.Dispose();
        Activity.Current = ambient;
    }
}
