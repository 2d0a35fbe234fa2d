namespace MarketSim.Validation.Checks;

/// <summary>Test 2: with n binding constraints there are at least n + 1 marginal resources or penalties, counting each island.</summary>
internal static class MarginalCount
{
    public static void Test(AuditedRun run)
    {
        foreach (var t in run.Case.Binding)
        {
            var interval = run.Result.Intervals[t];
            var binding = interval.Constraints.Count(limit => limit.Type != ConstraintType.DcLine && limit.ShadowPrice > AuditedRun.PriceTolerance);

            // A price of zero needs nothing to set it: the balance does not bind.
            var needed = binding + interval.Islands.Count(island => Math.Abs(island.ReferencePrice) > AuditedRun.PriceTolerance);
            var found = Marginality.Penalties(run, t).Count()
                + run.System.DcLines.Count(line => Math.Abs(interval.PriceAt(line.To).Lmp - interval.PriceAt(line.From).Lmp) <= AuditedRun.PriceTolerance
                    && (binding > 0 || interval.IslandOf?[line.From] != interval.IslandOf?[line.To]));
            found += Marginality.Energy(run, t).Take(Math.Max(0, needed - found)).Count();
            if (found >= needed)
                continue;

            if (run.SchedulesAgree)
                run.Note(AuditTest.MarginalResources, t, "system", needed, found, $"The dispatch stands at a corner, where a range of prices clears it. Every schedule agrees with these.");
            else
                run.Error(AuditTest.MarginalResources, t, "system", needed, found, $"Binding constraints: {binding}. Marginal resources or penalties needed: {needed}; found: {found}.");
        }
    }
}
