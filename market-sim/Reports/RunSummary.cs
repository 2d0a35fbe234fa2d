using System.Text.Json;
using System.Text.Json.Serialization;

namespace MarketSim.Reports;

/// <summary>A run at a glance, as summary.json holds it.</summary>
/// <param name="Status"><c>completed</c>, <c>failed</c> or <c>cancelled</c>.</param>
internal sealed record RunSummary(string Status, string Scenario, DateOnly Start, int Days, int Hours)
{
    public const string FileName = "summary.json";

    public static JsonSerializerOptions Json { get; } = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower) },
        WriteIndented = true,
        NewLine = "\n",
    };

    public string? RunId { get; init; }

    /// <summary>Why the run failed.</summary>
    public string? Cause { get; init; }

    /// <summary>The first day-ahead auction's bid cost, without penalties.</summary>
    public double? Cost { get; init; }

    /// <summary>The proven lower bound on its objective, less the schedule's <see cref="Penalties"/>.</summary>
    public double? Bound { get; init; }

    public double? Gap { get; init; }

    public double? Penalties { get; init; }

    /// <summary>The whole command's wall-clock time.</summary>
    public double Seconds { get; init; }

    public double SolverSeconds { get; init; }

    public double LoadMwh { get; init; }

    /// <summary>Market runs that needed a fallback.</summary>
    public int Disruptions { get; init; }

    public MarketSummary[] Markets { get; init; } = [];

    public ConstraintSummary[] Constraints { get; init; } = [];

    public MitigationSummary[] Mitigated { get; init; } = [];

    /// <summary>Contingencies that were not secured, because they would split the network.</summary>
    public string[] IslandingContingencies { get; init; } = [];

    /// <summary>Units that RUC ran in hours that the IFM did not.</summary>
    public string[] RucCommitments { get; init; } = [];

    /// <summary>Units that ran in real time in hours that neither did.</summary>
    public string[] RealTimeCommitments { get; init; } = [];

    public MoneySummary? Money { get; init; }

    public AuditSummary? Audit { get; init; }

    public static RunSummary ReadFrom(string folder) => JsonSerializer.Deserialize<RunSummary>(File.ReadAllText(Path.Combine(folder, FileName)), Json)!;

    /// <summary>Written last and in one move, so that a folder with a summary has all its tables.</summary>
    public void WriteTo(string folder)
    {
        var path = Path.Combine(folder, FileName);
        File.WriteAllText(path + ".tmp", JsonSerializer.Serialize(this, Json) + "\n");
        File.Move(path + ".tmp", path, overwrite: true);
    }
}

/// <summary>Prices are the LMP that load faces, weighted by load within each interval.</summary>
/// <param name="Relaxed">Intervals in which a constraint gave way at a penalty.</param>
/// <param name="Short">Intervals with a shortage or an excess of energy.</param>
internal sealed record MarketSummary(Market Market, int Intervals, double MeanPrice, double MinPrice, double MaxPrice, DateTimeOffset MaxAt, int Relaxed, int Short);

/// <param name="Runs">How many market runs were tested.</param>
internal sealed record AuditSummary(int Runs, int Errors, int Notes);

internal sealed record ConstraintSummary(string Name, Market Market, double Hours, double MaxShadowPrice);

internal sealed record MitigationSummary(string Resource, Market Market, double Hours, double LargestCut);

/// <summary>Totals in $. Offsets are charges to demand when positive.</summary>
internal sealed record MoneySummary(
    decimal DayAheadLoadPayments, decimal CongestionRent, decimal Reserves, decimal RucAwards, decimal IfmUplift, decimal RealTimeUplift,
    decimal EnergyOffset, decimal CongestionOffset, decimal LossOffset, decimal Sum)
{
    public decimal CrrPayments { get; init; }

    public decimal FlexibleRamp { get; init; }
}
