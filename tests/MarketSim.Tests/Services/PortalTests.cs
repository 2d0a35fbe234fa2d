using System.IO.Compression;
using System.Net;
using System.Net.Http.Json;
using System.Text.Json;

namespace MarketSim.Tests.Services;

/// <summary>An embedded portal that demands a token.</summary>
public sealed class PortalProcess : IAsyncLifetime, IDisposable
{
    public const string Token = "open-sesame";

    private readonly Scratch data = new();
    private Child? process;

    public HttpClient Http { get; } = new() { DefaultRequestHeaders = { Authorization = new("Bearer", Token) } };

    public async Task InitializeAsync()
    {
        process = Child.MarketSim(["serve", "--urls", "http://127.0.0.1:0", "--data", data.Root], new Dictionary<string, string> { ["MARKET_SIM_TOKEN"] = Token });
        Http.BaseAddress = new(await process.Address());
    }

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose()
    {
        Http.Dispose();
        process?.Dispose();
        data.Dispose();
    }
}

public class PortalTests(PortalProcess portal) : IClassFixture<PortalProcess>
{
    private static readonly string Example = Path.Combine(Places.Examples, "virtual-supply");

    private HttpClient Http => portal.Http;

    [Fact]
    public async Task Uploaded_scenario_runs_and_can_be_replayed_with_other_bids()
    {
        var first = await Submit("api/runs", Upload(Directory.GetFiles(Example).Select(path => ("files", Path.GetFileName(path), File.ReadAllBytes(path)))));
        Assert.Contains("\"status\":\"completed\"", await Http.GetStringAsync($"api/runs/{first}/events"));

        var replay = await Submit($"api/runs/{first}/replays", Upload([("bids", "dear.csv", "resource,market,from_mw,to_mw,price\nG,rt,0,200,77"u8.ToArray())]));
        await Http.GetStringAsync($"api/runs/{replay}/events");
        using var scratch = new Scratch();
        await ZipFile.ExtractToDirectoryAsync(await Http.GetStreamAsync($"api/runs/{replay}/results"), scratch.Root);
        Assert.Equal("77", Tables.Read(scratch.Root, "prices").Where("market=rtd")[0]["lmp"]);
        Assert.Contains(first, await Http.GetStringAsync("api/runs"));
    }

    [Fact]
    public async Task Run_can_be_cancelled()
    {
        var run = await Submit("api/runs", new MultipartFormDataContent { { new StringContent("30"), "days" } });
        Assert.Equal(HttpStatusCode.Conflict, (await Http.GetAsync($"api/runs/{run}/results")).StatusCode);
        await Http.PostAsync($"api/runs/{run}/cancel", null);
        Assert.Equal("cancelled", (await Http.GetFromJsonAsync<JsonElement>($"api/runs/{run}")).GetProperty("status").GetString());
    }

    [Fact]
    public async Task Errors_in_an_upload_come_back_by_file_and_line()
    {
        var response = await Http.PostAsync("api/runs", Upload([("bids", "mine.csv", "resource,from_mw,to_mw,price\nNobody,0,1,1"u8.ToArray())]));
        var error = (await response.Content.ReadFromJsonAsync<JsonElement>()).GetProperty("errors")[0];
        Assert.Equal((HttpStatusCode.BadRequest, "mine.csv", 2), (response.StatusCode, error.GetProperty("file").GetString(), error.GetProperty("line").GetInt32()));
    }

    [Fact]
    public async Task Scenario_name_is_never_a_path_on_the_server()
    {
        var response = await Http.PostAsync("api/runs", new MultipartFormDataContent { { new StringContent(Example), "scenario" } });
        Assert.Contains("is not a bundled scenario", await response.Content.ReadAsStringAsync());
    }

    [Fact]
    public async Task Paths_inside_an_uploaded_zip_are_dropped()
    {
        var zip = new MemoryStream();
        using (var archive = new ZipArchive(zip, ZipArchiveMode.Create))
            Array.ForEach(Directory.GetFiles(Example), path => archive.CreateEntryFromFile(path, $"../up/{Path.GetFileName(path)}"));
        var run = await Submit("api/runs", Upload([("files", "s.zip", zip.ToArray())]));
        await Http.GetStringAsync($"api/runs/{run}/events");

        using var results = new ZipArchive(await Http.GetStreamAsync($"api/runs/{run}/results"));
        Assert.NotNull(results.GetEntry("inputs/bids.csv"));
    }

    [Fact]
    public async Task Upload_over_the_limit_is_refused()
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, "api/runs") { Content = Upload([("files", "big.csv", new byte[65 << 20])]), Headers = { ExpectContinue = true } };
        Assert.Equal(HttpStatusCode.RequestEntityTooLarge, (await Http.SendAsync(request)).StatusCode);
    }

    [Theory]
    [InlineData("api/runs", "wrong", HttpStatusCode.Unauthorized)]
    [InlineData("API/runs", "wrong", HttpStatusCode.Unauthorized)]
    [InlineData("api/runs/0123", PortalProcess.Token, HttpStatusCode.NotFound)]
    [InlineData("health", "wrong", HttpStatusCode.OK)]
    [InlineData("ready", "wrong", HttpStatusCode.OK)]
    public async Task Only_the_api_needs_the_token(string path, string token, HttpStatusCode expected)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, path) { Headers = { Authorization = new("Bearer", token) } };
        Assert.Equal(expected, (await Http.SendAsync(request)).StatusCode);
    }

    [Fact]
    public async Task Page_of_another_site_cannot_start_a_run()
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, "api/runs") { Content = Upload([]), Headers = { { "Origin", "http://elsewhere.invalid" } } };
        Assert.Equal(HttpStatusCode.Forbidden, (await Http.SendAsync(request)).StatusCode);
    }

    [Fact]
    public async Task OpenApi_document_lists_the_routes()
    {
        var paths = (await Http.GetFromJsonAsync<JsonElement>("openapi/v1.json")).GetProperty("paths").EnumerateObject().Select(path => path.Name).ToHashSet();
        Assert.Subset(paths, new HashSet<string> { "/api/runs", "/api/runs/{id}", "/api/runs/{id}/events", "/api/runs/{id}/cancel", "/api/runs/{id}/results", "/ready" });
    }

    private static MultipartFormDataContent Upload(IEnumerable<(string Field, string Name, byte[] Bytes)> files)
    {
        var form = new MultipartFormDataContent();
        foreach (var (field, name, bytes) in files)
            form.Add(new ByteArrayContent(bytes), field, name);
        return form;
    }

    private async Task<string> Submit(string path, HttpContent form)
    {
        var response = await Http.PostAsync(path, form);
        Assert.True(response.StatusCode == HttpStatusCode.Accepted, await response.Content.ReadAsStringAsync());
        return (await response.Content.ReadFromJsonAsync<JsonElement>()).GetProperty("id").GetString()!;
    }
}
