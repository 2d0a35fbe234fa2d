using MarketSim.Services.Settlement.Charges;

namespace MarketSim.Services.Settlement;

/// <summary>The measures of demand on which costs are shared. An hour with none uses the day's.</summary>
internal static class Demand
{
    /// <summary>Metered load plus exports, in the operator's own area or another.</summary>
    public static Shares Measured(SettledDay day, Period period, int? area = null) =>
        Of(day, period, "measured demand", who => who.Resource.Area == area && who.Type is ResourceType.Load or ResourceType.Export, (_, _) => 0);

    /// <summary>What bears the real-time offsets.</summary>
    public static Shares MeasuredLessRights(SettledDay day, Period period) => day.Scenario.Rights.Length == 0 ? Measured(day, period)
        : Of(day, period, "measured demand less existing rights", who => who.IsHome && who.Type is ResourceType.Load or ResourceType.Export, (who, span) => ExistingRights.DemandMwh(day, who, span))
            .Or(() => Measured(day, period));

    public static Shares MeteredLoad(SettledDay day, Period period) =>
        Of(day, period, "metered load", who => who is { IsHome: true, Type: ResourceType.Load }, (_, _) => 0).Or(() => Measured(day, period));

    private static Shares Of(SettledDay day, Period period, string measure, Func<Participant, bool> counted, Func<Participant, Period, double> exemptMwh)
    {
        return Over(period).Or(() => Over(day.Span));

        Shares Over(Period span) => new(measure, day.Participants.Where(counted).Select(who => (who.Coordinator, Math.Max(0, -day.MeteredMw(who, span) * span.Hours - exemptMwh(who, span)))));
    }
}
