namespace MarketSim.Clearing.Cases;

/// <summary>Before each hour, another balancing area must show that it could meet its own load. Otherwise it may not lean on the market.</summary>
internal static class Sufficiency
{
    /// <summary>Tests each area on HASP's case, and freezes its transfers for the hour in any direction in which it fails.</summary>
    public static ClearingCase Test(Scenario scenario, ClearingCase hasp, MarketResult baseSchedules)
    {
        SufficiencyResult[] results = [.. scenario.System.Areas.SelectMany((_, area) => Test(scenario, hasp, baseSchedules, area))];
        var (start, end) = (hasp.Periods[hasp.FirstBinding].Start, hasp.Periods[^1].End);
        var frozen =
            from result in results
            where !result.Passed && result.Test != SufficiencyTest.Balancing
            let kind = result.Test is SufficiencyTest.CapacityUp or SufficiencyTest.RampUp ? EventKind.ImportsFrozen : EventKind.ExportsFrozen
            select new GridEvent(kind, SubjectType.Flowgate, scenario.System.Areas[result.Area].Transfer, start, end, GridEvent.Always);
        return hasp with { Sufficiency = results, NetworkEvents = [.. hasp.NetworkEvents, .. frozen.Distinct()] };
    }

    /// <summary>Carries earlier runs' verdicts into a later one.</summary>
    public static ClearingCase Inherit(ClearingCase posed, IEnumerable<MarketResult> earlier) => posed with
    {
        NetworkEvents =
        [
            .. posed.NetworkEvents,
            .. earlier.SelectMany(result => result.Case.NetworkEvents).Where(e => e.Kind is EventKind.ImportsFrozen or EventKind.ExportsFrozen && posed.Periods.Any(e.Overlaps)).Distinct(),
        ],
    };

    private static IEnumerable<SufficiencyResult> Test(Scenario scenario, ClearingCase hasp, MarketResult baseSchedules, int area)
    {
        var own = scenario.System.Resources.Index().Where(pair => pair.Item.Area == area).ToList();
        var (loads, supply) = (own.FindAll(pair => pair.Item.Type == ResourceType.Load), own.FindAll(pair => pair.Item.Type != ResourceType.Load));
        var hour = hasp.Periods[hasp.FirstBinding].Start;
        var (baseLoadMw, forecastMw) = (-loads.Sum(load => baseSchedules.MwAt(load.Index, hour)), hasp.Binding.Average(LoadMw));

        yield return Result(SufficiencyTest.Balancing, _ => Math.Abs(forecastMw - baseLoadMw), _ => scenario.Rules.BalancingTestShare * forecastMw);
        yield return Result(SufficiencyTest.CapacityUp, LoadMw, t => supply.Sum(unit => Range(unit.Index, t).MaxMw));
        yield return Result(SufficiencyTest.CapacityDown, t => supply.Sum(unit => Range(unit.Index, t).MinMw), LoadMw);

        // Ramp is counted from the base schedules, with all the minutes up to the end of each interval.
        yield return Result(SufficiencyTest.RampUp, t => LoadMw(t) - baseLoadMw, t => supply.Sum(unit =>
            Math.Min(Range(unit.Index, t).MaxMw, unit.Item.RiseFrom(Math.Max(unit.Item.PminMw, BaseMw(unit.Index)), hasp.Periods[t].End - hour)) - BaseMw(unit.Index)));
        yield return Result(SufficiencyTest.RampDown, t => baseLoadMw - LoadMw(t), t => supply.Sum(unit =>
            BaseMw(unit.Index) - Math.Max(Range(unit.Index, t).MinMw, unit.Item.FallFrom(BaseMw(unit.Index), hasp.Periods[t].End - hour))));

        double LoadMw(int t) => -loads.Sum(load => hasp.Resources[load.Index].MinMw[t]);
        double BaseMw(int r) => baseSchedules.MwAt(r, hour);

        (double MinMw, double MaxMw) Range(int r, int t) => hasp.Resources[r].Commitment?[t] switch
        {
            Commitment.Off or Commitment.Outage => (0, 0),
            Commitment.Free => (0, hasp.Resources[r].MaxMw[t]),
            _ => (hasp.Resources[r].MinMw[t], hasp.Resources[r].MaxMw[t]),
        };

        SufficiencyResult Result(SufficiencyTest test, Func<int, double> neededMw, Func<int, double> availableMw) => hasp.Binding
            .Select(t => new SufficiencyResult(area, test, Rounding.Figure(neededMw(t)), Rounding.Figure(availableMw(t)))).MinBy(result => result.AvailableMw - result.NeededMw)!;
    }
}
