using MarketSim.Scenarios;
using MarketSim.Scenarios.Input;
using MarketSim.Storage;

namespace MarketSim.Reports;

/// <summary>The messages of the run in a folder.</summary>
internal sealed class StoredRun : IMessages, IDisposable
{
    private readonly SqliteDatabase database;
    private readonly IMessages messages;

    /// <exception cref="InputException">The folder holds no run that this version can read.</exception>
    public StoredRun(string folder)
    {
        var path = Path.Combine(folder, RunFolder.Store);
        try
        {
            database = File.Exists(path) ? new(path) : throw new InputException(folder, $"holds no run: it has no {RunFolder.Store}");
        }
        catch (StoreException error)
        {
            throw new InputException(folder, error.Message);
        }
        Catalog = new(database);
        Id = Catalog.All() is [.., var last] ? last.Id : "";
        messages = new MessageLog(database).Of(Id);
        if (messages.Find<RunStarted>() is not { } started)
        {
            database.Dispose();
            throw new InputException(folder, "holds a run that never started; finish it with market-sim resume");
        }
        Scenario = started.Scenario;
    }

    public string Id { get; }

    public RunCatalog Catalog { get; }

    public Scenario Scenario { get; }

    /// <summary>The statements that have been issued, with their days.</summary>
    public IEnumerable<(TradingDay Day, Statement Statement)> Statements =>
        from day in Scenario.Calendar.Days.Index()
        let issued = this.Find<StatementIssued>(day.Index)
        where issued is not null
        select (day.Item, issued.Statement);

    /// <summary>The scenario's files, as the run read them.</summary>
    public ScenarioFiles Inputs() => ScenarioFiles.FromZip(Catalog.Inputs(Id), RunFolder.Inputs);

    /// <exception cref="InputException">The run has not ended.</exception>
    public StoredRun Finished(string folder) => this.Find<RunEnded>() is null ? throw new InputException(folder, "holds a run that has not ended; finish it with market-sim resume") : this;

    public IMarketMessage? Find(MessageKey key) => messages.Find(key);

    /// <summary>The minute of the run at a time that a user gave.</summary>
    /// <exception cref="InputException">It is not a time within the run.</exception>
    public static int MinuteOf(Scenario scenario, string time)
    {
        var (calendar, (minute, fault)) = (scenario.Calendar, new Times(scenario.Calendar).Minute(time));
        return minute >= 0 && minute < calendar.Minutes ? minute.Value
            : throw new InputException("--at", $"'{time}' {fault ?? $"is outside the run, which covers {calendar.Time(0)} to {calendar.Time(calendar.Minutes)}"}");
    }

    public void Dispose() => database.Dispose();
}
