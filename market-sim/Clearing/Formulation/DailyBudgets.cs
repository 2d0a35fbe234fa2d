namespace MarketSim.Clearing.Formulation;

/// <summary>Limits on a trading day's energy and starts.</summary>
internal static class DailyBudgets
{
    public static void Add(MarketModel market, UnitModel unit)
    {
        foreach (var budget in unit.Case.Budgets ?? [])
        {
            // In MW over one interval, so that straining a limit costs what straining any other does.
            var (used, model) = (UnitCommitment.Sum(unit.Output, budget.First, budget.Last), market.Model);
            if (double.IsFinite(budget.MaxMwh))
                model.Require(used <= budget.MaxMwh / market.Hours + market.Relaxations.Strain(unit, budget.Last));
            if (budget.MinMwh > 0)
                model.Require(used >= budget.MinMwh / market.Hours - market.Relaxations.Strain(unit, budget.Last));
            if (budget.Target is { } target)
                model.Require(market.Hours * used <= target.Mwh + market.Penalised(double.PositiveInfinity, target.Price));

            // A start that the case has already fixed stands, and counts.
            var starts = UnitCommitment.Sum(unit.Start, budget.First, budget.Last);
            if (double.IsFinite(budget.MaxStarts) && !starts.IsConstant)
                model.Require(starts <= budget.MaxStarts + 1 / (market.Intervals * Math.Max(1, unit.Case.MaxMw.Max())) * market.Relaxations.Strain(unit, budget.Last));
        }
    }
}
