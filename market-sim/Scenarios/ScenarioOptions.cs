using System.Globalization;
using System.Text;
using YamlDotNet.Serialization;

namespace MarketSim.Scenarios;

/// <summary>What the command line changes about a scenario.</summary>
public sealed record ScenarioOptions
{
    public DateOnly? Date { get; init; }

    public int? Days { get; init; }

    public LastMarket? Through { get; init; }

    /// <summary>Rule names and their values, as text.</summary>
    public IReadOnlyList<(string Name, string Value)> Rules { get; init; } = [];

    /// <summary>Bid tables that replace the bids they name, in order.</summary>
    public IReadOnlyList<(string Label, byte[] Bytes)> Bids { get; init; } = [];

    /// <summary>An OASIS load forecast, whose hourly shape the scenario's loads take.</summary>
    public (string Label, byte[] Bytes)? LoadShape { get; init; }

    /// <summary>Whether a MATPOWER case is the one hour that it describes, rather than the network of a whole day.</summary>
    public bool AsPublished { get; init; }

    /// <summary>Event tables that add to the scenario's own.</summary>
    public IReadOnlyList<(string Label, byte[] Bytes)> Events { get; init; } = [];

    /// <summary>The rule <c>seed</c>, which a scenario that is made for its days needs before its rules are read.</summary>
    internal int Seed => Rules.Where(rule => Input.Spelling.Term(rule.Name) == "seed").Select(rule => RuleBook.Set(new(), rule.Name, rule.Value).Rules).LastOrDefault()?.Seed ?? new Rules().Seed;

    /// <exception cref="InputException">It is not a date.</exception>
    internal static DateOnly ParseDate(string text) => Input.Times.Date(text) ?? throw new InputException("--date", $"'{text}' is not a date such as 2020-07-06");

    /// <exception cref="InputException">A setting is not of the form rule=value.</exception>
    internal static IEnumerable<(string Name, string Value)> ParseRules(IEnumerable<string>? settings) => (settings ?? []).Select(setting =>
        setting.Split('=', 2) is [{ Length: > 0 } name, var value] ? (name.Trim(), value) : throw new InputException("--set", $"'{setting}' is not of the form rule=value"));

    /// <summary>Adds the changes as files of their own, so that a run's copy of its inputs repeats the run.</summary>
    public void ApplyTo(ScenarioFiles files)
    {
        var changes = new Dictionary<string, object>();
        if (Date is { } date)
            changes["start"] = date.ToString("O", CultureInfo.InvariantCulture);
        if (Days is { } days)
            changes["days"] = days;
        if (Through is { } through)
            changes["through"] = through.Name();
        if (Rules.Count > 0)
            changes["rules"] = Rules.GroupBy(rule => rule.Name).ToDictionary(rule => rule.Key, rule => rule.Last().Value);
        if (changes.Count > 0)
            files.Append("overrides", "yaml", Encoding.UTF8.GetBytes(new SerializerBuilder().WithNewLine("\n").Build().Serialize(changes)), Readers.SettingsReader.CommandLine);
        if (LoadShape is { } shape)
            Importers.OasisLoad.Reshape(files, ScenarioFiles.Unpack(shape.Label, shape.Bytes));
        foreach (var (label, bytes) in Bids.SelectMany(set => ScenarioFiles.Unpack(set.Label, set.Bytes)))
        {
            var table = Importers.OasisBids.Recognises(bytes) ? Importers.OasisBids.AsBidSet(files, label, bytes) : bytes;
            files.Append(Readers.RecipeReader.Recognises(table) ? "bid_recipes" : "bid_changes", "csv", table, label);
        }
        foreach (var (label, bytes) in Events)
            files.Append("more_events", "csv", bytes, label);
    }
}
