using System.Net;
using System.Text.Json;

namespace MarketSim.Reports.Pages;

/// <summary>A report as one HTML file that needs no network.</summary>
internal static class ReportPage
{
    public const string FileName = "report.html";

    /// <summary>The default encoder writes <c>&lt;</c> as an escape, so no name can end the script element that holds the data.</summary>
    public static JsonSerializerOptions Json { get; } = new(RunSummary.Json) { WriteIndented = false };

    /// <summary>A script or style sheet that the report and the portal share; null if there is none of that name.</summary>
    public static Stream? Asset(string name) => typeof(ReportPage).Assembly.GetManifestResourceStream(name);

    /// <param name="view">The function of views.js that draws the data.</param>
    public static void Write(string folder, string title, string view, object data)
    {
        using var page = new StreamWriter(Path.Combine(folder, FileName));
        page.Write($"""
            <!doctype html>
            <html lang="en">
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:">
            <title>{WebUtility.HtmlEncode(title)}</title>
            <link rel="icon" href="data:,">
            <style>{Text("report.css")}</style>
            <main id="view"></main>
            <script id="data" type="application/json">{JsonSerializer.Serialize(data, Json)}</script>
            <script>{Text("plotly.js")}</script>
            <script>{Text("charts.js")}{Text("views.js")}
            {view}(document.getElementById("view"), JSON.parse(document.getElementById("data").textContent));
            </script>
            </html>
            """);
    }

    private static string Text(string name)
    {
        using var reader = new StreamReader(Asset(name)!);
        return reader.ReadToEnd();
    }
}
