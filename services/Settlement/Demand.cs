namespace MarketSim.Services.Settlement;

/// <summary>The measures of demand on which costs are shared. An hour with none uses the day's.</summary>
internal static class Demand
{
    /// <summary>Metered load plus exports.</summary>
    public static Shares Measured(SettledDay day, Period period) => Of(day, period, ResourceType.Load, ResourceType.Export);

    public static Shares MeteredLoad(SettledDay day, Period period) => Of(day, period, ResourceType.Load).Or(() => Measured(day, period));

    private static Shares Of(SettledDay day, Period period, params ResourceType[] types)
    {
        return Over(period).Or(() => Over(day.Span));

        Shares Over(Period span) =>
            new(from who in day.Participants where types.Contains(who.Type) select (who.Coordinator, Math.Max(0, -day.MeteredMw(who, span) * span.Hours)));
    }
}
