using MarketSim.Reports;
using MarketSim.Reports.Pages;
using MarketSim.Reports.Studies;
using MarketSim.Scenarios;
using MarketSim.Validation;
using Microsoft.AspNetCore.Routing;

namespace MarketSim.Services.Portal;

internal sealed record Explanation(string[] Price, TraceView[] Handoffs);

internal sealed record TraceView(string Title, string[] Changes);

/// <param name="Lines">With their working, when a code is asked for.</param>
internal sealed record StatementView(string[] Coordinators, ChargeTotal[] Charges, string[] Lines);

/// <summary>The portal's pages, and the routes that give them their data.</summary>
internal static class ViewRoutes
{
    private const int MostLines = 300;

    private static readonly Dictionary<string, string> Types = new() { [".html"] = "text/html", [".js"] = "text/javascript", [".css"] = "text/css" };

    public static void MapPages(this WebApplication app)
    {
        app.MapGet("/", (HttpContext context) => Page(context, "index.html")).ExcludeFromDescription();
        app.MapGet("/assets/{name}", Page).ExcludeFromDescription();
        app.MapGet("/api/scenarios", () => ScenarioSource.BundledNames).WithSummary("The bundled scenarios");
    }

    public static void MapViews(this RouteGroupBuilder run)
    {
        run.MapGet("/report", (string id, RunDesk desk) => Ended(desk, id, messages => new ReportBuilder(messages).Build(ResultTables.Summarise(messages), desk.Deliveries(id))))
            .WithSummary("The data behind the run's report");
        run.MapGet("/comparison", (string id, string with, RunDesk desk) => Ended(desk, id, messages => desk.Progress(with)?.Status == RunOutcome.Completed.Name()
                ? Comparison.Of(messages, ["original", "replay"], [messages, desk.Messages(with)])
                : throw new InputException("with", "is not a run that has completed")))
            .WithSummary("This run beside another");
        run.MapGet("/explanation", (string id, string market, int minute, int? bus, RunDesk desk) => Explain(desk.Messages(id), market, minute, bus))
            .WithSummary("Why a price is what it is, and the handoffs behind it. The minute counts from the run's start");
        run.MapGet("/statement", (string id, string? coordinator, int? code, RunDesk desk) => Statement(desk.Messages(id), coordinator, code))
            .WithSummary("A coordinator's statement by charge, and the working of one charge's lines");
    }

    private static IResult Page(HttpContext context, string name)
    {
        context.Response.Headers.ContentSecurityPolicy = "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src data: blob:; frame-ancestors 'none'";
        return Types.TryGetValue(Path.GetExtension(name), out var type) && (typeof(ViewRoutes).Assembly.GetManifestResourceStream(name) ?? ReportPage.Asset(name)) is { } stream
            ? Results.Stream(stream, $"{type}; charset=utf-8")
            : Results.NotFound();
    }

    private static IResult Ended(RunDesk desk, string id, Func<IMessages, object> view) => desk.Progress(id)!.Status == RunProgress.Running
        ? Results.Problem("The run has not ended.", statusCode: StatusCodes.Status409Conflict)
        : Results.Json(view(desk.Messages(id)), ReportPage.Json);

    /// <summary>With no bus, it explains the price of the largest load.</summary>
    private static Explanation Explain(IMessages run, string market, int minute, int? bus)
    {
        var scenario = run.Get<RunStarted>().Scenario;
        if (Scenarios.Input.Values.Choice<Market>(market) is not { } known || !RunResults.Published.Contains(known) || run.ResultAt(known, scenario.Calendar, minute) is not { } result)
            throw new InputException("market", "this run has no such result");
        if (bus < 0 || bus >= scenario.System.Buses.Length)
            throw new InputException("bus", "there is no bus with this index");

        var location = bus ?? scenario.System.Resources.Index().MinBy(pair => result.MwAt(pair.Index, minute)).Item.Location;
        return new([.. new PriceExplanation(scenario, result, minute).At(location)], [.. new DispatchTrace(scenario, run, minute).Links().Select(link => new TraceView(link.Title, link.Changes))]);
    }

    private static StatementView Statement(IMessages run, string? coordinator, int? code)
    {
        var calendar = run.Get<RunStarted>().Scenario.Calendar;
        var all = calendar.Days.SelectMany((day, index) => (run.Find<StatementIssued>(index)?.Statement.Lines ?? []).Select(line => (day, line))).ToLookup(each => each.line.Coordinator);
        var own = all[coordinator ?? ""];
        return new(
            [.. all.Select(group => group.Key).Order(StringComparer.Ordinal)],
            [.. own.GroupBy(each => each.line.ChargeCode, each => each.line.Amount).OrderBy(charge => charge.Key)
                .Select(charge => new ChargeTotal(charge.Key, ChargeCodes.Names[charge.Key], charge.Sum(amount => Math.Max(0, amount)), -charge.Sum(amount => Math.Min(0, amount))))],
            [.. own.Where(each => each.line.ChargeCode == code).Take(MostLines).Select(each => FormattableString.Invariant(
                $"{calendar.TimeAt((each.line.Period ?? each.day.Span).Start):MMM d HH:mm} {each.line.Resource}: {each.line.Working()} = {each.line.Quantity:0.######} x {each.line.Price:0.######} = {each.line.Amount:N2}"))]);
    }
}
