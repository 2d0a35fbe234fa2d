namespace MarketSim.Contracts;

/// <summary>Everything about a run except its bids.</summary>
public sealed record Scenario(string Name, TradingCalendar Calendar, Rules Rules, PowerSystem System)
{
    /// <summary>By resource; null for those that have none.</summary>
    public Forecast?[] Forecasts { get; init; } = [];

    public Requirement[] Requirements { get; init; } = [];

    /// <summary>The capacity of committed generators that a region needs. Their product is energy.</summary>
    public Requirement[] OnlineCapacity { get; init; } = [];

    public Crr[] Crrs { get; init; } = [];

    /// <summary>Nominations and bids for the CRR allocation and auction. They play no part in a trading day.</summary>
    public Crr[] CrrBids { get; init; } = [];

    public ExistingRight[] Rights { get; init; } = [];

    public PriceCorrection[] Corrections { get; init; } = [];

    public GridEvent[] Events { get; init; } = [];

    /// <summary>The last market to run.</summary>
    public LastMarket Through { get; init; } = LastMarket.Rtd;

    /// <summary>A load's or variable resource's mean MW over a period, as one stage sees it. Null without a forecast.</summary>
    public double? ForecastMw(int resource, ForecastStage stage, Period period) => Forecasts[resource]?.Stages[(int)stage].Mean(period);

    /// <summary>A price after any correction, which moves its energy part. An aggregate moves with its corrected buses.</summary>
    public Price PublishedPrice(MarketResult result, int t, int location)
    {
        var cleared = result.Intervals[t].PriceAt(location);
        if (Corrections.Length == 0)
            return cleared;
        var change = Change(location) ?? System.Locations[location].Buses.Sum(share => share.Weight * Change(share.Bus) ?? 0);
        return cleared with { Energy = Math.Round(cleared.Energy + change, 6) };

        double? Change(int at) =>
            Array.FindLast(Corrections, each => each.Market == result.Market && each.Location == at && each.Start < result.Case.Periods[t].End && each.End > result.Case.Periods[t].Start)?.Lmp
            - result.Intervals[t].PriceAt(at).Lmp;
    }
}

/// <summary>An LMP that the operator puts in place of the cleared one, from one minute to another. Schedules stand.</summary>
public sealed record PriceCorrection(Market Market, int Location, int Start, int End, double Lmp, string Reason);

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
public sealed record Requirement(Product Product, int Region, double[] MwByHour)
{
    /// <summary>For the 15-minute markets, where they differ from the day-ahead market.</summary>
    public double[]? FmmMwByHour { get; init; }

    /// <summary>For dispatch, where it differs from the 15-minute markets.</summary>
    public double[]? RtdMwByHour { get; init; }

    public double Mw(Market market, int hour) =>
        ((market == Market.Rtd ? RtdMwByHour : null) ?? (market is Market.Mpm or Market.Ifm or Market.Ruc ? null : FmmMwByHour) ?? MwByHour)[hour];
}
