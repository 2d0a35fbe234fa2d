namespace MarketSim.Reports.Pages;

/// <summary>All that the report page draws. Times are minutes from the start of the run.</summary>
/// <param name="Hours">The local time at which each hour starts.</param>
internal sealed record ReportData(RunSummary Summary, DateTime[] Hours, DateOnly[] Days)
{
    public Line[] Prices { get; init; } = [];

    /// <summary>Supply by fuel, and last of all load.</summary>
    public Line[] Dispatch { get; init; } = [];

    public ChargeTotal[] Money { get; init; } = [];

    public string[] Events { get; init; } = [];

    public Section[] Sections { get; init; } = [];

    public PriceMap? Map { get; init; }

    public Spell[] Commitments { get; init; } = [];

    /// <summary>The first day's.</summary>
    public StepTime[] Steps { get; init; } = [];
}

/// <param name="Minutes">The length of each value's interval.</param>
internal sealed record Line(string Name, int Minutes, List<double> Values);

/// <summary>What a code charged and paid in all. Both are positive.</summary>
internal sealed record ChargeTotal(int Code, string Name, decimal Charged, decimal Paid);

internal sealed record Section(string Title, Chart[] Charts);

/// <param name="Over"><c>hours</c>, <c>days</c>, or <c>totals</c> for one bar a series.</param>
/// <param name="Omitted">How many smaller series are only in metrics.csv.</param>
internal sealed record Chart(string Metric, string Definition, string Unit, bool Stacked, string Over, ChartSeries[] Series, int Omitted);

internal sealed record ChartSeries(string Name, double?[] Values);

/// <param name="Lines">Pairs of buses.</param>
/// <param name="Prices">By frame, then bus.</param>
internal sealed record PriceMap(string Market, string[] Buses, double[] X, double[] Y, bool IsGeographic, int[][] Lines, List<int> Minutes, List<double[]> Prices);

/// <param name="Market">The first that had the unit on.</param>
internal sealed record Spell(string Unit, string Market, int Start, int End);

/// <param name="Start">Seconds from the start of the run, by the wall clock.</param>
internal sealed record StepTime(string Service, string Step, double Start, double Seconds);
