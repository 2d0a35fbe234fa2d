using Dapper;

namespace MarketSim.Storage;

internal sealed record RunEntry(string Id, string Name, DateTimeOffset Created);

/// <summary>The runs in a store, and how far each has got.</summary>
internal sealed class RunCatalog(IDatabase database)
{
    /// <param name="inputs">The scenario's files, zipped.</param>
    public string Create(string name, byte[] inputs)
    {
        var id = Guid.CreateVersion7().ToString("N");
        database.Use(db => db.Execute(
            "INSERT INTO runs (id, name, created, inputs) VALUES (@id, @name, @now, @inputs) ON CONFLICT DO NOTHING", new { id, name, now = Clock.Now, inputs }));
        return id;
    }

    /// <summary>Oldest first.</summary>
    public IReadOnlyList<RunEntry> All() => Entries("ORDER BY created", null);

    public RunEntry? Find(string id) => Entries("WHERE id = @id", new { id }) is [var run] ? run : null;

    public byte[] Inputs(string id) => database.Use(db => db.QuerySingle<byte[]>("SELECT inputs FROM runs WHERE id = @id", new { id }));

    /// <summary>How many messages of each type a run has.</summary>
    public Dictionary<string, int> Counts(string id) => database
        .Use(db => db.Query<(string Type, int Count)>("SELECT type, CAST(COUNT(*) AS INTEGER) FROM messages WHERE run_id = @id GROUP BY type", new { id }))
        .ToDictionary(row => row.Type, row => row.Count);

    /// <summary>Each delivery of a run's messages, in the order that they were stored.</summary>
    public IReadOnlyList<Delivery> Deliveries(string id) =>
    [
        .. database.Use(db => db.Query<(string Type, int Index, string Step, string Sender, string? Service, string CausedBy, string TraceParent, long Started, long Stored, long? Received, long? Finished)>("""
            SELECT m.type, m.idx, m.step, m.sender, i.service, m.caused_by, m.trace_parent, m.started, m.stored, i.received, i.finished
            FROM messages m LEFT JOIN inbox i ON i.run_id = m.run_id AND i.type = m.type AND i.idx = m.idx
            WHERE m.run_id = @id ORDER BY m.stored, m.type, m.idx, i.service
            """, new { id }))
            .Select(row => new Delivery(
                new(row.Type, row.Index), row.Step, row.Sender, row.Service, row.CausedBy, row.TraceParent.Split('-')[1], Clock.ToTime(row.Started), Clock.ToTime(row.Stored),
                row.Received is { } received ? Clock.ToTime(received) : null, row.Finished is { } finished ? Clock.ToTime(finished) : null)),
    ];

    private List<RunEntry> Entries(string clause, object? values) =>
    [
        .. database.Use(db => db.Query<(string Id, string Name, long Created)>($"SELECT id, name, created FROM runs {clause}", values))
            .Select(row => new RunEntry(row.Id, row.Name, Clock.ToTime(row.Created))),
    ];
}
