namespace MarketSim.Tests.EndToEnd;

/// <summary>Each example's expected.csv, checked against the tables that the program writes.</summary>
public class ExampleTests
{
    public static TheoryData<string, string> Runs()
    {
        var runs = new TheoryData<string, string>();
        foreach (var folder in Directory.GetDirectories(Places.Examples))
        {
            foreach (var options in Tables.Read(folder, "expected").Select(row => row["options"]).Distinct())
                runs.Add(Path.GetFileName(folder), options);
        }
        return runs;
    }

    [Theory]
    [MemberData(nameof(Runs))]
    public async Task Example_gives_its_known_answers(string example, string options)
    {
        using var scratch = new Scratch();
        var folder = Path.Combine(Places.Examples, example);
        await Command.Succeed(["run", folder, .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries), "--out", scratch["run"]]);
        await Command.Succeed("audit", scratch["run"]);

        Assert.All(Tables.Read(folder, "expected").Where(row => row["options"] == options), expected =>
        {
            var found = Tables.Read(scratch["run"], expected["table"]).Where(expected["where"]).ConvertAll(row => row.Number(expected["column"]));
            if (expected["check"] == "sum" || found.Count == 0)
                Assert.Equal(expected.Number("value"), found.Sum(), 0.0101 * Math.Max(1, found.Count));
            else
                Assert.All(found, value => Assert.Equal(expected.Number("value"), value, 0.0101));
        });
    }
}
