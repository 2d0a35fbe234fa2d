using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Reflection;
using System.Runtime.Serialization;

namespace MarketSim.Contracts;

public enum Strategy { Tuned, Plain }

public enum MitigationMethod { Decomposition, Off, TwoRun, ShiftFactor, TwoRunPrice }

/// <summary>The designs of Harvey's examples for CAISO's Market Surveillance Committee (2019), by their numbers there.</summary>
public enum DayAheadDesign
{
    [EnumMember(Value = "1A")] Sequential,
    [EnumMember(Value = "1B")] HistoricalGapAsFlex,
    [EnumMember(Value = "1B2")] HistoricalGapAsCapacity,
    [EnumMember(Value = "1C")] ActualGapAsFlex,
    [EnumMember(Value = "1D")] ForecastPass,
    [EnumMember(Value = "1E")] FinalDispatch,
    [EnumMember(Value = "2")] Combined,
}

public enum ImportCapacity { None, Energy, Bid }

public enum CrrPrice { Lmp, Energy }

public enum PricingRule { Fixed, Relaxed }

public enum IntertieSettlement { Fmm, Hasp }

public enum ContingencySet { Listed, All, Off }

public enum ReferenceWeights { Load, Generation }

public enum BcrNetting { Separate, All }

/// <summary>A step of a demand curve: beyond <paramref name="BeyondMw"/> of shortage, a MW is worth this share of the bid cap.</summary>
public readonly record struct ShortageStep(double BeyondMw, double ShareOfCap);

/// <summary>The market's rules. A scenario sets each by its name in snake case. The rule reference is generated from this record.</summary>
public sealed record Rules
{
    [Category("Timeline"), Range(0, 24), Description("Hours before a trading day at which its day-ahead bids close. Later events are unknown to that day's IFM and RUC.")]
    public double DayAheadLeadH { get; init; } = 14;

    [Category("Timeline"), Range(60, 120), Description("Minutes before an hour at which its real-time bids close and HASP runs.")]
    public double HaspLeadMin { get; init; } = 75;

    [Category("Timeline"), Range(15, 60), Description("Minutes before its FMM interval at which an RTUC run starts. Its instructions go out 15 minutes later.")]
    public double RtucLeadMin { get; init; } = 37.5;

    [Category("Timeline"), Range(0, 15), Description("Minutes before its interval at which an RTD run starts.")]
    public double RtdLeadMin { get; init; } = 7.5;

    [Category("Timeline"), Range(1, 13), Description("Five-minute intervals in an RTD run, the binding one included.")]
    public int RtdIntervals { get; init; } = 13;

    [Category("Timeline"), Range(0, 120), Description("The longest start time, in minutes, of a unit that RTUC may start and stop.")]
    public double FastStartMin { get; init; } = 60;

    [Category("Timeline"), Range(0, 270), Description("The longest start time, in minutes, of a unit that the hourly short-term commitment may start and stop. It runs only if some unit lies between the two.")]
    public double MediumStartMin { get; init; } = 240;

    [Category("Timeline"), Range(2, 8), Description("Hours that the short-term commitment looks ahead, in half-hour intervals.")]
    public double StucHorizonH { get; init; } = 4.5;

    [Category("Designs"), Description("How the day-ahead market provides for the forecast: `1A`, `1B`, `1B2`, `1C`, `1D`, `1E` or `2`.")]
    public DayAheadDesign DayAheadDesign { get; init; } = DayAheadDesign.Sequential;

    [Category("Designs"), Range(0, 1), Description("Designs 1B and 1B2: the share of the load forecast that has, in the past, not cleared day-ahead.")]
    public double HistoricalGapShare { get; init; } = 0.03;

    [Category("Designs"), Description("Whether imports offer reliability capacity: `none`, at their `energy` bid, or at their ruc `bid`.")]
    public ImportCapacity ImportReliabilityCapacity { get; init; } = ImportCapacity.None;

    [Category("Designs"), Description("Whether the pricing run holds the commitment `fixed`, or has it `relaxed` as in extended LMP.")]
    public PricingRule Pricing { get; init; } = PricingRule.Fixed;

    [Category("Network"), Description("Whether branches with resistance have marginal losses.")]
    public bool Losses { get; init; } = true;

    [Category("Network"), Range(1, 20), Description("How many times, at most, a run works its loss factors out again from its own flows.")]
    public int LossIterations { get; init; } = 2;

    [Category("Network"), Description("The contingencies to secure: those `listed` in contingencies.csv, those and `all` single branches, or `off`.")]
    public ContingencySet Contingencies { get; init; } = ContingencySet.Listed;

    [Category("Network"), Description("Whether the energy part of an LMP is the price at `load` or at `generation`. It changes the split, and not the LMP.")]
    public ReferenceWeights Reference { get; init; } = ReferenceWeights.Load;

    [Category("Network"), Range(0, 1), Description("The share by which a balancing area's base schedule may miss its load forecast and pass the balancing test.")]
    public double BalancingTestShare { get; init; } = 0.01;

    [Category("Solver"), Range(0, 1), Description("The proven relative gap at which a commitment is accepted.")]
    public double MipGap { get; init; } = 0.005;

    [Category("Solver"), Description("`tuned` dives from the LP, and adds line limits as they are violated. `plain` hands HiGHS the whole model.")]
    public Strategy Strategy { get; init; } = Strategy.Tuned;

    [Category("Solver"), Range(1, int.MaxValue), Description("Branch-and-bound nodes after which the best commitment so far is accepted, with its gap.")]
    public int MipNodeLimit { get; init; } = 20_000;

    [Category("Solver"), Range(0.001, 1e7), Description("Seconds in the solver, over all cores, after which one market run is given up. A last guard: results that it affects are not reproducible.")]
    public double SolverTimeLimitS { get; init; } = 3600;

    [Category("Prices"), Range(1, 1e7), Description("The highest energy bid, in $/MWh. Also the pricing run's penalty for a shortage and for cut demand.")]
    public double BidCap { get; init; } = 1000;

    [Category("Prices"), Range(-1e7, 0), Description("The lowest energy bid, in $/MWh. Also the price of an excess and of cut supply.")]
    public double BidFloor { get; init; } = -150;

    [Category("Prices"), Range(1, 1e8), Description("Scheduling run: the penalty for a MWh of shortage or excess.")]
    public double BalancePenalty { get; init; } = 6500;

    [Category("Prices"), Range(1, 1e8), Description("Day-ahead scheduling run: the penalty for a MWh over a transmission limit.")]
    public double TransmissionPenalty { get; init; } = 5000;

    [Category("Prices"), Range(1, 1e8), Description("Real-time scheduling run: the penalty for a MWh over a transmission limit.")]
    public double RealTimeTransmissionPenalty { get; init; } = 1500;

    [Category("Prices"), Range(0, 1e8), Description("Pricing run: the penalty for a MWh over a transmission limit that was relaxed.")]
    public double TransmissionPricingPenalty { get; init; } = 1000;

    [Category("Prices"), Length(3, 3), Description("Scheduling run: the penalties for cutting self-scheduled supply that is a price taker, must-take, or an existing right.")]
    public double[] SupplyCutPenalties { get; init; } = [400, 800, 1200];

    [Category("Prices"), Length(3, 3), Description("The same for self-scheduled demand, day-ahead.")]
    public double[] DemandCutPenalties { get; init; } = [4000, 4300, 4600];

    [Category("Prices"), Length(3, 3), Description("The same for self-scheduled exports and charging, in real time.")]
    public double[] RealTimeDemandCutPenalties { get; init; } = [1100, 1200, 1300];

    [Category("Prices"), Range(1e-4, 1), Description("Pricing run: how many MW further a relaxed constraint may give.")]
    public double PricingEpsilonMw { get; init; } = 0.001;

    [Category("Prices"), Description("Whether the day-ahead auction allows no relaxation and no reserve shortage, as benchmark problems define it. If that is infeasible, the penalties apply after all.")]
    public bool HardConstraints { get; init; }

    [Category("Reserves"), Range(1, 1e6), Description("Minutes of ramp that a resource's reserve awards must fit.")]
    public double ReserveMin { get; init; } = 10;

    [Category("Reserves"), Description("Whether upward reserve also counts against a unit's ramp between intervals and its start-up and shut-down limits, as in pglib-uc.")]
    public bool ReservesShareRamp { get; init; }

    [Category("Reserves"), Description("The demand curve for regulation up: steps of `MW short:share of the bid cap`.")]
    public ShortageStep[] RegUpShortage { get; init; } = [new(0, 0.2)];

    [Category("Reserves"), Description("The demand curve for regulation down.")]
    public ShortageStep[] RegDownShortage { get; init; } = [new(0, 0.5), new(32, 0.6), new(84, 0.7)];

    [Category("Reserves"), Description("The demand curve for spin.")]
    public ShortageStep[] SpinShortage { get; init; } = [new(0, 0.1)];

    [Category("Reserves"), Description("The demand curve for non-spin.")]
    public ShortageStep[] NonSpinShortage { get; init; } = [new(0, 0.5), new(70, 0.6), new(210, 0.7)];

    [Category("Reserves"), Description("The demand curve for flexible ramp up, and for the reliability capacity of design 1B2.")]
    public ShortageStep[] FlexUpShortage { get; init; } = [new(0, 0.247)];

    [Category("Reserves"), Description("The demand curve for flexible ramp down.")]
    public ShortageStep[] FlexDownShortage { get; init; } = [new(0, 0.152)];

    [Category("Reserves"), Range(1, 60), Description("Minutes of ramp that a day-ahead flexible ramp award must fit, reserves included. In real time it must fit the interval.")]
    public double FlexMin { get; init; } = 15;

    [Category("Reserves"), Range(1, 13), Description("In how many of its intervals, from the first, an RTD run buys flexible ramp.")]
    public int RtdFlexIntervals { get; init; } = 2;

    [Category("Reserves"), Range(0, 1e8), Description("The penalty, in $ an hour, for each MW by which committed capacity falls short of a minimum.")]
    public double OnlineCapacityPenalty { get; init; } = 1000;

    [Category("Reserves"), Range(0, 1440), Description("Minutes after a generator's forced outage in which RTD may dispatch spin and non-spin at their energy bids.")]
    public double ContingencyReleaseMin { get; init; } = 15;

    [Category("Reserves"), Range(0, 1e8), Description("Scheduling run: the penalty for a MW of an earlier market's reserve award that is not held.")]
    public double ReserveReleasePenalty { get; init; } = 3000;

    [Category("Reserves"), Range(0, 1e8), Description("Pricing run: the same penalty. Energy from released reserve costs its bid plus this.")]
    public double ReserveReleasePrice { get; init; } = 250;

    [Category("Storage"), Range(0, 1e7), Description("Real time: the cost, in $/MWh, of ending a run with less in store, or less of a daily energy limit left, than the day-ahead schedule needs.")]
    public double StoredEnergyValue { get; init; } = 100;

    [Category("Storage"), Range(0, 24), Description("Hours for which storage must be able to deliver its reserve awards from what it holds.")]
    public double ReserveDurationH { get; init; } = 0.5;

    [Category("Mitigation"), Description("How local market power is found: `decomposition`, `off`, or for comparison `two_run`, `shift_factor` or `two_run_price`.")]
    public MitigationMethod Mitigation { get; init; } = MitigationMethod.Decomposition;

    [Category("Mitigation"), Description("The bus from which non-competitive congestion is measured. By default, the one with the most generating capacity.")]
    public string? MitigationReferenceBus { get; init; }

    [Category("Mitigation"), Range(0, 100), Description("How many of the largest net sellers the pivotal supplier test removes.")]
    public int PivotalSuppliers { get; init; } = 3;

    [Category("Mitigation"), Range(0, 100), Description("Caps every start-up and minimum-load bid at this multiple of the unit's default cost, where it has one. Unset, they are not mitigated.")]
    public double? CommitmentCostCap { get; init; }

    [Category("Settlement"), Description("The price at which hourly interties settle their change from the day-ahead schedule.")]
    public IntertieSettlement IntertieSettlement { get; init; } = IntertieSettlement.Fmm;

    [Category("Settlement"), Description("`separate` recovers the IFM shortfall alone, and nets RUC with real time. `all` nets the three.")]
    public BcrNetting BcrNetting { get; init; } = BcrNetting.Separate;

    [Category("Settlement"), Description("Design 2: whether CRRs settle on the full `lmp`, or on the price of the `energy` balance alone.")]
    public CrrPrice CrrPrice { get; init; } = CrrPrice.Lmp;

    [Category("Settlement"), Range(0, 10), Description("The share of a constraint's limit that a CRR holder's virtual awards must load for the settlement rule to take revenue back.")]
    public double CrrRuleShare { get; init; } = 0.1;

    [Category("Settlement"), Range(0, 1), Description("Resource adequacy: the monthly availability below which a resource is charged.")]
    public double AvailabilityFloor { get; init; } = 0.945;

    [Category("Settlement"), Range(0, 1), Description("The availability above which it is paid.")]
    public double AvailabilityCeiling { get; init; } = 0.985;

    [Category("Settlement"), Range(0, 1e4), Description("The charge, in $ a kW-month. The payment is at most three times this.")]
    public double AvailabilityPrice { get; init; } = 4.40;

    [Category("Settlement"), Range(1, 24), Description("The first hour ending, by the clock, in which availability is assessed.")]
    public int AvailabilityFirstHour { get; init; } = 17;

    [Category("Settlement"), Range(1, 24), Description("The last.")]
    public int AvailabilityLastHour { get; init; } = 21;

    [Category("Settlement"), Range(0.01, 1e4), Description("The price of gas, in $/MMBtu. Only the report's implied heat rate uses it.")]
    public double GasPrice { get; init; } = 4;

    [Category("CRR auction"), Range(0, 1), Description("The share of each limit that the allocation may use.")]
    public double CrrAllocationShare { get; init; } = 0.75;

    [Category("CRR auction"), Range(0, 1), Description("The share of each limit that all CRRs together may use after the auction.")]
    public double CrrAuctionShare { get; init; } = 1;

    [Category("Forecasts"), Range(0, 1), Description("Seeded error added to the day-ahead forecasts, as a standard deviation relative to each value. HASP gets half of it, FMM a quarter and RTD an eighth.")]
    public double ForecastError { get; init; }

    [Category("Forecasts"), Description("The seed of that error, and of a bundled scenario's weather.")]
    public int Seed { get; init; } = 1;

    /// <summary>These rules, with another set's values for those that only settlement reads.</summary>
    public Rules WithSettlementOf(Rules other)
    {
        var rules = this with { };
        foreach (var rule in typeof(Rules).GetProperties().Where(rule => rule.GetCustomAttribute<CategoryAttribute>()!.Category == "Settlement"))
            rule.SetValue(rules, rule.GetValue(other));
        return rules;
    }

    /// <summary>The same for those that no day-ahead market reads.</summary>
    public Rules WithRealTimeOf(Rules other) => this with
    {
        HaspLeadMin = other.HaspLeadMin,
        RtucLeadMin = other.RtucLeadMin,
        RtdLeadMin = other.RtdLeadMin,
        RtdIntervals = other.RtdIntervals,
        FastStartMin = other.FastStartMin,
        MediumStartMin = other.MediumStartMin,
        StucHorizonH = other.StucHorizonH,
        BalancingTestShare = other.BalancingTestShare,
        RealTimeTransmissionPenalty = other.RealTimeTransmissionPenalty,
        RealTimeDemandCutPenalties = other.RealTimeDemandCutPenalties,
        RtdFlexIntervals = other.RtdFlexIntervals,
        ContingencyReleaseMin = other.ContingencyReleaseMin,
        StoredEnergyValue = other.StoredEnergyValue,
    };

    public ShortageStep[] ShortageCurve(Product product) => product switch
    {
        Product.RegUp => RegUpShortage,
        Product.RegDown => RegDownShortage,
        Product.Spin => SpinShortage,
        Product.NonSpin => NonSpinShortage,
        Product.FlexUp or Product.Ruc => FlexUpShortage,
        Product.FlexDown => FlexDownShortage,
        _ => throw new ArgumentOutOfRangeException(nameof(product), product, "This product has no demand curve."),
    };
}
