namespace MarketSim.Validation.Checks;

/// <summary>Test 1: every bus and aggregate price is rebuilt from the reference price, shift factors, shadow prices and loss factors.</summary>
internal static class PriceRebuild
{
    /// <summary>One wrong shadow price spoils every location, so only the worst few are listed.</summary>
    private const int MostListed = 3;

    public static void Test(AuditedRun run)
    {
        for (var t = 0; t < run.Intervals; t++)
        {
            var interval = run.Result.Intervals[t];
            var (energy, congestion, loss) = ByBus(run, interval);
            var wrong = new List<(string Location, string Part, double Expected, double Found)>();
            for (var i = 0; i < run.System.Locations.Length; i++)
            {
                var (location, found) = (run.System.Locations[i], interval.PriceAt(i));
                var expected = new Price(location.Mean(energy), location.Mean(congestion), location.Mean(loss));
                _ = Differs("LMP", expected.Lmp, found.Lmp) || Differs("congestion part", expected.Congestion, found.Congestion) || Differs("loss part", expected.Loss, found.Loss);

                bool Differs(string part, double rebuilt, double published)
                {
                    if (Math.Abs(rebuilt - published) <= AuditedRun.PriceTolerance)
                        return false;
                    wrong.Add((location.Name, part, rebuilt, published));
                    return true;
                }
            }
            foreach (var price in wrong.OrderByDescending(price => Math.Abs(price.Expected - price.Found)).Take(MostListed))
            {
                run.Error(AuditTest.PriceRebuilt, t, price.Location, price.Expected, price.Found,
                    $"The {price.Part} at {price.Location} is {price.Found:F2}, but the reference price, shift factors, shadow prices and loss factors give {price.Expected:F2}. Locations that are off: {wrong.Count}.");
            }
            ShadowPrices(run, t);
            foreach (var correction in run.Scenario.Corrections.Where(each => each.Market == run.Case.Market && run.Case.Binding.Contains(t) && each.Start < run.Case.Periods[t].End && each.End > run.Case.Periods[t].Start))
                run.Note(AuditTest.PriceRebuilt, t, run.System.Locations[correction.Location].Name, interval.PriceAt(correction.Location).Lmp, correction.Lmp, $"The operator corrected this price after the market cleared; the cleared one was tested. {correction.Reason}");
        }
    }

    private static (double[] Energy, double[] Congestion, double[] Loss) ByBus(AuditedRun run, IntervalResult interval)
    {
        var buses = run.System.Buses.Length;
        var (energy, congestion, loss) = (new double[buses], new double[buses], new double[buses]);
        for (var bus = 0; bus < buses; bus++)
        {
            energy[bus] = interval.Islands[interval.IslandOf?[bus] ?? 0].ReferencePrice;
            loss[bus] = -energy[bus] * (interval.LossFactors?[bus] ?? 0);
            foreach (var limit in interval.Constraints)
                congestion[bus] -= limit.ShiftFactors.Length == 0 ? 0 : limit.ShiftFactors[bus] * limit.Direction * limit.ShadowPrice;
        }

        // At another reference, what the two parts average there belongs to energy.
        foreach (var island in Enumerable.Range(0, interval.SplitWeights?.Length ?? 0).GroupBy(bus => interval.IslandOf?[bus]))
        {
            var (meanCongestion, meanLoss) = (island.Sum(bus => interval.SplitWeights![bus] * congestion[bus]), island.Sum(bus => interval.SplitWeights![bus] * loss[bus]));
            foreach (var bus in island)
                (energy[bus], congestion[bus], loss[bus]) = (energy[bus] + meanCongestion + meanLoss, congestion[bus] - meanCongestion, loss[bus] - meanLoss);
        }
        return (energy, congestion, loss);
    }

    private static void ShadowPrices(AuditedRun run, int t)
    {
        var interval = run.Result.Intervals[t];
        foreach (var limit in interval.Constraints)
        {
            if (limit.ShadowPrice < -AuditedRun.PriceTolerance)
                run.Error(AuditTest.PriceRebuilt, t, limit.Name, -limit.ShadowPrice, limit.ShadowPrice, $"The shadow price of {limit.Name} is negative, but more room on a limit cannot raise the cost.");
            else if (limit.ShadowPrice > AuditedRun.PriceTolerance && limit.Direction * limit.FlowMw < limit.LimitMw - NetworkCheck.FlowTolerance)
                run.Error(AuditTest.PriceRebuilt, t, limit.Name, limit.Direction * limit.LimitMw, limit.FlowMw, $"{limit.Name} has a shadow price, but its flow is not at its limit.");
        }

        // A DC line has no shift factors. Its ends differ in price by its shadow price, and otherwise not at all.
        foreach (var (i, line) in run.System.DcLines.Index())
        {
            var spread = interval.PriceAt(line.To).Lmp - interval.PriceAt(line.From).Lmp;
            var (minMw, maxMw) = NetworkCheck.DcRange(run, i, t);
            var limit = Array.Find(interval.Constraints, limit => limit.Type == ConstraintType.DcLine && limit.Name == line.Name);
            if (maxMw > minMw && Math.Abs(spread - (limit?.Direction * limit?.ShadowPrice ?? 0)) > AuditedRun.PriceTolerance)
                run.Error(AuditTest.PriceRebuilt, t, line.Name, limit?.ShadowPrice ?? 0, spread, $"The prices at the ends of {line.Name} differ by {spread:F2}, which is not its shadow price.");
        }
    }
}
