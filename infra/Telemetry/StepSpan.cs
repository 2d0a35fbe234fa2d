using System.Diagnostics;

namespace MarketSim.Telemetry;

/// <summary>The span of one step. It has a trace id whether or not anything collects traces, because the handoff table records it.</summary>
internal sealed class StepSpan : IDisposable
{
    public const string SourceName = "MarketSim";

    private static readonly ActivitySource Source = new(SourceName);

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

    public void Dispose()
    {
        activity?.Dispose();
        Activity.Current = ambient;
    }
}
