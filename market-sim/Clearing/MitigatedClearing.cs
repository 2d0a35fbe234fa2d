namespace MarketSim.Clearing;

/// <summary>The market that follows a mitigation run.</summary>
internal static class MitigatedClearing
{
    /// <summary>When no bid was lowered, the mitigation run has already solved this very problem. Null when it has to be solved.</summary>
    public static MarketResult? Reuse(MitigationOutcome mitigation, ClearingCase posed) =>
        mitigation is { Run: { Disruption: null } run, Segments: [] } && posed.FailingSolvers == 0
            ? run with { Case = posed, Solve = run.Solve with { SolverSeconds = 0 } }
            : null;
}
