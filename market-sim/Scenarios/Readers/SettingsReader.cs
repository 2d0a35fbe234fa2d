using MarketSim.Scenarios.Input;
using NodaTime;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;
using YamlDotNet.RepresentationModel;

namespace MarketSim.Scenarios.Readers;

/// <summary>Reads scenario.yaml, and then each file of overrides on top of it.</summary>
internal sealed class SettingsReader
{
    public const string CommandLine = "command line";
    public const int Format = 1;

    private const int MostNesting = 8;

    private static readonly string[] Keys = ["format", "name", "description", "start", "days", "hours", "time_zone", "through", "rules"];

    private readonly Problems problems;
    private readonly Dictionary<string, (string File, int? Line)> ruleSources = [];
    private readonly string file = ScenarioFiles.Settings;
    private DateOnly? start;
    private bool startIsGiven;
    private (int? Days, int? Hours) length = (1, null);
    private DateTimeZone zone = DateTimeZoneProviders.Tzdb["America/Los_Angeles"];

    public SettingsReader(ScenarioFiles files, Problems problems)
    {
        this.problems = problems;
        var errorsBefore = problems.ErrorCount;
        if (files[ScenarioFiles.Settings] is null)
            problems.Error(file, null, $"is missing; it names the scenario and gives its first day");
        foreach (var name in files.Series("overrides", "yaml").Prepend(ScenarioFiles.Settings).Where(name => files[name] is not null))
        {
            file = files.LabelOf(name);
            Read(files[name]!);
        }
        if (!startIsGiven && problems.ErrorCount == errorsBefore)
            problems.Error(files.LabelOf(ScenarioFiles.Settings), null, $"start is missing; give the first trading day, such as 2020-07-06");
        Calendar = Times.Calendar(zone, start ?? new(2020, 1, 1), length.Days, length.Hours);
    }

    public string Name { get; private set; } = "scenario";

    public Rules Rules { get; private set; } = new();

    public LastMarket Through { get; private set; } = LastMarket.Rtd;

    /// <summary>Without a usable start it is a stand-in, which lets the tables be checked all the same.</summary>
    public TradingCalendar Calendar { get; }

    public bool HasStart => start is not null;

    /// <summary>Reports an error where a rule was set.</summary>
    public void RuleError(string rule, FormattableString cause) => problems.Error(ruleSources[rule].File, ruleSources[rule].Line, cause);

    private void Read(byte[] bytes)
    {
        if (Parse(bytes) is not { } root)
            return;
        if (root is not YamlMappingNode settings)
        {
            Error(root, $"expected settings such as 'start: 2020-07-06'");
            return;
        }
        var keys = settings.Children.Keys.Select(key => Spelling.Term(TextOf(key))).ToList();
        if (keys.Contains("days") && keys.Contains("hours"))
            Error(root, $"give days or hours, not both");
        foreach (var (key, value) in settings)
            Read(key, Spelling.Term(TextOf(key)), value);
    }

    private void Read(YamlNode key, string name, YamlNode value)
    {
        var text = TextOf(value);
        var whole = Values.Number(text) is { } number && number % 1 == 0 && number is >= 1 and <= 1e6 ? (int?)number : null;
        switch (name)
        {
            case "format" when whole != Format:
                Error(key, $"format is '{text}', but this version of market-sim reads format {Format}{(whole > Format ? "; upgrade to open it" : "")}");
                break;
            case "format" or "description":
                break;
            case "name":
                Name = text.Length > 0 ? text : Name;
                break;
            case "start":
                startIsGiven = true;
                if ((start = Times.Date(text)) is null)
                    Error(key, $"start is '{text}', which is not a date such as 2020-07-06");
                else if (Times.Date(text, dayFirst: true) is { } other && other != start)
                    problems.Warn(file, LineOf(key.Start), $"start is read month first, as {start:yyyy-MM-dd}; if it means {other:yyyy-MM-dd}, write that");
                break;
            case "days" or "hours":
                var most = Limits.Days * (name == "days" ? 1 : 24);
                if (whole <= most)
                    length = name == "days" ? (whole, null) : (null, whole);
                else
                    Error(key, $"{name} is '{text}', but must be a whole number from 1 to {most}");
                break;
            case "time_zone":
                if (DateTimeZoneProviders.Tzdb.Ids.FirstOrDefault(id => id.Equals(text, StringComparison.OrdinalIgnoreCase)) is { } found)
                    zone = DateTimeZoneProviders.Tzdb[found];
                else
                    Error(key, $"time_zone '{text}' is not an IANA zone such as America/Los_Angeles{Spelling.Hint(text, DateTimeZoneProviders.Tzdb.Ids.Where(id => id.Contains('/', StringComparison.Ordinal)))}");
                break;
            case "through":
                if (Values.Choice<LastMarket>(text) is { } last)
                    Through = last;
                else
                    Error(key, $"through is '{text}'; use ifm, ruc or rtd");
                break;
            case "rules" when value is YamlMappingNode rules:
                foreach (var (rule, setting) in rules)
                    SetRule(rule, TextOf(setting));
                break;
            case "rules":
                if (text.Length > 0)
                    Error(key, $"rules must be names with values, such as 'mip_gap: 0.001'");
                break;
            default:
                Error(key, $"there is no setting '{TextOf(key)}'{(RuleBook.All.ContainsKey(name) ? "; it is a rule, so indent it under rules"
                    : Spelling.Nearest(name, RuleBook.All.Keys) is { } meant ? $"; did you mean the rule {meant}?" : Spelling.Hint(name, Keys))}");
                break;
        }
    }

    private void SetRule(YamlNode rule, string text)
    {
        var (changed, fault) = RuleBook.Set(Rules, TextOf(rule), text);
        Rules = changed ?? Rules;
        ruleSources[Spelling.Term(TextOf(rule))] = (file, LineOf(rule.Start));
        if (fault is not null)
            Error(rule, $"{fault}");
    }

    private YamlNode? Parse(byte[] bytes)
    {
        if (bytes.Length > Limits.SettingsBytes)
        {
            problems.Error(file, null, $"is larger than the limit of {Limits.SettingsBytes >> 20} MB");
            return null;
        }
        var text = Text.Decode(bytes, file, problems).Replace('\u00a0', ' ');
        var parser = new Parser(new StringReader(text));
        try
        {
            // Deep nesting and aliases can exhaust the stack or memory, and a scenario needs neither.
            for (var depth = 0; parser.MoveNext();)
            {
                if ((depth += parser.Current!.NestingIncrease) > MostNesting || parser.Current is AnchorAlias)
                    throw new YamlException(parser.Current.Start, parser.Current.End, "aliases and deep nesting are not read");
            }
            var stream = new YamlStream();
            stream.Load(new StringReader(text));
            foreach (var later in stream.Documents.Skip(1).Where(document => TextOf(document.RootNode).Length > 0))
                Error(later.RootNode, $"this is a second YAML document; remove the --- above it");
            return stream.Documents.FirstOrDefault()?.RootNode;
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException)
        {
            // The parser blames a tab on the start of the mapping that holds it.
            var tabbed = error.Message.Contains("tab", StringComparison.Ordinal) ? Array.FindIndex(text.Split('\n'), line => line.TrimStart(' ').StartsWith('\t')) + 1 : 0;
            problems.Error(file, tabbed > 0 ? tabbed : LineOf((error as YamlException)?.Start ?? parser.Current?.Start ?? Mark.Empty), $"is not valid YAML: {error.Message}");
            return null;
        }
    }

    private static string TextOf(YamlNode node) => node switch
    {
        YamlScalarNode scalar => scalar.Value?.Trim() ?? "",
        YamlSequenceNode items => string.Join(", ", items.Select(TextOf)),
        _ => string.Join(", ", ((YamlMappingNode)node).Select(pair => $"{TextOf(pair.Key)}:{TextOf(pair.Value)}")),
    };

    /// <summary>Settings from the command line or a workbook were never YAML to the user, so their lines mean nothing.</summary>
    private int? LineOf(Mark mark) => file == CommandLine || Workbook.IsSheet(file) ? null : (int)mark.Line;

    private void Error(YamlNode node, FormattableString cause) => problems.Error(file, LineOf(node.Start), cause);
}
