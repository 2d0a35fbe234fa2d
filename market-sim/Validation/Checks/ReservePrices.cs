namespace MarketSim.Validation.Checks;

/// <summary>Test 4: reserve prices are rebuilt from shadow prices. Test 5: each binding requirement has something at its margin.</summary>
internal static class ReservePrices
{
    private const double Cent = AuditedRun.PriceTolerance;

    public static void Test(AuditedRun run, bool margins)
    {
        for (var t = 0; t < run.Intervals; t++)
        {
            var rows = run.Result.Intervals[t].Requirements;
            foreach (var row in rows)
            {
                var rebuilt = rows.Where(other => Helps(row.Product, other.Product) && run.System.Regions[other.Region].Contains(run.System.Regions[row.Region])).Sum(other => other.ShadowPrice);
                if (Math.Abs(rebuilt - row.Price) > Cent)
                    run.Error(AuditTest.ReservePriceRebuilt, t, Name(run, row), rebuilt, row.Price, $"The price of {Name(run, row)} is {row.Price:F2}, but the requirements that it helps to meet have shadow prices of {rebuilt:F2}.");
                if (row.ShadowPrice < -Cent || (row.RequiredMw == 0 && row.ShadowPrice > Cent))
                    run.Error(AuditTest.ReservePriceRebuilt, t, Name(run, row), 0, row.ShadowPrice, $"{Name(run, row)} cannot have a shadow price of {row.ShadowPrice:F2}.");
            }
            foreach (var need in run.Case.Requirements.Where(need => margins && need.Mw[t] > 0))
            {
                if (Array.Find(rows, row => row.Product == need.Product && row.Region == need.Region) is { } row)
                    Margin(run, t, row);
                else
                    run.Error(AuditTest.ReservePriceRebuilt, t, need.Product.Name(), null, null, $"{need.Product.Name()} is required in {run.System.Regions[need.Region].Name}, but has no price.");
            }
        }
    }

    public static string Name(AuditedRun run, RequirementResult row) => $"{row.Product.Name()} in {run.System.Regions[row.Region].Name}";

    /// <summary>The cascade, from the best upward reserve to the least.</summary>
    public static bool Helps(Product award, Product requirement) => award == requirement || (Rank(award) > 0 && Rank(award) < Rank(requirement));

    private static int Rank(Product product) => product switch { Product.RegUp => 1, Product.Spin => 2, Product.NonSpin => 3, _ => 0 };

    private static void Margin(AuditedRun run, int t, RequirementResult row)
    {
        var counted = Products.Awarded.Where(product => Helps(product, row.Product)).ToList();
        var suppliers = Enumerable.Range(0, run.System.Resources.Length).Where(r => run.System.IsIn(run.System.Resources[r].Location, row.Region)).ToList();
        var requiredMw = run.Case.Requirements.Where(need => need.Region == row.Region && counted.Contains(need.Product)).Sum(need => need.Mw[t]);
        var shortMw = requiredMw - Supplied(run.Result.Schedules);
        if (Math.Abs(Math.Max(0, shortMw) - row.ShortageMw) > NetworkCheck.FlowTolerance)
            run.Error(AuditTest.Feasibility, t, Name(run, row), row.ShortageMw, shortMw, $"The awards leave {Name(run, row)} {Math.Max(0, shortMw):F3} MW short, not the {row.ShortageMw:F3} MW published.");

        // The shadow price must lie on the demand curve, between the values of the MW on either side of the shortage.
        shortMw = requiredMw - Supplied(run.Result.PricingSchedules ?? run.Result.Schedules);
        var (least, most) = (Worth(shortMw - NetworkCheck.FlowTolerance), Worth(shortMw + NetworkCheck.FlowTolerance));
        if (row.ShadowPrice < least - Cent || (row.ShadowPrice > most + Cent && !run.Case.IsHard))
        {
            run.Error(AuditTest.MarginalReserve, t, Name(run, row), row.ShadowPrice < least ? least : most, row.ShadowPrice,
                $"{Name(run, row)} is {Math.Abs(shortMw):F3} MW {(shortMw > 0 ? "short" : "over")}, so its demand curve does not allow a shadow price of {row.ShadowPrice:F2}.");
        }
        else if (row.ShadowPrice > Cent && Math.Abs(row.ShadowPrice - least) > Cent && Math.Abs(row.ShadowPrice - most) > Cent && run.Case.Binding.Contains(t))
        {
            MarginalSupplier(run, t, row, [.. from unit in suppliers.Select(run.PricingPosition) from product in counted where unit[product, t] is not null select (unit, unit[product, t]!)]);
        }

        double Supplied(Schedule[] schedules) => suppliers.Sum(r => counted.Sum(product => schedules[r].Award(product, t)));

        double Worth(double mw) => mw < 0 ? 0 : run.Rules.ShortageCurve(row.Product).Last(step => step.BeyondMw <= mw).ShareOfCap * run.Rules.BidCap;
    }

    private static void MarginalSupplier(AuditedRun run, int t, RequirementResult row, List<(ResourcePosition Unit, Quantity Award)> awards)
    {
        if (awards.Exists(each => Math.Abs(each.Award.Gain(1)) <= Cent || Math.Abs(each.Award.Gain(-1)) <= Cent)
            || awards.OrderByDescending(each => each.Award.CostUp == each.Award.CostDown).Any(each => each.Unit.Moves.Indifference(each.Award) is not null))
            return;
        if (run.SchedulesAgree && awards.Exists(each => each.Unit.Moves.IsCornered(each.Award)))
            run.Note(AuditTest.MarginalReserve, t, Name(run, row), null, row.ShadowPrice, $"The awards stand at a corner, where a range of prices clears {Name(run, row)}. Every award agrees with this one.");
        else
            run.Error(AuditTest.MarginalReserve, t, Name(run, row), null, row.ShadowPrice, $"{Name(run, row)} has a shadow price of {row.ShadowPrice:F2}, but no supplier or demand-curve step is at its margin.");
    }
}
