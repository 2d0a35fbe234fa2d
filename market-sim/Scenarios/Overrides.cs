using System.Text;
using MarketSim.Scenarios.Input;
using YamlDotNet.Serialization;
using Settings = System.Collections.Generic.OrderedDictionary<string, object?>;

namespace MarketSim.Scenarios;

/// <summary>The numbered files in which a scenario keeps what the command line changed. They outrank its own settings and bids.</summary>
internal static class Overrides
{
    /// <summary>Names each one, since an edit to what it overrides would otherwise seem to do nothing.</summary>
    public static void Mention(ScenarioFiles files)
    {
        foreach (var (series, extension, effect) in new[]
        {
            ("overrides", "yaml", $"overrides {ScenarioFiles.Settings}"), ("bid_changes", "csv", "replaces bids of bids.csv"),
            ("bid_recipes", "csv", "changes bids of bids.csv"), ("more_events", "csv", "adds to events.csv"),
        })
        {
            foreach (var name in files.Series(series, extension))
                files.Notes.Add(new(name, null, $"{effect}; delete it to undo that"));
        }
    }

    /// <summary>Writes the overridden settings into scenario.yaml, which keeps its opening comment. They must have been read without error.</summary>
    public static ScenarioFiles Fold(ScenarioFiles files)
    {
        if (files.Series("overrides", "yaml").ToList() is not [_, ..] names)
            return files;
        var (settings, rules, texts) = (new Settings(), new Settings(), names.Prepend(ScenarioFiles.Settings).Select(name => Text.Decode(files[name]!, name, new()).Replace('\u00a0', ' ')).ToList());
        foreach (var (key, value) in texts.SelectMany(FirstDocument).Select(pair => (Spelling.Term(pair.Key), pair.Value)))
        {
            settings.Remove(key switch { "days" => "hours", "hours" => "days", _ => "" });
            if (key != "rules")
                settings[key] = value;
            foreach (var (rule, setting) in key == "rules" && value is IDictionary<object, object?> own ? own : new Dictionary<object, object?>())
                rules[Spelling.Term((string)rule)] = setting;
        }

        if (rules.Count > 0)
            settings["rules"] = rules;
        var comment = string.Concat(texts[0].ReplaceLineEndings("\n").Split('\n').TakeWhile(line => line.StartsWith('#')).Select(line => line + "\n"));
        files.Add(ScenarioFiles.Settings, Encoding.UTF8.GetBytes(comment + new SerializerBuilder().WithNewLine("\n").Build().Serialize(settings)));
        names.ForEach(files.Remove);
        return files;
    }

    private static Dictionary<string, object?> FirstDocument(string yaml)
    {
        var parser = new YamlDotNet.Core.Parser(new StringReader(yaml));
        YamlDotNet.Core.ParserExtensions.Consume<YamlDotNet.Core.Events.StreamStart>(parser);
        return new DeserializerBuilder().Build().Deserialize<Dictionary<string, object?>?>(parser) ?? [];
    }
}
