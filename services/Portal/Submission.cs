using System.ComponentModel;
using MarketSim.Scenarios;
using MarketSim.Scenarios.Input;

namespace MarketSim.Services.Portal;

/// <summary>The form that starts a run. Everything in it is read in memory; nothing in it is ever used as a path.</summary>
internal sealed class Submission
{
    [Description("A bundled scenario's name. The default, when there are no files, is california.")]
    public string? Scenario { get; set; }

    [Description("A zip of a scenario folder, or its files one by one.")]
    public IReadOnlyList<IFormFile>? Files { get; set; }

    [Description("Bid tables that replace the bids they name.")]
    public IReadOnlyList<IFormFile>? Bids { get; set; }

    [Description("The first trading day, such as 2020-07-06.")]
    public string? Date { get; set; }

    public int? Days { get; set; }

    [Description("ifm or ruc, to stop each day there.")]
    public string? Through { get; set; }

    [Description("Rules, each as rule=value.")]
    public List<string>? Set { get; set; }

    /// <param name="earlier">The inputs of a run to change, in place of a scenario.</param>
    /// <exception cref="InputException">Something in the form is wrong.</exception>
    public ScenarioFiles ToFiles(ScenarioFiles? earlier = null)
    {
        var options = new ScenarioOptions
        {
            Date = string.IsNullOrEmpty(Date) ? null : ScenarioOptions.ParseDate(Date),
            Days = Days,
            Through = string.IsNullOrEmpty(Through) ? null : Values.Choice<LastMarket>(Through) ?? throw new InputException("through", "use ifm or ruc"),
            Rules = [.. ScenarioOptions.ParseRules(Set?.Where(setting => setting.Length > 0))],
            Bids = [.. Read(Bids)],
        };
        var uploads = Read(Files);
        if ((earlier is null ? 0 : 1) + (uploads.Count > 0 ? 1 : 0) + (string.IsNullOrEmpty(Scenario) ? 0 : 1) > 1)
            throw new InputException("scenario", "give only one of a bundled name, files, and a run to replay");

        var files = earlier ?? uploads switch
        {
            [] => ScenarioSource.Bundled(string.IsNullOrEmpty(Scenario) ? ScenarioSource.Default : Scenario, options),
            [(var name, [(byte)'P', (byte)'K', ..] zip)] => ScenarioFiles.FromZip(zip, name),
            _ => ScenarioFiles.From(uploads),
        };
        options.ApplyTo(files);
        return files;
    }

    private static List<(string Name, byte[] Bytes)> Read(IReadOnlyList<IFormFile>? uploads) => [.. (uploads ?? []).Select(upload =>
    {
        var bytes = new byte[upload.Length];
        using var stream = upload.OpenReadStream();
        stream.ReadExactly(bytes);
        return (upload.FileName.Split('/', '\\')[^1], bytes);
    })];
}
