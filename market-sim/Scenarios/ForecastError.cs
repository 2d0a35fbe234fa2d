namespace MarketSim.Scenarios;

/// <summary>Seeded forecast error. It persists from hour to hour, and halves at each stage nearer to real time.</summary>
internal static class ForecastError
{
    private const double HourlyCorrelation = 0.8;

    public static Series AddTo(Series series, ForecastStage stage, int resource, Rules rules, TradingCalendar calendar)
    {
        if (rules.ForecastError == 0 || stage == ForecastStage.Actual)
            return series;
        var size = rules.ForecastError / (1 << (int)stage);
        var error = Noise.Correlated(Noise.Seeded(rules.Seed, resource), calendar.Hours.Length + 1, HourlyCorrelation);
        var periods = Period.Range(0, calendar.Minutes / 5, 5);
        return new(
            Array.ConvertAll(periods, period => period.Start),
            Array.ConvertAll(periods, period => Math.Round(series.Mean(period) * Math.Max(0, 1 + size * Noise.At(error, period.Start / 60.0)), 3)));
    }
}
