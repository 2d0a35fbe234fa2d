using MarketSim.Scenarios;

namespace MarketSim.Tests.Support;

/// <summary>A small scenario written in a test. A table's rows are separated by line breaks or by <c> / </c>.</summary>
internal sealed class Sketch(int hours = 1, string rules = "", string start = "2020-07-06")
{
    private readonly Dictionary<string, string> tables = new() { ["buses"] = "bus / A" };

    public string this[string table]
    {
        get => tables[table];
        set => tables[table] = value;
    }

    /// <summary>Adds rows to a table.</summary>
    public Sketch With(string table, string rows)
    {
        tables[table] += $" / {rows}";
        return this;
    }

    public ScenarioFiles Files(string moreRules = "", LastMarket through = LastMarket.Rtd)
    {
        var files = new ScenarioFiles();
        files.Add("scenario.yaml", $"format: 1\nname: sketch\nstart: {start}\nhours: {hours}\nthrough: {through.Name()}\nrules: {{mip_gap: 0}}\n");
        foreach (var set in new[] { rules, moreRules }.Where(set => set.Length > 0))
            files.Append("overrides", "yaml", System.Text.Encoding.UTF8.GetBytes($"rules: {{{set}}}"), "rules");
        foreach (var (name, text) in tables)
            files.Add($"{name}.csv", text.Replace(" / ", "\n", StringComparison.Ordinal));
        return files;
    }

    public Outcome Run(string moreRules = "") => new(ScenarioReader.Read(Files(moreRules)));

    /// <summary>Only the mitigation run and the IFM.</summary>
    public Outcome Auction(string moreRules = "") => new(ScenarioReader.Read(Files(moreRules, LastMarket.Ifm)));

    public string[] Errors() => [.. Assert.Throws<InputException>(() => ScenarioReader.Read(Files())).Errors.Select(error => error.ToString())];

    public string WriteTo(string folder)
    {
        Files().WriteTo(folder);
        return folder;
    }
}
