namespace MarketSim.Contracts;

/// <summary>An event on the bus. A run has at most one of each type and index.</summary>
public interface IMarketMessage
{
    /// <summary>Which day, hour or interval of the run it is about, from zero.</summary>
    int Index { get; }
}

/// <summary>The bids of a whole run, which the coordinator alone sees until each market closes.</summary>
public sealed record BidsSubmitted(int Index, BidBook Bids) : IMarketMessage;

/// <summary>Opens a run. Its scenario fixes every step, and the inputs of each.</summary>
public sealed record RunStarted(int Index, Scenario Scenario) : IMarketMessage;

/// <param name="Index">The day.</param>
public sealed record DayAheadBidsClosed(int Index, BidSet Bids) : IMarketMessage;

/// <param name="Index">The day.</param>
public sealed record DayAheadBidsMitigated(int Index, MitigationOutcome Outcome) : IMarketMessage;

/// <summary>A message that publishes a market run.</summary>
public interface IResultMessage : IMarketMessage
{
    MarketResult Result { get; }
}

/// <param name="Index">The day.</param>
public sealed record DayAheadCleared(int Index, MarketResult Result) : IResultMessage;

/// <param name="Index">The day.</param>
public sealed record ResidualCommitted(int Index, MarketResult Result) : IResultMessage;

/// <param name="Index">The hour.</param>
public sealed record RealTimeBidsClosed(int Index, BidSet Bids) : IMarketMessage;

/// <param name="Index">The hour.</param>
public sealed record RealTimeBidsMitigated(int Index, MitigationOutcome Outcome) : IMarketMessage;

/// <param name="Index">The hour.</param>
public sealed record IntertiesScheduled(int Index, MarketResult Result) : IResultMessage;

/// <param name="Index">The hour.</param>
/// <param name="Result">Null when no medium-start unit had anything to decide.</param>
public sealed record ShortTermCommitted(int Index, MarketResult? Result) : IMarketMessage;

/// <param name="Index">The 15-minute interval.</param>
public sealed record FifteenMinuteCleared(int Index, MarketResult Result) : IResultMessage;

/// <param name="Index">The five-minute interval.</param>
public sealed record Dispatched(int Index, MarketResult Result) : IResultMessage;

/// <param name="Index">The five-minute interval.</param>
public sealed record Metered(int Index, Meters Meters) : IMarketMessage;

/// <param name="Index">The day.</param>
public sealed record StatementIssued(int Index, Statement Statement) : IMarketMessage;

/// <param name="Index">The day.</param>
public sealed record DayAheadAudited(int Index, AuditReport Report) : IMarketMessage;

/// <param name="Index">The hour, whose HASP, FMM and RTD runs it covers.</param>
public sealed record PricesAudited(int Index, AuditReport Report) : IMarketMessage;

/// <param name="Index">The day.</param>
public sealed record TradingDayEnded(int Index) : IMarketMessage;

public enum RunOutcome { Completed, Failed, Cancelled }

/// <summary>Closes a run. Only the first one counts.</summary>
/// <param name="Cause">Why it failed, with the market and interval.</param>
public sealed record RunEnded(int Index, RunOutcome Outcome, string? Cause = null) : IMarketMessage;
