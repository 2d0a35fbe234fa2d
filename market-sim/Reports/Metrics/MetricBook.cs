namespace MarketSim.Reports.Metrics;

/// <summary>Gathers observations of the metrics into days and, for a short run, hours.</summary>
internal sealed class MetricBook(TradingCalendar calendar)
{
    private readonly Dictionary<Metric, SortedDictionary<string, Series>> all = new(ReferenceEqualityComparer.Instance);

    public bool IsHourly { get; } = calendar.Days.Length <= 2;

    /// <param name="dimensions">Such as <c>market=ifm;location=A</c>.</param>
    /// <param name="period">Longer than an hour for a daily amount.</param>
    /// <param name="weight">Of a mean. By default, the period's hours.</param>
    public void Add(Metric metric, string dimensions, Period period, double value, double? weight = null)
    {
        if (weight <= 0 || !double.IsFinite(value))
            return;

        var own = all.GetValueOrDefault(metric) ?? (all[metric] = new(StringComparer.Ordinal));
        var series = own.GetValueOrDefault(dimensions) ?? (own[dimensions] = new(new Tally[calendar.Days.Length], new Tally[IsHourly ? calendar.Hours.Length : 0]));
        series.Days[calendar.DayAt(period.Start)].Add(metric.Aggregation, value, weight ?? period.Hours);
        if (IsHourly && period.Minutes <= 60)
            series.Hours[period.Hour].Add(metric.Aggregation, value, weight ?? period.Hours);
    }

    /// <summary>A sum with nothing in it is zero; any other figure is then null.</summary>
    public IEnumerable<(string Dimensions, double?[] Days, double?[] Hours)> Of(Metric metric) =>
        from pair in all.GetValueOrDefault(metric) ?? []
        select (pair.Key, Values(metric, pair.Value.Days), Array.Exists(pair.Value.Hours, hour => hour.Weight > 0) ? Values(metric, pair.Value.Hours) : []);

    public void WriteTo(string folder)
    {
        using var table = new CsvFile(folder, "metrics", "metric,day,dimensions,value,unit");
        foreach (var metric in Metric.All)
        {
            foreach (var (dimensions, days, _) in Of(metric))
            {
                foreach (var (day, value) in days.Index().Where(pair => pair.Item is not null))
                    table.Cells(metric.Name).Cells(Stamps.Day(calendar.Days[day].Date)).Text(dimensions).Number(value).Text(metric.Unit).End();
            }
        }
    }

    private static double?[] Values(Metric metric, Tally[] tallies) => Array.ConvertAll(tallies, tally =>
        tally.Weight == 0 && metric.Aggregation != Aggregation.Sum ? null : (double?)Math.Round(metric.Aggregation == Aggregation.Mean ? tally.Value / tally.Weight : tally.Value, 4) + 0.0);

    private sealed record Series(Tally[] Days, Tally[] Hours);

    private record struct Tally(double Value, double Weight)
    {
        public void Add(Aggregation how, double value, double weight) =>
            (Value, Weight) = (how switch { Aggregation.Sum => Value + value, Aggregation.Mean => Value + value * weight, _ => Weight == 0 ? value : Math.Max(Value, value) }, Weight + weight);
    }
}
