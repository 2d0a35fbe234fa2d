using MarketSim.Clearing;
using MarketSim.Clearing.Cases;

namespace MarketSim.Services.Grid;

/// <summary>What a resource does before regulation, and how far regulation could move it.</summary>
internal readonly record struct Response(bool On, double Mw, double LowestMw, double HighestMw);

/// <summary>Five minutes of operation: each resource follows its dispatch as far as it can, and regulation covers what is left.</summary>
internal sealed class Plant(Scenario scenario, MarketResult dispatch, Meters? previous)
{
    /// <summary>Dispatch is rounded, and may ask for a hair more than a ramp gives.</summary>
    private const double ToleranceMw = 1e-4;

    private readonly Period period = dispatch.Case.Periods[0];
    private readonly KnownEvents events = new(scenario, double.PositiveInfinity, inRealTime: true);
    private readonly Resource[] resources = scenario.System.Resources;

    public Meters Run()
    {
        Response[] responses = [.. resources.Select((resource, r) => Respond(r, resource))];
        var (regulation, lossesMw, inadvertentMw) = Regulation.Deploy(scenario, dispatch, responses);

        double[] mw = [.. responses.Select((response, r) => Rounding.Figure(response.Mw + regulation[r]))];
        bool[] changed = [.. responses.Select((response, r) => response.On != (WasOn(r) ?? response.On))];
        return new(
            period, mw, regulation,
            On: Array.ConvertAll(responses, response => response.On),
            StoredMwh: [.. resources.Select((resource, r) => resource.Storage is { } storage
                ? Math.Clamp(Rounding.Figure(StoredMwh(r) + storage.ChangeMwh(mw[r], period.Hours)), storage.MinMwh, storage.MaxMwh) : 0)],
            StartupCost: [.. resources.Select((resource, r) => changed[r] && responses[r].On ? resource.StartupCostAfter(MinutesInState(r)) : (double?)null)],
            MinutesInState: [.. changed.Select((change, r) => (change ? 0 : MinutesInState(r)) + period.Minutes)],
            lossesMw, inadvertentMw)
        {
            MwhToday = Array.Exists(resources, resource => resource.Daily is not null) ? [.. mw.Select((each, r) => Rounding.Figure(EarlierTodayMwh(r) + each * period.Hours))] : null,
        };
    }

    private Response Respond(int r, Resource resource)
    {
        var (instructedMw, limitMw) = (dispatch.Schedules[r].Mw[0], events.LimitMw(r, period));
        var actualMw = scenario.ForecastMw(r, ForecastStage.Actual, period);
        switch (resource.Type)
        {
            case ResourceType.Generator:
                return Generator(r, resource, instructedMw, Math.Min(limitMw, resource.PmaxMw));
            case ResourceType.Variable:
                // It gives what the weather allows, unless it was dispatched below its forecast.
                var availableMw = Math.Clamp(actualMw ?? 0, 0, Math.Min(limitMw, resource.PmaxMw));
                var heldBack = instructedMw < dispatch.Case.Resources[r].Capacity(0) - ToleranceMw;
                return new(true, heldBack ? Math.Min(instructedMw, availableMw) : availableMw, 0, availableMw);
            case ResourceType.Storage:
                var storage = resource.Storage!;
                var lowestMw = -Math.Min(Math.Min(limitMw, -resource.PminMw), (storage.MaxMwh - StoredMwh(r)) / storage.Efficiency / period.Hours + ToleranceMw);
                var highestMw = Math.Min(Math.Min(limitMw, resource.PmaxMw), (StoredMwh(r) - storage.MinMwh) / period.Hours + ToleranceMw);
                return new(true, Math.Clamp(instructedMw, lowestMw, highestMw), lowestMw, highestMw);
            default:
                var mw = Math.Clamp(resource.Type == ResourceType.Load ? -actualMw ?? instructedMw : instructedMw, -limitMw, limitMw);
                return new(true, mw, Math.Min(0, mw), Math.Min(limitMw, resource.PmaxMw));
        }
    }

    private Response Generator(int r, Resource unit, double instructedMw, double limitMw)
    {
        // A unit that has tripped stays off until it is told to start, even if dispatch has not yet noticed.
        var starting = dispatch.Case.Resources[r].Initial.On != true;
        if (unit.NeedsCommitment && !(dispatch.Schedules[r].IsOn(0) && limitMw > 0 && limitMw >= unit.PminMw && (WasOn(r) != false || starting)))
            return new(false, !dispatch.Schedules[r].IsOn(0) && limitMw >= unit.PminMw ? instructedMw : 0, 0, 0); // On its start-up or shut-down ramp, if any.

        var mw = instructedMw;
        if (previous is not null && previous.On[r])
        {
            var beforeMw = previous.Mw[r] - previous.RegulationMw[r];
            mw = Math.Clamp(mw, unit.FallFrom(beforeMw, period.Minutes) - ToleranceMw, unit.RiseFrom(beforeMw, period.Minutes) + ToleranceMw);
        }
        return new(true, Math.Min(mw, limitMw), unit.PminMw, limitMw);
    }

    private double EarlierTodayMwh(int r) => previous is null || scenario.Calendar.DayAt(previous.Period.Start) != scenario.Calendar.DayAt(period.Start) ? 0 : previous.MwhToday![r];

    private bool? WasOn(int r) => !resources[r].NeedsCommitment ? true : previous?.On[r] ?? resources[r].Initial.On;

    private double MinutesInState(int r) => previous?.MinutesInState[r] ?? resources[r].Initial.MinutesInState;

    private double StoredMwh(int r) => previous?.StoredMwh[r] ?? resources[r].Initial.StoredMwh;
}
