using MarketSim.Scenarios.Bundled;
using MarketSim.Scenarios.Importers;
using MarketSim.Scenarios.Input;

namespace MarketSim.Scenarios;

/// <summary>Tells the kinds of input apart by their content, and turns each into a scenario's files.</summary>
public static class ScenarioSource
{
    public const string Default = "california";

    public static IReadOnlyList<string> BundledNames { get; } = [Default, "stressed-day"];

    /// <exception cref="InputException">It is none of the kinds, or cannot be imported.</exception>
    public static ScenarioFiles Open(string source, ScenarioOptions options)
    {
        // A folder with a bundled scenario's name wins, if it is a scenario.
        var isFolder = Directory.Exists(source);
        var files = isFolder && RtsGmlcImporter.Recognises(source) ? RtsGmlcImporter.Import(source, options)
            : isFolder && ScenarioFiles.FromFolder(source) is var folder && (folder[ScenarioFiles.Settings] ?? folder["resources.csv"]) is not null ? folder
            : File.Exists(source) && !IsBundled(source) ? FromFile(source, options)
            : IsBundled(source) ? Bundled(source, options)
            : throw new InputException(source, isFolder
                ? "is not a scenario folder (it has no scenario.yaml) or an RTS-GMLC folder (it has no gen.csv)"
                : $"there is no such folder, file or bundled scenario{Spelling.Hint(source, BundledNames)}");
        options.ApplyTo(files);
        return files;
    }

    public static bool IsBundled(string name) => BundledNames.Contains(name, StringComparer.OrdinalIgnoreCase);

    /// <summary>A bundled scenario for the options' days. It never looks at the file system, so the name may come from anyone.</summary>
    /// <exception cref="InputException">There is none of that name.</exception>
    public static ScenarioFiles Bundled(string name, ScenarioOptions options) =>
        name.Equals(Default, StringComparison.OrdinalIgnoreCase) ? California.Build(options) : IsBundled(name) ? Samples.Files(name.ToLowerInvariant()) : throw new InputException(name, $"is not a bundled scenario{Spelling.Hint(name, BundledNames)}");

    private static ScenarioFiles FromFile(string path, ScenarioOptions options)
    {
        if (Path.GetFileName(path).Equals(ScenarioFiles.Settings, StringComparison.OrdinalIgnoreCase))
            return ScenarioFiles.FromFolder(Path.GetDirectoryName(Path.GetFullPath(path))!);
        var bytes = Limits.ReadFile(path);
        if (bytes is [(byte)'P', (byte)'K', ..])
            return ScenarioFiles.FromZip(bytes, path);
        var (name, text) = (Path.GetFileName(path), Text.Decode(bytes, path, new()));
        return text.AsSpan().TrimStart() is ['{', ..] ? PglibUcImporter.Import(name, text, options)
            : MatpowerFile.Recognises(text) ? MatpowerImporter.Import(name, text, options)
            : throw new InputException(path, "is not a zipped scenario, a pglib-uc instance or a MATPOWER case");
    }
}
