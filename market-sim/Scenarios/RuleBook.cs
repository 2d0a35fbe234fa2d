using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Globalization;
using System.Reflection;
using System.Runtime.Serialization;
using MarketSim.Scenarios.Input;

namespace MarketSim.Scenarios;

/// <summary>The rules by name: how each is read from text, and how it is documented.</summary>
internal static class RuleBook
{
    public static IReadOnlyDictionary<string, PropertyInfo> All { get; } = typeof(Rules).GetProperties().ToDictionary(rule => Names.Snake(rule.Name));

    /// <returns>The changed rules, or what is wrong with the name or value.</returns>
    public static (Rules? Rules, string? Fault) Set(Rules rules, string name, string text)
    {
        if (!All.TryGetValue(Spelling.Term(name), out var rule))
            return (null, $"there is no rule '{name}'{Spelling.Hint(name, All.Keys)}");
        var type = Nullable.GetUnderlyingType(rule.PropertyType) ?? rule.PropertyType;
        var value = Parse(type, text.Trim());
        if (value is null || rule.GetCustomAttributes<ValidationAttribute>().Any(limit => !IsWithin(limit, value)))
            return (null, $"{name} is '{text}', but must be {Expected(rule, type)}");
        var changed = rules with { };
        rule.SetValue(changed, value);
        return (changed, null);
    }

    /// <summary>The rule reference, as Markdown tables.</summary>
    public static string Reference() => string.Concat(All.GroupBy(rule => rule.Value.GetCustomAttribute<CategoryAttribute>()!.Category).Select(group =>
        $"\n## {group.Key}\n\n| Rule | Default | Meaning |\n|---|---|---|\n" + string.Concat(group.Select(rule =>
            $"| `{rule.Key}` | {Show(rule.Value.GetValue(new Rules()))} | {rule.Value.GetCustomAttribute<DescriptionAttribute>()!.Description} |\n"))));

    private static bool IsWithin(ValidationAttribute limit, object value) => limit is RangeAttribute range
        ? Number(value) >= Number(range.Minimum) && Number(value) <= Number(range.Maximum)
        : limit.IsValid(value);

    private static double Number(object value) => Convert.ToDouble(value, CultureInfo.InvariantCulture);

    private static object? Parse(Type type, string text)
    {
        var items = text.Trim('[', ']').Split([',', ' '], StringSplitOptions.RemoveEmptyEntries);
        if (type == typeof(double[]))
            return items.All(item => Values.Number(item) is >= 0 and <= 1e8) ? Array.ConvertAll(items, item => Values.Number(item)!.Value) : null;
        if (type == typeof(ShortageStep[]))
            return Curve(items);
        if (type.IsEnum)
            return Enum.GetValues(type).Cast<Enum>().FirstOrDefault(value => Spelling.Term(Spell(value)) == Spelling.Term(text) || (Spell(value) == "off" && Values.Flag(text) == false));
        return Type.GetTypeCode(type) switch
        {
            TypeCode.Boolean => Values.Flag(text),
            TypeCode.Double => Values.Number(text),
            TypeCode.Int32 => Values.Number(text) is { } whole && whole % 1 == 0 && Math.Abs(whole) <= int.MaxValue ? (int)whole : null,
            _ => text.Length > 0 ? text : null,
        };
    }

    /// <summary>Steps of <c>MW:share</c>. A share alone is the step from zero.</summary>
    private static ShortageStep[]? Curve(string[] items)
    {
        var steps = Array.ConvertAll(items, item => item.Split(':').Select(part => Values.Number(part)).ToArray() switch
        {
            [{ } share] => new ShortageStep(0, share),
            [{ } mw, { } share] => new ShortageStep(mw, share),
            _ => new ShortageStep(-1, -1),
        });
        var rises = steps.Zip(steps.Skip(1)).All(pair => pair.Second.BeyondMw > pair.First.BeyondMw && pair.Second.ShareOfCap >= pair.First.ShareOfCap);
        return steps is [{ BeyondMw: 0, ShareOfCap: >= 0 }, ..] && rises && steps[^1].ShareOfCap <= 1000 ? steps : null;
    }

    private static string Expected(PropertyInfo rule, Type type) =>
        type.IsEnum ? $"one of {string.Join(", ", Enum.GetValues(type).Cast<Enum>().Select(Spell))}"
        : type == typeof(bool) ? "true or false"
        : type == typeof(string) ? "a name"
        : type == typeof(double[]) ? "three penalties, such as [400, 800, 1200]"
        : type == typeof(ShortageStep[]) ? "rising steps of MW:share from 0 MW, such as 0:0.5 70:0.6"
        : (type == typeof(int) ? "a whole number" : "a number")
            + (rule.GetCustomAttribute<RangeAttribute>() is { } range ? FormattableString.Invariant($" from {range.Minimum} to {range.Maximum}") : "");

    public static string Spell(Enum value) => value.GetType().GetField(value.ToString())!.GetCustomAttribute<EnumMemberAttribute>()?.Value ?? Names.Snake(value.ToString());

    private static string Show(object? value) => value switch
    {
        null => "",
        bool flag => flag ? "true" : "false",
        Enum choice => Spell(choice),
        double[] list => string.Join(", ", list.Select(item => Show(item))),
        ShortageStep[] curve => string.Join(' ', curve.Select(step => $"{Show(step.BeyondMw)}:{Show(step.ShareOfCap)}")),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
    };
}
