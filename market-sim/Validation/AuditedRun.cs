namespace MarketSim.Validation;

/// <summary>One market run under test, and what has been found in it.</summary>
internal sealed class AuditedRun(Scenario scenario, MarketResult result)
{
    /// <summary>A cent, and a little for the rounding of published figures.</summary>
    public const double PriceTolerance = 0.0101;

    /// <summary>A schedule this close to a limit is at it. It is a few times the pricing run's default epsilon.</summary>
    public const double MwTolerance = 0.004;

    private readonly ResourcePosition?[] positions = new ResourcePosition?[scenario.System.Resources.Length];

    public Scenario Scenario => scenario;

    public PowerSystem System => scenario.System;

    public Rules Rules => scenario.Rules;

    public MarketResult Result => result;

    public ClearingCase Case => result.Case;

    public int Intervals => Case.Periods.Length;

    public int Minutes => Case.Periods[0].Minutes;

    public double Hours => Minutes / 60.0;

    public List<Finding> Findings { get; } = [];

    /// <summary>Whether tests 3 and 6 have found nothing.</summary>
    public bool SchedulesAgree => !Findings.Exists(finding => finding.Test is AuditTest.EnergySchedule or AuditTest.ReserveAward);

    /// <summary>Where a resource's published schedule stands against its bids and limits.</summary>
    public ResourcePosition Position(int resource) => positions[resource] ??= new(this, resource, result.Schedules);

    /// <summary>The same for the pricing run's own dispatch, where that is another.</summary>
    public ResourcePosition PricingPosition(int resource) => result.PricingSchedules is { } pricing ? new(this, resource, pricing) : Position(resource);

    /// <summary>The price that a schedule answers to. Load and virtual bids are no part of the balance of the forecast, so its price is left out for them.</summary>
    public double Lmp(int resource, int t) => result.Intervals[t].PriceAt(System.Resources[resource].Location).Lmp
        - (System.Resources[resource] is { IsVirtual: true } or { Type: ResourceType.Load, Area: null } ? result.Intervals[t].Reliability?.PriceAt(System.Resources[resource].Location).Lmp ?? 0 : 0);

    public string Time(int t) => FormattableString.Invariant($"{scenario.Calendar.TimeAt(Case.Periods[t].Start):HH:mm}");

    public void Error(AuditTest test, int t, string subject, double? expected, double? found, FormattableString explanation) =>
        Add(test, t, subject, Severity.Error, expected, found, explanation);

    public void Note(AuditTest test, int t, string subject, double? expected, double? found, FormattableString explanation) =>
        Add(test, t, subject, Severity.Note, expected, found, explanation);

    /// <summary>A finding in an advisory interval is listed under the nearest binding one.</summary>
    private void Add(AuditTest test, int t, string subject, Severity severity, double? expected, double? found, FormattableString explanation)
    {
        var binding = Math.Clamp(t, Case.FirstBinding, Case.FirstBinding + Case.BindingCount - 1);
        Findings.Add(new(
            Case.Market, Case.Periods[binding], test, subject, severity, Rounded(expected), Rounded(found),
            (binding == t ? "" : $"In the advisory interval at {Time(t)}: ") + FormattableString.Invariant(explanation)));

        static double? Rounded(double? value) => value is { } number ? Math.Round(number, 4) : null;
    }
}
