using System.Text.Json;

namespace MarketSim.Contracts;

/// <summary>The spelling of the market's terms in scenarios and tables: <c>RegUp</c> is <c>reg_up</c>.</summary>
public static class Names
{
    public static string Snake(string name) => JsonNamingPolicy.SnakeCaseLower.ConvertName(name);

    public static string Name<T>(this T value) where T : struct, Enum => Spellings<T>.Of[value];

    private static class Spellings<T> where T : struct, Enum
    {
        public static readonly Dictionary<T, string> Of = Enum.GetValues<T>().ToDictionary(value => value, value => Snake(value.ToString()));
    }
}
