using System.CommandLine;
using MarketSim.Scenarios;

namespace MarketSim.Cli.Commands;

/// <summary>The argument and options with which a command names a scenario and changes it.</summary>
internal sealed class ScenarioArguments
{
    private readonly Argument<string> source;
    private readonly Option<string> date = new("--date") { Description = "The first trading day, such as 2020-07-06." };
    private readonly Option<int?> days = new("--days") { Description = "How many trading days." };
    private readonly Option<string[]> bids = new("--bids") { Description = "A table of bids that replace those it names, a recipe, or a bundled bid set. May be repeated.", HelpName = "file" };
    private readonly Option<string> loadShape = new("--load-shape") { Description = "An OASIS load forecast, whose hourly shape the loads take.", HelpName = "file" };
    private readonly Option<string[]> rules = new("--set") { Description = "Sets a market rule, such as mip_gap=0.001. May be repeated.", HelpName = "rule=value" };

    /// <param name="optional">Whether the bundled scenario stands in for a missing argument.</param>
    public ScenarioArguments(Command command, string name = "scenario", bool optional = false)
    {
        source = new(name) { Description = $"A scenario folder, zip or workbook, an RTS-GMLC folder, a pglib-uc, MATPOWER or OASIS bid file, or a bundled name ({string.Join(", ", ScenarioSource.BundledNames)})." };
        if (optional)
            source.DefaultValueFactory = _ => ScenarioSource.Default;
        command.Add(source);
        foreach (var option in (Option[])[date, days, bids, loadShape, rules])
            command.Add(option);
    }

    /// <inheritdoc cref="ScenarioOptions.AsPublished"/>
    public bool AsPublished { get; init; }

    /// <param name="moreRules">Rules that other options of the command set. A null value is not set.</param>
    /// <exception cref="InputException">The scenario or an option is wrong.</exception>
    public LoadedScenario Load(ParseResult parsed, Terminal terminal, LastMarket? through = null, params (string Name, string? Value)[] moreRules)
    {
        var loaded = ScenarioReader.Read(parsed.GetRequiredValue(source), new()
        {
            Date = parsed.GetValue(date) is { } text ? ScenarioOptions.ParseDate(text) : null,
            Days = parsed.GetValue(days),
            Through = through,
            AsPublished = AsPublished,
            LoadShape = parsed.GetValue(loadShape) is { } shape ? (shape, Limits.ReadFile(shape)) : null,
            Rules = [.. ScenarioOptions.ParseRules(parsed.GetValue(rules)), .. moreRules.Where(rule => rule.Value is not null).Select(rule => (rule.Name, rule.Value!))],
            Bids = [.. (parsed.GetValue(bids) ?? []).Select(Variant.BidSet)],
        });
        terminal.Warn(loaded.Warnings);
        return loaded;
    }
}
