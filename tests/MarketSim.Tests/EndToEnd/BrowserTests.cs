using System.Collections.Concurrent;
using MarketSim.Tests.Clearing;
using PuppeteerSharp;

namespace MarketSim.Tests.EndToEnd;

/// <summary>The portal and the report in Chromium, with a resource whose name is a script.</summary>
public sealed class BrowserTests : IDisposable
{
    private const string Name = "<script>alert(1)</script>";

    private readonly Scratch scratch = new();
    private readonly ConcurrentQueue<string> faults = [];

    public BrowserTests()
    {
        var sketch = MachineTests.Pair(2, "pmin_mw,min_load_cost", "20,900", "Unit,20,200,50", "da,0:00,450 / actual,0:00,460");
        (sketch["resources"], sketch["bids"]) = (sketch["resources"].Replace("Unit", Name), sketch["bids"].Replace("Unit", Name));
        sketch.WriteTo(scratch["in"]);
    }

    public void Dispose() => scratch.Dispose();

    [SkippableFact]
    public async Task User_starts_a_run_explains_a_price_reads_a_statement_and_replays()
    {
        await using var browser = await Launch();
        using var portal = Child.MarketSim(["serve", "--urls", "http://127.0.0.1:0", "--data", scratch["data"]]);
        var page = await Open(browser, await portal.Address());
        await (await page.WaitForSelectorAsync("input[name=files]")).UploadFileAsync(Directory.GetFiles(scratch["in"]));
        await page.ClickAsync("form button");

        var line = (await (await page.WaitForSelectorAsync("#prices .js-line")).BoundingBoxAsync())!;
        await page.Mouse.MoveAsync(line.X + line.Width / 2, line.Y + line.Height / 2);
        await page.WaitForSelectorAsync("#prices .hovertext");
        await page.Mouse.ClickAsync(line.X + line.Width / 2, line.Y + line.Height / 2);
        Assert.Contains($"{Name} is marginal", await Text(page, ".explanation"));
        await page.WaitForSelectorAsync("select[name=coordinator]");
        await page.SelectAsync("select[name=coordinator]", Name);
        Assert.Contains("6011 Day-ahead energy-5,000.00", await Text(page, "#statement table"));

        File.WriteAllText(scratch["dear.csv"], "type,price_add\ngenerator,10\n");
        await (await page.QuerySelectorAsync("input[name=bids]")).UploadFileAsync(scratch["dear.csv"]);
        await Task.WhenAll(page.WaitForNavigationAsync(), page.ClickAsync("form button"));
        Assert.Contains("IFM price, mean, $/MWh50.00+10.00", await Text(page, "table"));
        Assert.Empty(faults);

        await page.GoToAsync(await portal.Address());
        await (await page.WaitForSelectorAsync("input[name=files]")).UploadFileAsync([.. Directory.GetFiles(scratch["in"]).Where(path => !path.EndsWith("buses.csv", StringComparison.Ordinal))]);
        await page.ClickAsync("form button");
        Assert.Equal("buses.csv: is missing", await Text(page, "#errors li"));
    }

    [SkippableFact]
    public async Task Report_draws_every_chart_offline_and_totals_the_statement()
    {
        await using var browser = await Launch();
        await Command.Succeed("run", scratch["in"], "--out", scratch["run"]);
        var page = await Open(browser, new Uri(scratch["run/report.html"]).AbsoluteUri, height: 9000);
        await page.WaitForFunctionAsync("() => [...document.querySelectorAll('.plot')].every(plot => plot.querySelector('svg'))");
        Assert.Contains(Name, await page.EvaluateExpressionAsync<string[]>("[...document.querySelectorAll('.ytick')].map(tick => tick.textContent)"));
        var charged = Tables.Read(scratch["run"], "statement").Sum(row => Math.Max(0, row.Number("amount")));
        Assert.Contains(FormattableString.Invariant($"Total{charged:N2}{charged:N2}"), await Text(page, "table"));

        await page.SetViewportAsync(new() { Width = 390, Height = 800 });
        await page.WaitForFunctionAsync("() => document.documentElement.scrollWidth <= 390");
        Assert.Empty(faults);
    }

    private static Task<IBrowser> Launch()
    {
        var path = Environment.GetEnvironmentVariable("MARKET_SIM_CHROMIUM") ?? "/usr/bin/chromium";
        Skip.If(!File.Exists(path) && Environment.GetEnvironmentVariable("CI") is null, "Chromium is not installed; MARKET_SIM_CHROMIUM can name it.");
        return Puppeteer.LaunchAsync(new() { ExecutablePath = path, Args = ["--no-sandbox"] });
    }

    private static async Task<string> Text(IPage page, string selector) => await (await page.WaitForSelectorAsync(selector)).EvaluateFunctionAsync<string>("node => node.textContent");

    /// <summary>Any console error, dialog, or request to another place counts as a fault.</summary>
    private async Task<IPage> Open(IBrowser browser, string address, int height = 900)
    {
        var page = await browser.NewPageAsync();
        page.DefaultTimeout = 120_000;
        page.PageError += (_, e) => faults.Enqueue(e.Message);
        page.Dialog += (_, e) => faults.Enqueue(e.Dialog.Message);
        page.Console += (_, e) => Fault(e.Message.Type == ConsoleType.Error, e.Message.Text);
        page.Request += (_, e) => Fault(!e.Request.Url.StartsWith(address, StringComparison.Ordinal) && !e.Request.Url.StartsWith("data:", StringComparison.Ordinal), e.Request.Url);
        await page.SetViewportAsync(new() { Width = 1300, Height = height });
        await page.GoToAsync(address);
        return page;

        void Fault(bool isFault, string what)
        {
            if (isFault)
                faults.Enqueue(what);
        }
    }
}
