namespace MarketSim.Contracts;

/// <summary>The seven price tests of LECG's review (2008), under their numbers there, and the audit's further checks.</summary>
public enum AuditTest
{
    PriceRebuilt = 1,
    MarginalResources = 2,
    EnergySchedule = 3,
    ReservePriceRebuilt = 4,
    MarginalReserve = 5,
    ReserveAward = 6,
    Commitment = 7,
    Feasibility,
    Handoff,

    /// <summary>The tables on disk are whole, and the statement sums to zero.</summary>
    Tables,
}

public enum Severity { Error, Note }

/// <param name="Period">A binding interval of the run in which it was found.</param>
public sealed record Finding(Market Market, Period Period, AuditTest Test, string Subject, Severity Severity, double? Expected, double? Found, string Explanation)
{
    /// <summary>The number of one of the seven, or the name of another check.</summary>
    public string TestName() => Test <= AuditTest.Commitment ? FormattableString.Invariant($"{(int)Test}") : Test.Name();
}

/// <param name="Runs">How many market runs were tested.</param>
public sealed record AuditReport(int Runs, Finding[] Findings);
