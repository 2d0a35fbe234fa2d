namespace MarketSim.Services.Settlement.Charges;

/// <summary>6474: metered supply that neither metered demand nor losses account for. Load pays for it, and is paid when it is negative.</summary>
internal static class UnaccountedEnergy
{
    /// <summary>Less than this is the rounding of the meters.</summary>
    public const double NegligibleMw = 0.002;

    public static IEnumerable<EnergyLine> Lines(SettledDay day) =>
        from hour in day.Hours
        let totalMw = Mw(day, hour)
        where Math.Abs(totalMw) > NegligibleMw
        let loads = day.Home.Where(who => who.Type == ResourceType.Load && day.MeteredMw(who, hour) < 0).ToList()
        let loadMw = loads.Sum(who => day.MeteredMw(who, hour))
        from who in loads
        let line = EnergyLine.For(6474, hour, who, totalMw * day.MeteredMw(who, hour) / loadMw, 0, Prices.HourlyLoad(day, who.Location, hour), "")
        select line with { Line = line.Line.Because("{0} MWh unaccounted for x its {1} of {2} MWh of load, at the hourly real-time price", totalMw, -day.MeteredMw(who, hour), -loadMw) };

    public static double Mw(SettledDay day, Period hour) => SettledDay.Split(hour, 5).Average(slot => day.Meters(slot).Mw.Sum() - day.Meters(slot).LossesMw);
}
