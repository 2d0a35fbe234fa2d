using System.Diagnostics;
using System.IO.Compression;
using System.Net;
using System.Net.Http.Json;
using MarketSim.Cli.Display;
using MarketSim.Reports;
using MarketSim.Scenarios;
using Microsoft.AspNetCore.Mvc;

namespace MarketSim.Cli.Hosting;

/// <summary>A run on a deployment, through its portal.</summary>
internal sealed class RemoteRun : IDisposable
{
    /// <summary>How long a run that has been submitted is followed through an outage of the portal or its store.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    private readonly HttpClient http;

    /// <exception cref="InputException">The address is not a URL.</exception>
    public RemoteRun(string address)
    {
        if (!Uri.TryCreate($"{address.TrimEnd('/')}/", UriKind.Absolute, out var portal) || portal.Scheme is not ("http" or "https"))
            throw new InputException("--remote", $"'{address}' is not a URL such as http://localhost:8080");
        http = new() { BaseAddress = portal, Timeout = TimeSpan.FromMinutes(30) };
        if (Deployment.Token is { } token)
            http.DefaultRequestHeaders.Authorization = new("Bearer", token);
    }

    public async Task<RunSummary> Run(string folder, LoadedScenario loaded, ProgressDisplay display, Stopwatch clock, CancellationToken cancellation)
    {
        string? run = null;
        try
        {
            using var form = new MultipartFormDataContent { { new ByteArrayContent(loaded.Files.ToZip()), "files", "scenario.zip" } };
            run = $"api/runs/{(await Progress(await Checked(http.PostAsync("api/runs", form, cancellation)), cancellation)).Id}";
            await display.Follow(() => Patiently(run, response => Progress(response, cancellation), cancellation), TimeSpan.FromMilliseconds(250), cancellation);
            await Patiently($"{run}/results", async response =>
            {
                await ZipFile.ExtractToDirectoryAsync(await response.Content.ReadAsStreamAsync(cancellation), folder, overwriteFiles: true, cancellation);
                return 0;
            }, cancellation);
        }
        catch (Exception error) when (error is HttpRequestException or OperationCanceledException)
        {
            var cause = cancellation.IsCancellationRequested ? "interrupted" : $"{http.BaseAddress}: {error.Message.TrimEnd('.')}";
            throw new RunInterruptedException(run is null ? cause : $"{cause}. The run goes on, at {new Uri(http.BaseAddress!, run)}", error);
        }

        var summary = RunSummary.ReadFrom(folder) with { Seconds = Math.Round(clock.Elapsed.TotalSeconds, 3) };
        summary.WriteTo(folder);
        return summary;
    }

    public void Dispose() => http.Dispose();

    private static async Task<RunProgress> Progress(HttpResponseMessage response, CancellationToken cancellation) =>
        (await response.Content.ReadFromJsonAsync<RunProgress>(RunSummary.Json, cancellation))!;

    private async Task<T> Patiently<T>(string path, Func<HttpResponseMessage, Task<T>> read, CancellationToken cancellation)
    {
        var waited = Stopwatch.StartNew();
        while (true)
        {
            try
            {
                using var response = await Checked(http.GetAsync(path, cancellation));
                return await read(response);
            }
            catch (HttpRequestException error) when (error.StatusCode is null or >= HttpStatusCode.BadGateway && waited.Elapsed < Patience)
            {
                await Task.Delay(TimeSpan.FromSeconds(1), cancellation);
            }
        }
    }

    private static async Task<HttpResponseMessage> Checked(Task<HttpResponseMessage> request)
    {
        var response = await request;
        if (response.IsSuccessStatusCode)
            return response;
        using (response)
        {
            var problem = response.Content.Headers.ContentType?.MediaType == "application/problem+json" ? await response.Content.ReadFromJsonAsync<ProblemDetails>() : null;
            var cause = problem?.Detail ?? $"it answered {(int)response.StatusCode} {response.ReasonPhrase}";
            throw response.StatusCode is HttpStatusCode.BadRequest or HttpStatusCode.RequestEntityTooLarge
                ? new InputException("the portal", cause)
                : new HttpRequestException(cause, null, response.StatusCode);
        }
    }
}
