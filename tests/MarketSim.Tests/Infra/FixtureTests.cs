using System.IO.Compression;

namespace MarketSim.Tests.Infra;

/// <summary>Each released format has a run folder in Fixtures, store and all. Those files never change.</summary>
public class FixtureTests
{
    public static TheoryData<string> Formats() => [.. Directory.GetFiles(Folder).Select(path => Path.GetFileName(path))];

    private static string Folder => Path.Combine(Places.Root, "tests", "MarketSim.Tests", "Fixtures");

    [Theory]
    [MemberData(nameof(Formats))]
    public async Task Stored_run_still_opens_whole(string format)
    {
        using var scratch = new Scratch();
        await ZipFile.ExtractToDirectoryAsync(Path.Combine(Folder, format), scratch["old"]);
        foreach (var command in (string[])["audit", "trace", "explain", "statement", "report"])
            await Command.Succeed(command, scratch["old"]);
        await Command.Succeed("check", scratch["old/inputs"]);
        Assert.Contains("No amount changed", (await Command.Succeed("settle", scratch["old"], "--out", scratch["settled"])).Out);
    }
}
