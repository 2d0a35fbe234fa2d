namespace MarketSim.Clearing.Cases;

/// <summary>What is left of a resource's daily energy and starts for each trading day that a horizon touches.</summary>
internal static class RemainingBudgets
{
    public static ResourceCase For(Scenario scenario, int r, Period[] periods, ResourceCase resource, DayAheadPlan? plan)
    {
        if (scenario.System.Resources[r].Daily is not { } limits)
            return resource;

        var calendar = scenario.Calendar;
        var initial = calendar.Days[calendar.DayAt(periods[0].Start)].Span.Start == periods[0].Start ? resource.Initial with { MwhToday = 0, StartsToday = 0 } : resource.Initial;
        return resource with { Initial = initial, Budgets = [.. periods.Index().GroupBy(pair => calendar.DayAt(pair.Item.Start), pair => pair.Index).Select(Budget)] };

        DailyBudget Budget(IGrouping<int, int> day)
        {
            var (first, last) = (day.First(), day.Last());
            var (usedMwh, usedStarts) = first == 0 ? (initial.MwhToday, initial.StartsToday) : (0, 0);
            var (laterMwh, laterStarts) = plan?.Remaining(r, periods[last].End, calendar.Days[day.Key].Span.End) ?? (0, 0);
            var leftMwh = Math.Max(0, limits.MaxMwh - usedMwh);
            return new(
                first, last, limits.MinMwh - usedMwh - laterMwh, leftMwh, Math.Max(0, limits.MaxStarts - usedStarts - laterStarts),
                laterMwh > 0 && double.IsFinite(leftMwh) ? new(leftMwh - laterMwh, scenario.Rules.StoredEnergyValue) : null);
        }
    }
}
