using System.Globalization;
using System.Text.Json;
using CsvHelper;
using MarketSim.Cli;

namespace MarketSim.Tests.Support;

/// <summary>The program, run in this process.</summary>
internal sealed record Command(int ExitCode, string Out, string Error)
{
    public static async Task<Command> Run(params string[] arguments)
    {
        var (output, error) = (new StringWriter(), new StringWriter());
        var code = await App.Run(arguments, new(TextWriter.Synchronized(output), TextWriter.Synchronized(error)));
        return new(code, output.ToString(), error.ToString());
    }

    public static async Task<Command> Succeed(params string[] arguments)
    {
        var command = await Run(arguments);
        Assert.True(command.ExitCode == 0, $"exit {command.ExitCode}: {command.Error}{command.Out}");
        return command;
    }
}

/// <summary>A run's folder, read as an outside user would.</summary>
internal static class Tables
{
    public static List<Dictionary<string, string>> Read(string folder, string table)
    {
        using var csv = new CsvReader(new StreamReader(Path.Combine(folder, $"{table}.csv")), CultureInfo.InvariantCulture);
        return [.. csv.GetRecords<dynamic>().Select(row => ((IDictionary<string, object>)row).ToDictionary(cell => cell.Key, cell => (string)cell.Value))];
    }

    /// <param name="where">Such as <c>market=ifm charge_code=6636|6637</c>.</param>
    public static List<Dictionary<string, string>> Where(this List<Dictionary<string, string>> rows, string where)
    {
        var terms = where.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(term => term.Split('=')).Select(term => (Column: term[0], Values: term[1].Split('|'))).ToList();
        return rows.FindAll(row => terms.TrueForAll(term => term.Values.Contains(row[term.Column])));
    }

    public static double Number(this Dictionary<string, string> row, string column) => double.Parse(row[column], CultureInfo.InvariantCulture);

    public static JsonElement Summary(string folder) => JsonDocument.Parse(File.ReadAllText(Path.Combine(folder, "summary.json"))).RootElement;

    /// <summary>Every table but the handoffs, which hold wall-clock times, is the same byte for byte.</summary>
    public static void AssertSame(string expected, string actual)
    {
        Assert.Equal(Of(expected), Of(actual));
        Assert.Contains("prices.csv", Of(expected));
        foreach (var name in Of(expected))
            Assert.True(File.ReadAllBytes(Path.Combine(expected, name)).AsSpan().SequenceEqual(File.ReadAllBytes(Path.Combine(actual, name))), $"{name} differs");

        static string[] Of(string folder) => [.. Directory.GetFiles(folder, "*.csv").Select(path => Path.GetFileName(path)).Where(name => name != "handoffs.csv").Order(StringComparer.Ordinal)];
    }
}
