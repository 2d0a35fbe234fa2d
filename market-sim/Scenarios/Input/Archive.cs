using System.IO.Compression;

namespace MarketSim.Scenarios.Input;

/// <summary>A zip of tables. Its files are taken by their names alone, so no path inside it is ever used.</summary>
internal static class Archive
{
    /// <exception cref="InputException">It is not a zip, or expands too far.</exception>
    public static ScenarioFiles Read(byte[] zip, string label)
    {
        try
        {
            using var archive = new ZipArchive(new MemoryStream(zip));
            return !Workbook.Recognises(archive) ? Tables(archive, label)
                : archive.Entries.Sum(entry => (double)entry.Length) <= Limits.ExpandedZipBytes ? Workbook.Read(zip, archive, label)
                : throw new InputException(label, $"expands to more than {Limits.ExpandedZipBytes >> 20} MB");
        }
        catch (Exception error) when (error is InvalidDataException or EndOfStreamException or NotSupportedException)
        {
            throw new InputException(label, $"is not a readable zip file: {error.Message}");
        }
    }

    private static ScenarioFiles Tables(ZipArchive archive, string label)
    {
        var entries = archive.Entries.Select(entry => (Entry: entry, Path: entry.FullName.Split('/', '\\'))).ToList();
        if (entries.Exists(each => IsNamed(each.Path, "gen.csv")) && !entries.Exists(each => IsNamed(each.Path, "resources.csv")))
            throw new InputException(label, "holds an RTS-GMLC folder; unzip it, and name the folder");

        // As in a folder, what lies in a subfolder of the scenario is no part of it.
        var depth = entries.Where(each => IsNamed(each.Path, "resources.csv")).Min(each => (int?)each.Path.Length) ?? int.MaxValue;
        var (files, room) = (new ScenarioFiles(), Limits.ExpandedZipBytes);
        foreach (var (entry, path) in entries)
        {
            if (!ScenarioFiles.IsInput(path[^1]))
            {
                files.Others.Add(path[^1]);
                continue;
            }

            if (path.Length > depth)
            {
                files.Notes.Add(new(label, null, $"left out: {entry.FullName}, which is in a subfolder"));
                continue;
            }

            if (entry.Length > Math.Min(room, Limits.FileBytes) || files.Names.Count() == Limits.Files)
                throw new InputException(label, $"holds more than {Limits.Files} files, {Limits.FileBytes >> 20} MB in one file, or {Limits.ExpandedZipBytes >> 20} MB in all");
            var bytes = new byte[entry.Length];
            using (var stream = entry.Open())
                stream.ReadExactly(bytes);
            room -= bytes.Length;
            files.AddOnce(path[^1], bytes);
        }

        return files.Names.Any() || files.Others.Find(name => Path.HasExtension(name) && name[0] != '.') is not { } other ? files : throw new InputException(label,
            $"holds {other}, and no CSV table{Path.GetExtension(other).ToUpperInvariant() switch { ".XML" => "; OASIS sends CSV for resultformat=6, and XML for an error", ".XLSX" or ".M" or ".JSON" => "; unzip it", _ => "" }}");
    }

    private static bool IsNamed(string[] path, string name) => path[^1].Equals(name, StringComparison.OrdinalIgnoreCase);
}
