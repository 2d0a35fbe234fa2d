using MarketSim.Scenarios.Input;
using MarketSim.Tests.Properties;

namespace MarketSim.Tests.Scenarios;

public class RecordTests
{
    [Fact]
    public void Records_keep_their_lines_whatever_ends_them() =>
        Assert.Equal(["1: a|b", "3: c||d", "5: e", "6: |f"], Read("a, b\r\n , \r\nc,,d\r\re\n,f"));

    /// <summary>One quote anywhere sends the whole text to CsvHelper, which is the reference here.</summary>
    [Fact]
    public void Text_with_no_quotes_is_split_as_a_full_parser_splits_it() => Seeds.All(300, seed =>
    {
        var text = string.Concat(new Random(seed).GetItems(["a", "1.5", " ", ",", ",", "\n", "\r\n", "\r", "\t", "é"], 30));
        Assert.Equal(Read($"\"first\"\n{text}"), Read($"first\n{text}"));
    });

    private static List<string> Read(string text)
    {
        var records = new Records(text, ',', 100);
        return records.All.ConvertAll(record => $"{record.Line}: {string.Join('|', records.Cells(record))}");
    }
}
