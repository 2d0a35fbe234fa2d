using System.Runtime.Serialization;

namespace MarketSim.Contracts;

/// <summary>A cleared market run, advisory intervals included. MW and prices are rounded to six decimals.</summary>
/// <param name="Intervals">By interval of the case.</param>
/// <param name="Schedules">By resource.</param>
public sealed record MarketResult(ClearingCase Case, IntervalResult[] Intervals, Schedule[] Schedules, SolveReport Solve)
{
    [IgnoreDataMember] public Market Market => Case.Market;

    /// <summary>The pricing run's own dispatch. Present only when it solved another problem than the scheduling run.</summary>
    public Schedule[]? PricingSchedules { get; init; }

    /// <summary>Under relaxed pricing, the prices with the commitment fixed. Those are the ones that support the dispatch.</summary>
    public IntervalResult[]? FixedCommitmentPrices { get; init; }

    /// <summary>Set when the run did not clear in the ordinary way.</summary>
    public Disruption? Disruption { get; init; }

    /// <summary>Contingencies that would split the network, and so cannot be secured by dispatch.</summary>
    public string[] IslandingContingencies { get; init; } = [];

    public IntervalResult At(int minute) => Intervals[Case.IntervalAt(minute)];

    public double MwAt(int resource, int minute) => Schedules[resource].Mw[Case.IntervalAt(minute)];

    public double AwardAt(int resource, Product product, int minute) => Schedules[resource].Award(product, Case.IntervalAt(minute));

    public bool IsOnAt(int resource, int minute) => Schedules[resource].IsOn(Case.IntervalAt(minute));

    public Offer OfferAt(int resource, int minute) => Case.Resources[resource].Offers[Case.IntervalAt(minute)];
}

public enum Fallback { SecondSolver, AdvisoryInterval, UnmitigatedBids }

/// <summary>A market run that failed, and what was used in its place.</summary>
public sealed record Disruption(string Cause, Fallback Fallback);

/// <summary>One resource's awards, by interval.</summary>
/// <param name="Mw">Energy, as an injection.</param>
public sealed record Schedule(double[] Mw)
{
    /// <summary>Null for a resource that needs no commitment.</summary>
    public bool[]? On { get; init; }

    /// <summary>Capacity awards by product, then interval; null where there are none.</summary>
    public double[]?[]? AwardMw { get; init; }

    /// <summary>Storage: the energy in store at each interval's end.</summary>
    public double[]? StoredMwh { get; init; }

    /// <summary>Storage: where the market had to choose a direction, what it chose.</summary>
    public StorageMode[]? Mode { get; init; }

    /// <summary>A multi-stage generator's configuration; -1 when it is off.</summary>
    public int[]? Configuration { get; init; }

    /// <summary>The band of its ramp curve to which the pricing run held it.</summary>
    public int[]? Band { get; init; }

    /// <summary>1 or -1 where it is on its way up or down through a forbidden region.</summary>
    public int[]? Crossing { get; init; }

    /// <summary>For a unit with a regulation range, whether it is held within it.</summary>
    public bool[]? Regulating { get; init; }

    /// <summary>The intervals in which its own limits, or an instruction, could not all be met, so that one gave way.</summary>
    public int[]? Strained { get; init; }

    public bool IsOn(int t) => On?[t] ?? true;

    public double Award(Product product, int t) => AwardMw?[(int)product]?[t] ?? 0;
}

public enum StorageMode : byte { Any, Discharging, Charging, Idle }

/// <summary>A price in $/MWh, by its parts.</summary>
public readonly record struct Price(double Energy, double Congestion, double Loss)
{
    [IgnoreDataMember] public double Lmp => Math.Round(Energy + Congestion + Loss, 6);
}

/// <summary>The prices of one interval, and what set them. The three parts are by location.</summary>
public sealed record IntervalResult(double[] Energy, double[] Congestion, double[] Loss)
{
    public Island[] Islands { get; init; } = [];

    /// <summary>By bus, its index in <see cref="Islands"/>. Null when there is one island.</summary>
    public int[]? IslandOf { get; init; }

    /// <summary>By bus, the MW lost for a MW injected there and withdrawn at load. Null without losses.</summary>
    public double[]? LossFactors { get; init; }

    /// <summary>By bus, the weights of the reference at which prices were split, where that is not load.</summary>
    public double[]? SplitWeights { get; init; }

    /// <summary>Each minimum of online capacity, and the shortfall on it. They have no price.</summary>
    public RequirementResult[] OnlineCapacity { get; init; } = [];

    /// <summary>The limits that bind or were relaxed.</summary>
    public ConstraintResult[] Constraints { get; init; } = [];

    public RequirementResult[] Requirements { get; init; } = [];

    /// <summary>The prices of the forecast's own balance, where the run had one. They are already a part of these.</summary>
    public IntervalResult? Reliability { get; init; }

    /// <summary>By DC line.</summary>
    public double[] DcFlowMw { get; init; } = [];

    /// <summary>Whether the scheduling run cut a self-schedule, released reserve, or relaxed a limit or the balance.</summary>
    public bool Relaxed { get; init; }

    /// <summary>Demand not met; negative for an excess.</summary>
    [IgnoreDataMember] public double ShortageMw => Islands.Sum(island => island.ShortageMw);

    [IgnoreDataMember] public double LossesMw => Islands.Sum(island => island.LossesMw);

    public Price PriceAt(int location) => new(Energy[location], Congestion[location], Loss[location]);

    /// <summary>What a MW of a product earns at a location: the price of the smallest region around it that has one.</summary>
    public double CapacityPrice(PowerSystem system, Product product, int location)
    {
        if (product == Product.Ruc && Reliability is not null)
            return Reliability.PriceAt(location).Lmp;
        RequirementResult? nearest = null;
        foreach (var row in Requirements)
        {
            if (row.Product == product && system.IsIn(location, row.Region)
                && (nearest is null || (system.Regions[row.Region].Size, -row.Region).CompareTo((system.Regions[nearest.Region].Size, -nearest.Region)) < 0))
                nearest = row;
        }

        return nearest?.Price ?? 0;
    }
}

/// <summary>A part of the network that balances on its own.</summary>
/// <param name="ReferencePrice">The price at its load-weighted reference.</param>
public sealed record Island(double ReferencePrice, double ShortageMw, double LossesMw);

/// <summary>A transmission limit at or beyond which the schedule lies.</summary>
/// <param name="Direction">1 when the limit is on positive flow, -1 when on negative.</param>
/// <param name="LimitMw">In that direction.</param>
/// <param name="ShadowPrice">The saving from one more MW of limit, in $/MWh; never negative.</param>
/// <param name="ShiftFactors">By bus, the flow caused by a MW injected there and withdrawn at the reference. Empty for a DC line.</param>
public sealed record ConstraintResult(
    string Name, ConstraintType Type, int Direction, double FlowMw, double LimitMw, double ShadowPrice, double[] ShiftFactors)
{
    /// <summary>Its declared status in mitigation; null leaves it to the pivotal supplier test.</summary>
    public bool? Competitive { get; init; }

    /// <summary>Whether it limits the power flow of the forecast, rather than that of the schedules.</summary>
    public bool OnForecast { get; init; }

    /// <summary>Set where only the pricing run's dispatch, whose flow <see cref="FlowMw"/> then is, reaches the limit.</summary>
    public double? ScheduledFlowMw { get; init; }

    [IgnoreDataMember] public double ViolationMw => Math.Max(0, Direction * FlowMw - LimitMw);
}

/// <summary>A product in a region.</summary>
/// <param name="RequiredMw">With the requirements for better products there. Zero where the region has only a price.</param>
/// <param name="Price">The sum of the shadow prices of every requirement that an award here helps to meet.</param>
public sealed record RequirementResult(Product Product, int Region, double RequiredMw, double ShortageMw, double ShadowPrice, double Price);

/// <summary>How a run was solved.</summary>
/// <param name="Cost">The bid cost of the schedule over the horizon, in $, without penalties.</param>
/// <param name="Objective">The scheduling run's objective: that cost plus penalties.</param>
/// <param name="Bound">A proven lower bound on the objective.</param>
public sealed record SolveReport(double Cost, double Objective, double Bound)
{
    public int Rows { get; init; }

    public int Columns { get; init; }

    public int Integers { get; init; }

    /// <summary>Wall-clock time in the solver. It reaches no result table.</summary>
    public double SolverSeconds { get; init; }

    [IgnoreDataMember] public double Gap => Math.Max(0, Objective - Bound) / Math.Max(1, Math.Abs(Objective));
}
