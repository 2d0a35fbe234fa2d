using MarketSim.Reports.Studies;
using MarketSim.Scenarios;
using MarketSim.Tests.Properties;
using static MarketSim.Contracts.Market;

namespace MarketSim.Tests.Clearing;

/// <summary>The eight observations of Harvey (2019), in his order, and the other ways to price and to mitigate.</summary>
public class DesignTests
{
    /// <summary>The example's true gap: 1,200 of 41,150 MW.</summary>
    private const string TrueGap = "historical_gap_share=0.029161604";

    private static Outcome Run(string example, string design, params string[] rules) => new(ScenarioReader.Read(Path.Combine(Places.Examples, $"designs-{example}"), Options(design, rules)));

    private static ScenarioOptions Options(string design, string[] rules) => new() { Rules = [("day_ahead_design", design), .. ScenarioOptions.ParseRules(rules)] };

    private static DesignMeasures Measures(Outcome run) => new(run.Scenario, run.Result(Ifm), run.Result(Ruc));

    [Fact]
    public void Flexible_capacity_for_the_forecast_costs_more_than_hourly_capacity()
    {
        var (flexible, hourly) = (Run("base", "1C"), Run("base", "1B2", TrueGap));

        // X gives up $5 of energy margin on its $8 bid, where E gives up $2 on $2.
        Assert.Equal((13, 4), (flexible.CapacityPrice(Ifm, Product.FlexUp), hourly.CapacityPrice(Ifm, Product.FlexUp)));
        Assert.True(flexible.Result(Ifm).Solve.Cost > hourly.Result(Ifm).Solve.Cost);
        Assert.Equal(-1200 * 2, (double)hourly.Amount(6800), 0.05);
    }

    [Fact]
    public void Capacity_bought_by_zone_may_not_be_deliverable() => Assert.Equal(500, Measures(Run("base", "1B2", TrueGap)).UndeliverableMwh(), 0.01);

    [Fact]
    public void Historical_amount_is_too_little_or_too_much()
    {
        var (little, right, much) = (Run("base", "1B", "historical_gap_share=0"), Run("base", "1B", TrueGap), Run("base", "1B", "historical_gap_share=0.04"));
        Assert.Equal(Run("base", "1A").Result(Ruc).Solve.Cost, little.Result(Ruc).Solve.Cost);
        Assert.True(much.Result(Ifm).Solve.Cost > right.Result(Ifm).Solve.Cost + 1000);
    }

    [Fact]
    public void Forecast_pass_buys_capacity_where_it_is_needed()
    {
        var run = Run("base", "1D");
        Assert.Equal((250, 250, false), (run.Award(Ruc, "Y", Product.Ruc), run.Award(Ruc, "Z", Product.Ruc), run.IsOn(Ruc, "Z")));
        Assert.Equal(-(500 * 10 + 700 * 2), run.Amount(6800));
    }

    [Fact]
    public void Sequential_prices_are_slightly_inconsistent_and_under_high_load_greatly()
    {
        // Y earns nothing on its 200 MW of energy above minimum load, and would earn $1 a MW as capacity.
        Assert.Equal(200, Measures(Run("base", "1D")).PriceInconsistency());

        // In thousands, from A0, A1, X, Y, B0, D, E, F and G, with capacity at $350 against energy at $275 and $250.
        Assert.Equal(1000 * (300 + 368.5 + 123.6 + 127.1 + 2000 + 477.6 + 172 + 199.2 + 210.4), Measures(Run("high-load", "1D", "import_reliability_capacity=energy")).PriceInconsistency(), 0.01);
    }

    [Theory]
    [InlineData("base")]
    [InlineData("high-load")]
    public void Combined_prices_are_consistent(string example) => Assert.Equal(0, Measures(Run(example, "2")).PriceInconsistency(), 0.01);

    [Fact]
    public void Forecast_raises_energy_prices_only_in_the_combined_design() => Assert.Equal((250, 350), (Run("high-load", "1D").Lmp(Ifm, "B"), Run("high-load", "2").Lmp(Ifm, "B")));

    [Fact]
    public void Capacity_on_the_interties_brings_those_prices_down() => Assert.Equal(251, Run("high-load", "2", "import_reliability_capacity=bid").Lmp(Ifm, "B"));

    [Theory]
    [InlineData("1D", "lmp", 91_000, 91_000)]
    [InlineData("2", "lmp", 98_000, 98_000)]
    [InlineData("2", "energy", 98_000, 42_000)]
    public void Crrs_from_b_to_a_are_paid_as_in_the_paper(string design, string price, decimal rent, decimal paid)
    {
        var files = ScenarioSource.Open(Path.Combine(Places.Examples, "designs-base"), Options(design, [$"crr_price={price}"]));
        files.Add("crrs.csv", "holder,source,sink,mw\nHolder,B,A,7000");
        var run = new Outcome(ScenarioReader.Read(files));
        Assert.Equal((-rent, -paid), (run.Lines.Single(line => line is { ChargeCode: 6790, Period: not null }).Amount, run.Amount(6700)));
    }

    [Theory]
    [InlineData("fixed", 40, -3000, 3000)]
    [InlineData("relaxed", 70, -1500, 1500 + 30 * 20)]
    public void Relaxed_pricing_trades_uplift_for_lost_opportunity(string rule, double price, decimal uplift, double lostOpportunity)
    {
        // Unit costs $5,000 at 50 MW and $14,000 at 200, or $70 a MWh at best. It is needed for 30 MW, and displaces 20 of Flex's.
        var run = MachineTests.Pair(1, "pmin_mw,min_load_cost", "50,5000", "Unit,50,200,60", "da,0:00,430").Run($"pricing: {rule}");
        Assert.Equal((price, uplift, lostOpportunity), (run.Lmp(Ifm), run.Amount(6630), Measures(run).LostOpportunityCost()));
    }

    [Fact]
    public void Deadband_hides_a_unit_from_the_two_run_method_alone()
    {
        var (twoRun, byFactor) = (Mitigated("two_run"), Mitigated("shift_factor"));
        Assert.Equal((true, 0, 60), (Assert.Single(twoRun.Deadband).Hidden, twoRun.Segments.Length, Assert.Single(byFactor.Segments).MitigatedPrice));
        Assert.Equal((1, 0), (twoRun.Assessments[0].Radiality, twoRun.Assessments[0].ReferenceDistance));

        static MitigationOutcome Mitigated(string method) =>
            new Outcome(ScenarioReader.Read(Path.Combine(Places.Examples, "mitigation-deadband"), new() { Rules = [("mitigation", method)] })).Get<DayAheadBidsMitigated>().Outcome;
    }

    [Fact]
    public void Every_design_and_method_is_carried_through_real_time_settlement_and_the_audit() => Seeds.All(21, seed =>
    {
        string Pick(string choices) => choices.Split(' ')[seed % choices.Split(' ').Length];
        var run = new RandomMarket(100 + seed).Sketch().Run($"mip_gap: 0.005, rtd_intervals: 3, day_ahead_design: {Pick("1B 1B2 1C 1D 1E 2 2")}, import_reliability_capacity: {Pick("none energy bid")}, "
            + $"pricing: {Pick("fixed fixed fixed relaxed")}, mitigation: {Pick("decomposition two_run shift_factor two_run_price off")}");
        Assert.Equal(0, run.Lines.Sum(line => line.Amount));
    });
}
