namespace MarketSim.Validation.Checks;

/// <summary>Tests 3 and 6: each energy schedule and reserve award agrees with its bid and price, given all that limits the resource.</summary>
internal static class ScheduleCheck
{
    public static void Test(AuditedRun run)
    {
        for (var r = 0; r < run.System.Resources.Length; r++)
        {
            var unit = run.Position(r);
            foreach (var breach in unit.Breaches.Where(breach => !breach.Declared || run.Case.Binding.Contains(breach.Interval)))
            {
                if (breach.Declared)
                {
                    run.Note(AuditTest.Feasibility, breach.Interval, unit.Resource.Name, 0, breach.ByMw, $"{unit.Resource.Name} could not meet its {breach.Limit}, by {breach.ByMw:F3}, and the market said so.");
                    continue;
                }

                // An award that a unit cannot deliver does not agree with what it offered, so that is test 6.
                run.Error(breach.OfAward ? AuditTest.ReserveAward : breach.Limit == "upper limit" ? AuditTest.EnergySchedule : AuditTest.Feasibility, breach.Interval,
                    unit.Resource.Name, 0, breach.ByMw, $"{unit.Resource.Name} is {breach.ByMw:F3} MW beyond its {breach.Limit}.");
            }

            if (unit.Resource.WheelsWith is { } other && Enumerable.Range(0, run.Intervals).Where(t => unit.Energy(t) is not null && Math.Abs(unit.Schedule.Mw[t] + run.Result.Schedules[other].Mw[t]) > AuditedRun.MwTolerance).ToList() is [var first, ..])
                run.Error(AuditTest.Feasibility, first, unit.Resource.Name, -run.Result.Schedules[other].Mw[first], unit.Schedule.Mw[first], $"The two legs of {unit.Resource.Name}'s wheel differ.");

            // Prices answer to the pricing run's dispatch, which differs from the schedule where constraints gave way.
            unit = unit.Resource.IsBlockLoaded ? run.PricingPosition(r) : unit;
            if (unit.Moves.Improvement() is not { } move || (run.Result.PricingSchedules is not null && run.PricingPosition(r).Moves.Improvement() is null))
                continue;
            var energyMove = unit.Moves.Improvement(energyOnly: true);
            Report(run, unit, energyMove is null ? AuditTest.ReserveAward : AuditTest.EnergySchedule, energyMove ?? move);
        }
    }

    private static void Report(AuditedRun run, ResourcePosition unit, AuditTest test, Move move)
    {
        var (quantity, mw) = move.Changes.Where(change => change.Quantity.Product is not null)
            .MaxBy(change => (test == AuditTest.ReserveAward == (change.Quantity.Product != Product.Energy), change.Quantity.Gain(Math.Sign(change.Mw))));
        var bid = mw > 0 ? quantity.CostUp : quantity.CostDown;
        run.Error(test, quantity.Interval, unit.Resource.Name, bid, quantity.Price,
            $"{unit.Resource.Name} has {quantity.Mw:F3} MW of {quantity.Product!.Value.Name()}, where it bids {bid:F2} and the price is {quantity.Price:F2}. It would gain by giving {(mw > 0 ? "more" : "less")}{(move.Changes.Length > 1 ? ", with its other schedules adjusted" : "")}, and no limit stops it.");
    }
}
