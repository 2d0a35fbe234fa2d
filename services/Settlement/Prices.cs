namespace MarketSim.Services.Settlement;

/// <summary>Hourly prices made from interval prices. Each part is averaged with the same weights.</summary>
internal static class Prices
{
    public static Price Mean(IEnumerable<Price> prices) => Weighted([.. prices.Select(price => (price, 1.0))]);

    /// <summary>
    /// The price of a load's deviation: the FMM and RTD prices, weighted by how much the forecast changed in each, and held within
    /// the hour's range. It is the plain mean when nothing changed.
    /// </summary>
    public static Price HourlyLoad(SettledDay day, int location, Period hour)
    {
        var loads = Array.FindAll(day.Participants, who => who.Type == ResourceType.Load && who.Location == location);
        (Price Price, double Weight)[] intervals =
        [
            .. SettledDay.Split(hour, 15).Select(quarter =>
                (day.FmmPrice(location, quarter), loads.Sum(who => day.DayAheadMw(who, quarter) - day.FmmMw(who, quarter)) * quarter.Hours)),
            .. SettledDay.Split(hour, 5).Select(slot =>
                (day.RtdPrice(location, slot), loads.Sum(who => day.FmmMw(who, slot) - day.RtdMw(who, slot)) * slot.Hours)),
        ];
        if (Math.Abs(intervals.Sum(interval => interval.Weight)) < 1e-5)
            return Mean(intervals.Select(interval => interval.Price));

        var weighted = Weighted(intervals);
        var (lowest, highest) = (intervals.MinBy(interval => interval.Price.Lmp).Price, intervals.MaxBy(interval => interval.Price.Lmp).Price);
        return weighted.Lmp < lowest.Lmp ? lowest : weighted.Lmp > highest.Lmp ? highest : weighted;
    }

    private static Price Weighted((Price Price, double Weight)[] prices)
    {
        return new(Part(price => price.Energy), Part(price => price.Congestion), Part(price => price.Loss));

        double Part(Func<Price, double> part) => Math.Round(prices.Sum(each => part(each.Price) * each.Weight) / prices.Sum(each => each.Weight), 6);
    }
}
