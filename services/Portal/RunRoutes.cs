using System.Runtime.CompilerServices;
using MarketSim.Reports;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;

namespace MarketSim.Services.Portal;

/// <summary>The routes under <c>/api/runs</c>.</summary>
internal static class RunRoutes
{
    private static readonly TimeSpan EventInterval = TimeSpan.FromMilliseconds(400);

    public static void MapRuns(this RouteGroupBuilder runs)
    {
        // The access guard refuses other sites' requests, so forms need no antiforgery token.
        runs.WithTags("Runs").DisableAntiforgery();

        runs.MapPost("", async ([FromForm] Submission? form, RunDesk desk) => Accepted(await desk.Submit((form ?? new()).ToFiles())))
            .WithSummary("Starts a run of a bundled or uploaded scenario").ProducesProblem(StatusCodes.Status400BadRequest).ProducesProblem(StatusCodes.Status413PayloadTooLarge);

        runs.MapGet("", (RunDesk desk) => desk.All().ToList()).WithSummary("Lists the runs, oldest first");

        var run = runs.MapGroup("/{id}").ProducesProblem(StatusCodes.Status404NotFound).AddEndpointFilter((context, next) =>
            context.Arguments.OfType<RunDesk>().Single().Progress((string)context.HttpContext.GetRouteValue("id")!) is null
                ? ValueTask.FromResult<object?>(Results.Problem("There is no such run.", statusCode: StatusCodes.Status404NotFound))
                : next(context));

        run.MapGet("", (string id, RunDesk desk) => desk.Progress(id)!).WithSummary("How far a run has got");

        run.MapGet("/events", (string id, RunDesk desk, CancellationToken cancellation) => TypedResults.ServerSentEvents(Follow(desk, id, cancellation)))
            .WithSummary("The same, as server-sent events until the run ends");

        run.MapPost("/replays", async (string id, [FromForm] Submission? form, RunDesk desk) => Accepted(await desk.Submit((form ?? new()).ToFiles(desk.Inputs(id)), id)))
            .WithSummary("Starts a new run on this one's inputs, with other bids or rules").ProducesProblem(StatusCodes.Status400BadRequest);

        run.MapViews();
        run.MapPost("/cancel", async (string id, RunDesk desk) =>
        {
            await desk.Cancel(id);
            return desk.Progress(id)!;
        }).WithSummary("Cancels a run");

        run.MapGet("/results", (string id, RunDesk desk) => desk.Progress(id)!.Status == RunProgress.Running
                ? Results.Problem("The run has not ended.", statusCode: StatusCodes.Status409Conflict)
                : Results.File(desk.Results(id), "application/zip", $"{id}.zip"))
            .WithSummary("The run's folder, as a zip").Produces<byte[]>(contentType: "application/zip").ProducesProblem(StatusCodes.Status409Conflict);
    }

    private static Microsoft.AspNetCore.Http.HttpResults.Accepted<RunProgress> Accepted(RunProgress run) => TypedResults.Accepted($"/api/runs/{run.Id}", run);

    private static async IAsyncEnumerable<RunProgress> Follow(RunDesk desk, string id, [EnumeratorCancellation] CancellationToken cancellation)
    {
        while (true)
        {
            var progress = desk.Progress(id)!;
            yield return progress;
            if (progress.Status != RunProgress.Running)
                yield break;
            await Task.Delay(EventInterval, cancellation);
        }
    }
}
