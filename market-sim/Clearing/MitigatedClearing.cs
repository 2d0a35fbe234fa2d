namespace MarketSim.Clearing;

/// <summary>Clears the market that follows a mitigation run.</summary>
internal static class MitigatedClearing
{
    /// <summary>When no bid was lowered, the mitigation run has already solved this very problem.</summary>
    public static MarketResult Clear(Scenario scenario, Market market, MitigationOutcome mitigation, Func<BidSet, ClearingCase> pose) =>
        mitigation is { Run: { } run, Segments: [] }
            ? run with { Case = run.Case with { Market = market }, Solve = run.Solve with { SolverSeconds = 0 } }
            : MarketClearing.Clear(scenario.System, scenario.Rules, pose(mitigation.Bids));
}
