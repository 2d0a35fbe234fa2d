namespace MarketSim.Reports.Metrics;

internal enum Aggregation { Sum, Mean, Max }

/// <summary>A figure of CAISO's Market Performance Metric Catalog (2019), under its section there.</summary>
internal sealed record Metric(string Section, string Name, string Unit, Aggregation Aggregation, string Definition)
{
    private static readonly List<Metric> Known = [];

    public static Metric Load { get; } = New("Load", nameof(Load), "MW", Aggregation.Mean, "Metered load");
    public static Metric PeakLoad { get; } = New("Load", nameof(PeakLoad), "MW", Aggregation.Max, "The highest five-minute load");
    public static Metric ScheduledShare { get; } = New("Load", nameof(ScheduledShare), "%", Aggregation.Mean, "Load cleared day-ahead, over its forecast");
    public static Metric GasPrice { get; } = New("Gas and heat rate", nameof(GasPrice), "$/MMBtu", Aggregation.Mean, "The rule `gas_price`");
    public static Metric ImpliedHeatRate { get; } = New("Gas and heat rate", nameof(ImpliedHeatRate), "MMBtu/MWh", Aggregation.Mean, "The day-ahead LMP at load, weighted by its schedule, over the gas price");
    public static Metric HydroScheduled { get; } = New("Hydro", nameof(HydroScheduled), "MWh", Aggregation.Sum, "Day-ahead schedules of plant whose fuel is hydro");
    public static Metric NetInterchange { get; } = New("Interchange", nameof(NetInterchange), "MW", Aggregation.Mean, "Imports less exports, by market");
    public static Metric Price { get; } = New("Prices", nameof(Price), "$/MWh", Aggregation.Mean, "The simple mean LMP at each LAP, hub and intertie, by market");
    public static Metric PriceByPeriod { get; } = New("Prices", nameof(PriceByPeriod), "$/MWh", Aggregation.Mean, "The same, on and off peak");
    public static Metric BidStack { get; } = New("Bid stack", nameof(BidStack), "MW", Aggregation.Mean, "Supply offered to the IFM, by price band");
    public static Metric PriceSpikes { get; } = New("Volatility", nameof(PriceSpikes), "%", Aggregation.Mean, "The share of real-time prices at load above $250, and below $0");
    public static Metric PriceChange { get; } = New("Volatility", nameof(PriceChange), "$/MWh", Aggregation.Mean, "The mean absolute change in load's price from one interval to the next");
    public static Metric PriceGap { get; } = New("Convergence", nameof(PriceGap), "$/MWh", Aggregation.Mean, "Each real-time market's price at load, less the IFM's");
    public static Metric CongestionRent { get; } = New("Congestion", nameof(CongestionRent), "$", Aggregation.Sum, "Day-ahead shadow price x flow, by kind of constraint");
    public static Metric ConstraintRent { get; } = New("Congestion", nameof(ConstraintRent), "$", Aggregation.Sum, "The same, by constraint");
    public static Metric CongestionByResource { get; } = New("Congestion", nameof(CongestionByResource), "$", Aggregation.Sum, "Day-ahead withdrawal x the congestion part of its LMP, by type of resource");
    public static Metric CongestionCostPerLoad { get; } = New("Congestion", nameof(CongestionCostPerLoad), "$/MWh", Aggregation.Mean, "Day-ahead rent over cleared load");
    public static Metric CrrVolume { get; } = New("CRRs", nameof(CrrVolume), "MW", Aggregation.Mean, "CRRs in force, allocated and auctioned");
    public static Metric CrrPayments { get; } = New("CRRs", nameof(CrrPayments), "$", Aggregation.Sum, "Charges 6700, 6701, 6703 and 6798, as payments to holders");
    public static Metric RightExemptions { get; } = New("Existing rights", nameof(RightExemptions), "$", Aggregation.Sum, "Congestion handed back, day-ahead and in real time");
    public static Metric Losses { get; } = New("Losses", nameof(Losses), "MW", Aggregation.Mean, "Losses, by market");
    public static Metric LossPrice { get; } = New("Losses", nameof(LossPrice), "$/MWh", Aggregation.Mean, "The loss part of the LMP at each LAP and hub, in the IFM and RTD");
    public static Metric LossSurplus { get; } = New("Losses", nameof(LossSurplus), "$", Aggregation.Sum, "Charge 6947, as returned to demand");
    public static Metric ReserveRequirement { get; } = New("Reserves", nameof(ReserveRequirement), "MW", Aggregation.Mean, "The day-ahead system requirement, better products included");
    public static Metric ReserveProcured { get; } = New("Reserves", nameof(ReserveProcured), "MW", Aggregation.Mean, "Day-ahead awards");
    public static Metric ReservePrice { get; } = New("Reserves", nameof(ReservePrice), "$/MW", Aggregation.Mean, "The day-ahead price, weighted by award");
    public static Metric ReserveShadowPrice { get; } = New("Reserves", nameof(ReserveShadowPrice), "$/MW", Aggregation.Mean, "The day-ahead shadow price, by product and region");
    public static Metric ReserveCostToLoad { get; } = New("Reserves", nameof(ReserveCostToLoad), "$/MWh", Aggregation.Mean, "Reserve obligations over metered load");
    public static Metric ReserveShortage { get; } = New("Reserves", nameof(ReserveShortage), "MW", Aggregation.Mean, "The FMM's shortage, by product and region");
    public static Metric RucDeviation { get; } = New("RUC", nameof(RucDeviation), "%", Aggregation.Mean, "Physical supply in RUC less that in the IFM, over the IFM's");
    public static Metric RucCapacity { get; } = New("RUC", nameof(RucCapacity), "MW", Aggregation.Mean, "RUC capacity, under contract and awarded");
    public static Metric RucPrice { get; } = New("RUC", nameof(RucPrice), "$/MW", Aggregation.Mean, "The RUC price, weighted by award");
    public static Metric RucCost { get; } = New("RUC", nameof(RucCost), "$", Aggregation.Sum, "Charge 6800");
    public static Metric VirtualVolume { get; } = New("Convergence bidding", nameof(VirtualVolume), "MW", Aggregation.Mean, "Virtual supply and demand, offered and cleared");
    public static Metric VirtualProfit { get; } = New("Convergence bidding", nameof(VirtualProfit), "$", Aggregation.Sum, "Charges 6013 and 6473, as payments");
    public static Metric Curtailment { get; } = New("Curtailment", nameof(Curtailment), "MWh", Aggregation.Sum, "The RTD forecast of variable plant less its dispatch, by fuel");
    public static Metric FlexPayments { get; } = New("Flexible ramp", nameof(FlexPayments), "$", Aggregation.Sum, "Charges 7070, 7071 and 7081, as payments");
    public static Metric Offsets { get; } = New("Offsets", nameof(Offsets), "$", Aggregation.Sum, "Charges 6477, 6774 and 6985");
    public static Metric Uplift { get; } = New("Bid cost recovery", nameof(Uplift), "$", Aggregation.Sum, "Charges 6620, 6630 and 66200, as payments");
    public static Metric UpliftByArea { get; } = New("Bid cost recovery", nameof(UpliftByArea), "$", Aggregation.Sum, "The same, by the area of the generator's bus");
    public static Metric RecoveredCosts { get; } = New("Bid cost recovery", nameof(RecoveredCosts), "$", Aggregation.Sum, "The bid costs of generators that were paid, by market and part");
    public static Metric MakeWhole { get; } = New("Make-whole", nameof(MakeWhole), "$", Aggregation.Sum, "Charge 6014, as a payment");
    public static Metric Disruptions { get; } = New("Disruptions", nameof(Disruptions), "runs", Aggregation.Sum, "Runs that needed a fallback, by market");
    public static Metric Excursions { get; } = New("Power balance", nameof(Excursions), "intervals", Aggregation.Sum, "RTD intervals with a shortage, or an excess");
    public static Metric OnlineCapacity { get; } = New("Online capacity", nameof(OnlineCapacity), "MW", Aggregation.Mean, "The day-ahead minimum and the shortfall on it, by region");
    public static Metric AvailabilityCharges { get; } = New("Availability", nameof(AvailabilityCharges), "$", Aggregation.Sum, "Charges 8830 and 8831");
    public static Metric ExceptionalVolume { get; } = New("Exceptional dispatch", nameof(ExceptionalVolume), "MWh", Aggregation.Sum, "Volume, by reason");
    public static Metric ExceptionalCost { get; } = New("Exceptional dispatch", nameof(ExceptionalCost), "$", Aggregation.Sum, "Charges 6482 and 6488, as payments");
    public static Metric Blocked { get; } = New("Blocking", nameof(Blocked), "hours", Aggregation.Sum, "Resource-hours under a block, by kind");
    public static Metric LimitAdjustment { get; } = New("Limit adjustments", nameof(LimitAdjustment), "%", Aggregation.Mean, "The operator's adjustment while it lasts, by constraint");
    public static Metric Transfer { get; } = New("Imbalance market", nameof(Transfer), "MW", Aggregation.Mean, "Each area's net export in the FMM and RTD");
    public static Metric AreaPrice { get; } = New("Imbalance market", nameof(AreaPrice), "$/MWh", Aggregation.Mean, "The RTD price at each area's load");
    public static Metric FailedTests { get; } = New("Imbalance market", nameof(FailedTests), "hours", Aggregation.Sum, "Failed sufficiency tests, by area and test");
    public static Metric AreaCharges { get; } = New("Imbalance market", nameof(AreaCharges), "$", Aggregation.Sum, "Charges 64600 to 67740");

    public static IReadOnlyList<Metric> All => Known;

    /// <summary>The metric reference, as a Markdown table.</summary>
    public static string Reference() => "| Section | Metric | Unit | Over a day | Is |\n|---|---|---|---|---|\n"
        + string.Concat(Known.Select(metric => $"| {metric.Section} | `{metric.Name}` | {metric.Unit} | {metric.Aggregation.Name()} | {metric.Definition} |\n"));

    private static Metric New(string section, string name, string unit, Aggregation aggregation, string definition)
    {
        Known.Add(new(section, Names.Snake(name), unit, aggregation, definition));
        return Known[^1];
    }
}
