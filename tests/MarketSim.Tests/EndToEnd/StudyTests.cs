using System.Globalization;

namespace MarketSim.Tests.EndToEnd;

/// <summary>Each study page's commands give the figures in its table.</summary>
public class StudyTests
{
    [Theory]
    [InlineData("designs")]
    [InlineData("mitigation")]
    [InlineData("pricing")]
    public async Task Study_gives_the_figures_on_its_page(string study)
    {
        using var scratch = new Scratch();
        var page = File.ReadAllLines(Path.Combine(Places.Root, "docs", "studies", $"{study}.md"));
        foreach (var command in page.Where(line => line.StartsWith("market-sim ", StringComparison.Ordinal)))
            await Command.Succeed([.. command.Split(' ').Skip(1).Select(word => word is "base" or "study" ? scratch[word] : word.Contains('/') ? Path.Combine(Places.Root, word) : word)]);

        var rows = page.SkipWhile(line => !line.StartsWith("| Measure", StringComparison.Ordinal)).TakeWhile(line => line.Length > 0).Select(line => line.Split('|', StringSplitOptions.TrimEntries)[1..^1]).ToList();
        var found = Tables.Read(scratch["study"], "comparison");
        Assert.NotEmpty(rows[2..]);
        Assert.All(rows[2..], row => Assert.Equal(
            row[1..].Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)),
            rows[0][1..].Select(run => found.Single(each => each["measure"] == row[0] && each["run"] == run).Number("value"))));
    }
}
