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
        using var timed = Profile.Of(Work.Reading);
        // A folder with a bundled scenario's name wins, if it is a scenario.
        var isFolder = Directory.Exists(source);
        var files = isFolder && RtsGmlcImporter.Recognises(source) ? RtsGmlcImporter.Import(source, options)
            : isFolder && ScenarioFiles.FromFolder(source) is var folder && (folder[ScenarioFiles.Settings] ?? folder["resources.csv"]) is not null ? folder
            : isFolder && Directory.GetFiles(source, "*.m") is [var only] ? FromFile(only, options)
            : File.Exists(source) && !IsBundled(source) ? FromFile(source, options)
            : IsBundled(source) ? Bundled(source, options)
            : throw new InputException(source, isFolder
                ? "is not a scenario folder (it has no scenario.yaml) or an RTS-GMLC folder (it has no gen.csv)"
                : $"there is no such folder, file or bundled scenario{Spelling.Hint(source, BundledNames)}");
        Overrides.Mention(files);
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
        {
            var packed = ScenarioFiles.FromZip(bytes, path);
            return packed.Names.ToList() is [var one] && OasisBids.Recognises(packed[one]!) ? OasisBids.AsScenario(one, packed[one]!) : packed;
        }
        if (OasisBids.Recognises(bytes))
            return OasisBids.AsScenario(Path.GetFileName(path), bytes);
        var (name, text) = (Path.GetFileName(path), Text.Decode(bytes, path, new()));
        return text.AsSpan().TrimStart() is ['{', ..] ? PglibUcImporter.Import(name, text, options)
            : MatpowerFile.Recognises(text) ? MatpowerImporter.Import(name, text, options, GeneratorTable(path))
            : throw new InputException(path, "is not a zipped scenario, a workbook, a pglib-uc instance, a MATPOWER case or OASIS public bids; an OASIS load forecast goes with --load-shape, and OASIS prices with compare");
    }

    /// <summary>The table of fuels and coordinates that lies beside a case, as in the California Test System.</summary>
    private static (string Name, byte[] Bytes)? GeneratorTable(string path) =>
        Directory.GetFiles(Path.GetDirectoryName(Path.GetFullPath(path))!, "*_gens.csv") is [var table] ? (Path.GetFileName(table), Limits.ReadFile(table)) : null;
}
