using System.IO.Compression;
using System.Text;

namespace MarketSim.Scenarios;

/// <summary>A scenario folder in memory. Importers make one too, so every source is checked, stored and replayed alike.</summary>
public sealed class ScenarioFiles
{
    public const string Settings = "scenario.yaml";

    private readonly SortedDictionary<string, byte[]> files = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, string> labels = new(StringComparer.OrdinalIgnoreCase);

    public IEnumerable<string> Names => files.Keys;

    /// <summary>What an importer assumed or left out.</summary>
    public IList<InputProblem> Notes { get; } = [];

    /// <summary>The files that lay beside the inputs, and were not taken.</summary>
    internal List<string> Others { get; } = [];

    public byte[]? this[string name] => files.GetValueOrDefault(name);

    /// <summary>Takes the YAML and CSV files of a folder.</summary>
    /// <exception cref="InputException">One is too large.</exception>
    public static ScenarioFiles FromFolder(string folder)
    {
        var files = new ScenarioFiles();
        foreach (var path in Directory.EnumerateFiles(folder).Order(StringComparer.Ordinal))
        {
            if (IsInput(Path.GetFileName(path)))
                files.AddOnce(Path.GetFileName(path), Limits.ReadFile(path));
            else
                files.Others.Add(Path.GetFileName(path));
        }
        return files;
    }

    /// <summary>Takes loose files.</summary>
    /// <exception cref="InputException">One is not a YAML or CSV file with a plain name.</exception>
    public static ScenarioFiles From(IEnumerable<(string Name, byte[] Bytes)> loose)
    {
        var files = new ScenarioFiles();
        foreach (var (name, bytes) in loose)
            files.AddOnce(IsInput(name) ? name : throw new InputException(name, "is not a .csv or .yaml file"), bytes);
        return files;
    }

    /// <summary>Takes the YAML and CSV files of a zip by their names alone, so no path inside it is ever used; or the sheets of a workbook.</summary>
    /// <exception cref="InputException">It is not a zip, or expands too far.</exception>
    public static ScenarioFiles FromZip(byte[] zip, string label) => Input.Archive.Read(zip, label);

    /// <summary>A table as it is, or each table of a zip or a workbook.</summary>
    /// <exception cref="InputException">It is packed, and unreadable or empty.</exception>
    internal static IEnumerable<(string Label, byte[] Bytes)> Unpack(string label, byte[] bytes) => bytes is not [(byte)'P', (byte)'K', < 9, ..] ? [(label, bytes)]
        : FromZip(bytes, label).files.Where(file => file.Key != Settings).Select(file => ($"{label}, {file.Key}", file.Value)).ToList() is [_, ..] tables ? tables
        : throw new InputException(label, "holds no table");

    public void Add(string name, byte[] bytes) => files[name] = bytes;

    public void Add(string name, string text) => Add(name, Encoding.UTF8.GetBytes(text));

    public void Remove(string name) => files.Remove(name);

    /// <summary>Adds the next of a numbered series of changes, such as <c>bid_changes_2.csv</c>.</summary>
    /// <param name="label">What errors in it are to be blamed on.</param>
    public void Append(string series, string extension, byte[] bytes, string label)
    {
        var name = FormattableString.Invariant($"{series}_{Series(series, extension).Count() + 1}.{extension}");
        (files[name], labels[name]) = (bytes, label);
    }

    public IEnumerable<string> Series(string series, string extension) =>
        Enumerable.Range(1, files.Count).Select(number => FormattableString.Invariant($"{series}_{number}.{extension}")).TakeWhile(files.ContainsKey);

    public string LabelOf(string name) => labels.GetValueOrDefault(name, name);

    public void WriteTo(string folder)
    {
        Directory.CreateDirectory(folder);
        foreach (var (name, bytes) in files)
            File.WriteAllBytes(Path.Combine(folder, name), bytes);
    }

    public byte[] ToZip()
    {
        var zip = new MemoryStream();
        using (var archive = new ZipArchive(zip, ZipArchiveMode.Create))
        {
            foreach (var (name, bytes) in files)
            {
                using var stream = archive.CreateEntry(name, CompressionLevel.Fastest).Open();
                stream.Write(bytes);
            }
        }
        return zip.ToArray();
    }

    /// <summary>Hidden files, a spreadsheet's lock files, and names that some file system would misread are not inputs.</summary>
    internal static bool IsInput(string name) =>
        Path.GetExtension(name).ToUpperInvariant() is ".CSV" or ".YAML" or ".YML" && name[0] is not ('.' or '~') && name.Length <= 200
        && !name.Any(c => char.IsControl(c) || c is '/' or '\\' or ':' or '<' or '>' or '"' or '|' or '?' or '*');

    /// <param name="label">What errors in it are to be blamed on, if not its name.</param>
    internal void AddOnce(string name, byte[] bytes, string? label = null)
    {
        if (label is not null)
            labels[name] = label;
        if (!files.TryAdd(name.Equals("scenario.yml", StringComparison.OrdinalIgnoreCase) ? Settings : name, bytes))
            throw new InputException(label ?? name, "the scenario has two files of this name");
    }
}
