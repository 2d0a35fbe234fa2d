namespace MarketSim.Contracts;

/// <summary>Everything about a run except its bids.</summary>
public sealed record Scenario(string Name, TradingCalendar Calendar, Rules Rules, PowerSystem System)
{
    /// <summary>By resource; null for those that have none.</summary>
    public Forecast?[] Forecasts { get; init; } = [];

    public Requirement[] Requirements { get; init; } = [];

    public GridEvent[] Events { get; init; } = [];

    /// <summary>The last market to run.</summary>
    public LastMarket Through { get; init; } = LastMarket.Rtd;

    /// <summary>A load's or variable resource's mean MW over a period, as one stage sees it. Null without a forecast.</summary>
    public double? ForecastMw(int resource, ForecastStage stage, Period period) => Forecasts[resource]?.Stages[(int)stage].Mean(period);
}

public enum LastMarket { Ifm, Ruc, Rtd }

public enum ForecastStage { Da, Hasp, Fmm, Rtd, Actual }

/// <param name="Stages">By <see cref="ForecastStage"/>.</param>
public sealed record Forecast(Series[] Stages);

/// <summary>A step function: each value holds from its minute until the next. The first also holds before its minute.</summary>
public sealed record Series(int[] Minutes, double[] Values)
{
    public double Mean(Period period)
    {
        var found = Array.BinarySearch(Minutes, period.Start);
        var step = found >= 0 ? found : Math.Max(0, ~found - 1);
        if (step + 1 == Minutes.Length || Minutes[step + 1] >= period.End)
            return Values[step];

        var sum = 0.0;
        for (var from = period.Start; from < period.End; step++)
        {
            var to = step + 1 < Minutes.Length ? Math.Min(Minutes[step + 1], period.End) : period.End;
            sum += Values[step] * (to - from);
            from = to;
        }
        return Math.Round(sum / period.Minutes, 6);
    }
}

/// <summary>How much of a product a region needs, beyond what it needs of better products.</summary>
/// <param name="MwByHour">By hour of the run.</param>
public sealed record Requirement(Product Product, int Region, double[] MwByHour);
