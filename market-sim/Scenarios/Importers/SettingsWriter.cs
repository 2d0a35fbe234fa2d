using System.Globalization;
using MarketSim.Scenarios.Readers;
using YamlDotNet.Serialization;

namespace MarketSim.Scenarios.Importers;

/// <summary>Writes an imported scenario's scenario.yaml, with the importer's notes as its opening comment.</summary>
internal static class SettingsWriter
{
    /// <param name="length">Such as <c>("days", 2)</c>.</param>
    public static void Write(ScenarioFiles files, string name, DateOnly start, (string Unit, int Count) length, string timeZone, Dictionary<string, object>? rules = null)
    {
        var settings = new Dictionary<string, object>
        {
            ["format"] = SettingsReader.Format,
            ["name"] = name,
            ["start"] = start.ToString("O", CultureInfo.InvariantCulture),
            [length.Unit] = length.Count,
            ["time_zone"] = timeZone,
        };
        if (rules is not null)
            settings["rules"] = rules;
        var comments = string.Concat(files.Notes.Select(note => $"# {note.ToString().ReplaceLineEndings(" ")}\n"));
        files.Add(ScenarioFiles.Settings, comments + new SerializerBuilder().WithNewLine("\n").Build().Serialize(settings));
    }
}
