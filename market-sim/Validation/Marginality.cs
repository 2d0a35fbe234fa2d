namespace MarketSim.Validation;

/// <summary>A resource that would as soon give one MW more or less at these prices.</summary>
/// <param name="Move">All that changes with that MW; null when its bid alone equals the price.</param>
internal sealed record Marginal(ResourcePosition Position, int Interval, Move? Move);

/// <summary>Finds what sets the prices of an interval.</summary>
internal static class Marginality
{
    /// <summary>Those whose bid equals the price come first. Finding the rest takes an LP each, so they are found only when asked for.</summary>
    public static IEnumerable<Marginal> Energy(AuditedRun run, int t)
    {
        var others = new List<ResourcePosition>();
        foreach (var unit in Enumerable.Range(0, run.System.Resources.Length).Select(run.PricingPosition).Where(unit => unit.Energy(t) is not null))
        {
            if (BidSlopes.Touching(unit.Resource, unit.Terms.Offers[t], unit.Schedule.Mw[t], run.Rules).Any(bid => Math.Abs(bid - run.Lmp(unit.Index, t)) <= AuditedRun.PriceTolerance))
                yield return new(unit, t, null);
            else
                others.Add(unit);
        }

        // Storage, and units between two steps' ends, are the likeliest.
        foreach (var unit in others.OrderByDescending(unit => unit.Resource.Storage is not null || unit.Energy(t)!.CostUp == unit.Energy(t)!.CostDown))
        {
            if (unit.Moves.Indifference(unit.Energy(t)!) is { } move)
                yield return new(unit, t, move);
        }
    }

    /// <summary>The penalties that stand in for a marginal resource, in words.</summary>
    public static IEnumerable<string> Penalties(AuditedRun run, int t)
    {
        var (interval, rules) = (run.Result.Intervals[t], run.Rules);
        foreach (var island in interval.Islands)
        {
            if (Is(island.ReferencePrice, rules.BidCap) && island.ShortageMw >= 0)
                yield return FormattableString.Invariant($"Supply is {(island.ShortageMw > 0 ? FormattableString.Invariant($"{island.ShortageMw:N1} MW short") : "exhausted")}, which prices energy at the bid cap.");
            else if (Is(island.ReferencePrice, rules.BidFloor) && island.ShortageMw <= 0)
                yield return FormattableString.Invariant($"Supply {(island.ShortageMw < 0 ? FormattableString.Invariant($"is {-island.ShortageMw:N1} MW in excess") : "can go no lower")}, which prices energy at the bid floor.");
        }
        foreach (var limit in interval.Constraints.Where(limit => Is(limit.ShadowPrice, rules.TransmissionPricingPenalty) || (limit.ViolationMw > 0 && limit.ShadowPrice < rules.TransmissionPricingPenalty)))
            yield return FormattableString.Invariant($"{limit.Name} is relaxed by {limit.ViolationMw:N1} MW, which prices it at its penalty.");

        static bool Is(double price, double penalty) => Math.Abs(price - penalty) <= AuditedRun.PriceTolerance;
    }
}
