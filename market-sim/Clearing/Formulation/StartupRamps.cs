using MarketSim.Clearing.Modelling;

namespace MarketSim.Clearing.Formulation;

/// <summary>Energy below minimum load, on the way up before a unit is on and on the way down after a planned stop.</summary>
internal static class StartupRamps
{
    public static void Add(MarketModel market, UnitModel unit)
    {
        var (resource, initial, periods) = (unit.Resource, unit.Case.Initial, market.Case.Periods);
        if (resource.StartupRampMinutes + resource.ShutdownRampMinutes == 0 || unit.Case.Commitment is not { } commitment)
            return;

        for (var t = 0; t < market.Intervals; t++)
        {
            var ramping = new LinearSum();

            // An outage cuts either ramp short.
            for (var start = t + 1; start <= market.Intervals && commitment[start - 1] != Commitment.Outage; start++)
            {
                if (start < market.Intervals)
                    ramping.Add(unit.Start[start], Rising(periods[start].Start - periods[t].End));
                else if (unit.Case.StartsAt is { } later)
                    ramping.Add(1 - unit.On[^1], Rising(later - periods[t].End));
            }
            for (var stop = t; stop >= 0 && commitment[stop] != Commitment.Outage; stop--)
            {
                ramping.Add(unit.Stop[stop], Falling((t - stop) * market.Minutes));
                if (stop == 0 && initial is { On: false, Mw: > 0 })
                    ramping.Add(1, Falling(initial.MinutesInState + t * market.Minutes));
            }
            unit.Output[t] += ramping.Total;
        }

        double Rising(double awayMinutes) => resource.RampingMw(resource.StartupRampMinutes, awayMinutes, market.Minutes);
        double Falling(double awayMinutes) => resource.RampingMw(resource.ShutdownRampMinutes, awayMinutes, market.Minutes);
    }
}
