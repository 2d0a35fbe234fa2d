using MarketSim.Cli.Hosting;
using MarketSim.Messaging;
using MarketSim.Scenarios;

namespace MarketSim.Tests.Support;

/// <summary>A run with no bus: every service's steps, each called once its inputs exist. Times are minutes from its start.</summary>
internal sealed class Outcome : IMessages
{
    public Outcome(LoadedScenario loaded)
    {
        Scenario = loaded.Scenario;
        Messages = new IMarketMessage[] { new RunStarted(0, Scenario), new BidsSubmitted(0, loaded.Bids) }.ToDictionary(MessageKey.Of);
        var steps = MarketServices.All.SelectMany(service => service.Steps(Scenario)).OrderBy(step => step.Minute).ToDictionary(step => step.Output);
        foreach (var step in steps.Values)
            Take(step);

        // Whatever else a test looks at, the audit must find no error.
        var errors = Findings.Where(finding => finding.Severity == Severity.Error).ToList();
        Assert.True(errors.Count == 0, string.Join('\n', errors.Take(4).Select(error => $"{error.Market} {error.Period.Start} test {error.TestName()} {error.Subject}: {error.Explanation}")));

        void Take(Step step)
        {
            foreach (var input in step.Inputs.Where(input => !Messages.ContainsKey(input)))
                Take(steps[input]);
            if (!Messages.ContainsKey(step.Output))
                Messages[step.Output] = step.Run(new StepInputs(step, this));
        }
    }

    public Scenario Scenario { get; }

    public Dictionary<MessageKey, IMarketMessage> Messages { get; }

    public IEnumerable<StatementLine> Lines => Messages.Values.OfType<StatementIssued>().SelectMany(issued => issued.Statement.Lines);

    public IEnumerable<Finding> Findings =>
        Messages.Values.SelectMany(message => (message as DayAheadAudited)?.Report.Findings ?? (message as PricesAudited)?.Report.Findings ?? []);

    public IMarketMessage? Find(MessageKey key) => Messages.GetValueOrDefault(key);

    public int Index(string resource) => Array.FindIndex(Scenario.System.Resources, each => each.Name == resource);

    public MarketResult Result(Market market, int minute = 0) => this.ResultAt(market, Scenario.Calendar, minute)!;

    public IntervalResult Interval(Market market, int minute = 0) => Result(market, minute).At(minute);

    public double Mw(Market market, string resource, int minute = 0) => Result(market, minute).MwAt(Index(resource), minute);

    public bool IsOn(Market market, string resource, int minute = 0) => Result(market, minute).IsOnAt(Index(resource), minute);

    public double Award(Market market, string resource, Product product, int minute = 0) => Result(market, minute).AwardAt(Index(resource), product, minute);

    public Price Price(Market market, string location = "A", int minute = 0) =>
        Interval(market, minute).PriceAt(Array.FindIndex(Scenario.System.Locations, each => each.Name == location));

    public double Lmp(Market market, string location = "A", int minute = 0) => Price(market, location, minute).Lmp;

    public double CapacityPrice(Market market, Product product, int minute = 0) => Interval(market, minute).Requirements.Single(row => row.Product == product && row.Region == 0).Price;

    public Meters Meters(int minute) => this.Get<Metered>(minute / 5).Meters;

    public double Metered(string resource, int minute) => Meters(minute).Mw[Index(resource)];

    /// <summary>A resource's schedule in each of a market's binding intervals.</summary>
    public double[] Path(Market market, string resource)
    {
        var minutes = Result(market).Case.Periods[0].Minutes;
        return [.. Period.Range(0, Scenario.Calendar.Minutes / minutes, minutes).Select(period => Math.Round(Mw(market, resource, period.Start), 3))];
    }

    /// <param name="who">A resource or a coordinator; null for everyone.</param>
    public decimal Amount(int code, string? who = null) =>
        Lines.Where(line => line.ChargeCode == code && (who is null || line.Resource == who || line.Coordinator == who)).Sum(line => line.Amount);
}
