namespace MarketSim.Reports;

/// <summary>audit.csv, and the count of what went into it.</summary>
internal sealed class AuditTable(string? folder, TradingCalendar calendar) : IDisposable
{
    private readonly CsvFile table = new(folder, "audit", $"{Stamps.IntervalColumns},test,subject,severity,expected,found,explanation");

    public AuditSummary Summary { get; private set; } = new(0, 0, 0);

    public void Add(AuditReport report)
    {
        foreach (var finding in report.Findings)
        {
            table.Cells(calendar.Interval(finding.Market.Name(), finding.Period)).Cells(finding.TestName()).Text(finding.Subject).Cells(finding.Severity.Name())
                .Number(finding.Expected).Number(finding.Found).Text(finding.Explanation).End();
        }
        var errors = report.Findings.Count(finding => finding.Severity == Severity.Error);
        Summary = new(Summary.Runs + report.Runs, Summary.Errors + errors, Summary.Notes + report.Findings.Length - errors);
    }

    public void Dispose() => table.Dispose();
}
