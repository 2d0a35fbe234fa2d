using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Reflection;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using MarketSim.Scenarios.Input;

namespace MarketSim.Scenarios;

internal static class ScenarioSchema
{
    private static readonly JsonSerializerOptions SchemaJson = new()
    {
        WriteIndented = true,
        NewLine = "\n",
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    /// <summary>A JSON Schema of scenario.yaml, for editors. The reader accepts more spellings than it does.</summary>
    public static string Json()
    {
        var rules = RuleBook.All.ToDictionary(rule => rule.Key, rule =>
        {
            var (type, range) = (Nullable.GetUnderlyingType(rule.Value.PropertyType) ?? rule.Value.PropertyType, rule.Value.GetCustomAttribute<RangeAttribute>());
            return new
            {
                description = rule.Value.GetCustomAttribute<DescriptionAttribute>()!.Description,
                type = type.IsEnum || type == typeof(string) ? null : type.IsArray ? (string[])["string", "number", "array"] : [type == typeof(bool) ? "boolean" : type == typeof(int) ? "integer" : "number"],
                @enum = type.IsEnum ? Enum.GetValues(type).Cast<Enum>().Select(RuleBook.Spell).Select(name => (object?)Values.Number(name) ?? name).SelectMany(WithYamlFlag) : null,
                minimum = range?.Minimum,
                maximum = range?.Maximum,
            };
        });
        var schema = new Dictionary<string, object>
        {
            ["$schema"] = "http://json-schema.org/draft-07/schema#",
            ["title"] = "market-sim scenario",
            ["required"] = (string[])["start"],
            ["additionalProperties"] = false,
            ["properties"] = new
            {
                format = new { @const = Readers.SettingsReader.Format },
                name = new { type = "string" },
                description = new { type = "string" },
                start = new { description = "The first trading day, such as 2020-07-06." },
                days = new { type = "integer", minimum = 1, maximum = Limits.Days },
                hours = new { type = "integer", minimum = 1, maximum = Limits.Days * 24 },
                time_zone = new { type = "string" },
                through = new { @enum = Values.Spellings<LastMarket>() },
                rules = new { additionalProperties = false, properties = rules },
            },
        };
        return JsonSerializer.Serialize(schema, SchemaJson) + "\n";
    }

    /// <summary>Older YAML readers take <c>off</c> for false.</summary>
    private static object[] WithYamlFlag(object choice) => choice is "off" ? [choice, false] : [choice];
}
