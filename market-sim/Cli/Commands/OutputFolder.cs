using System.CommandLine;
using MarketSim.Reports;
using MarketSim.Scenarios;

namespace MarketSim.Cli.Commands;

/// <summary>The options that say where a command writes. Nothing is overwritten unasked.</summary>
internal sealed class OutputFolder
{
    private readonly Option<string> path = new("--out") { Description = "The folder to write. By default, a new one under runs/.", HelpName = "dir" };
    private readonly Option<bool> overwrite = new("--overwrite", "--force") { Description = "Replace an earlier run in that folder." };

    public OutputFolder(Command command)
    {
        command.Add(path);
        command.Add(overwrite);
    }

    private static bool IsFree(string folder) => !File.Exists(folder) && !(Directory.Exists(folder) && Directory.EnumerateFileSystemEntries(folder).Any());

    /// <exception cref="InputException">It holds something, or cannot be a folder.</exception>
    public static string RequireFree(string folder) => IsFree(RequireFolder(folder)) ? folder : throw new InputException(folder, "is not empty; name a new folder with --out");

    /// <summary>Makes an empty run folder. Replacing a run removes only the files that a run writes.</summary>
    /// <exception cref="InputException">The folder is in use.</exception>
    /// <param name="keep">A run that the command reads, and so must not replace.</param>
    public string Prepare(ParseResult parsed, Scenario scenario, string? keep = null)
    {
        var folder = RequireFolder(parsed.GetValue(path) ?? Unused(scenario));
        if (keep is not null && Path.GetRelativePath(keep, folder) == ".")
            throw new InputException(folder, "is the run that is being read; name another folder with --out");
        if (!IsFree(folder))
        {
            if (!RunFolder.HoldsRun(folder))
                throw new InputException(folder, "is not empty, and holds no run; name a new folder with --out");
            if (!parsed.GetValue(overwrite))
                throw new InputException(folder, "already holds a run; name another folder with --out, or replace it with --overwrite");
            using (Hosting.EmbeddedRun.Claim(folder))
                RunFolder.Clear(folder);
        }
        Directory.CreateDirectory(folder);
        return folder;
    }

    private static string RequireFolder(string folder)
    {
        for (var part = folder; part is { Length: > 0 }; part = Path.GetDirectoryName(part))
        {
            if (File.Exists(part))
                throw new InputException(part, "is a file; name a new folder with --out");
        }

        return folder.Length > 0 ? folder : throw new InputException("--out", "is empty; name a new folder");
    }

    private static string Unused(Scenario scenario)
    {
        var name = FormattableString.Invariant($"{string.Concat(scenario.Name.Take(60).Select(c => char.IsAsciiLetterOrDigit(c) ? c : '-')).Trim('-')}-{scenario.Calendar.Days[0].Date:yyyy-MM-dd}");
        return Enumerable.Range(1, int.MaxValue - 1).Select(n => Path.Combine("runs", n == 1 ? name : FormattableString.Invariant($"{name}-{n}"))).First(IsFree);
    }
}
