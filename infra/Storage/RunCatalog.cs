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

    public IReadOnlyList<string> Unfinished() =>
        [.. database.Use(db => db.Query<string>("SELECT id FROM runs WHERE NOT EXISTS (SELECT 1 FROM messages WHERE run_id = id AND type = 'RunEnded') ORDER BY created"))];

    /// <summary>Whether any step of an unfinished run has begun and not ended.</summary>
    public bool IsBusy() => database.Use(db => db.ExecuteScalar<int>(
        "SELECT COUNT(*) FROM attempts a WHERE NOT EXISTS (SELECT 1 FROM messages m WHERE m.run_id = a.run_id AND m.type = 'RunEnded')")) > 0;

    /// <summary>Forgets that a run failed or was cancelled, and gives its steps their attempts back.</summary>
    public void Reopen(string id) => database.Use(db => db.Execute("""
        DELETE FROM messages WHERE run_id = @id AND type = 'RunEnded';
        DELETE FROM inbox WHERE run_id = @id AND type = 'RunEnded';
        DELETE FROM outbox WHERE run_id = @id AND type = 'RunEnded';
        DELETE FROM attempts WHERE run_id = @id
        """, new { id }));

    /// <summary>Gives a copy of a run other inputs, and drops the messages of the types that they change.</summary>
    public void Revise(string id, byte[] inputs, params IEnumerable<string> types)
    {
        database.Use(db => db.Execute("UPDATE runs SET inputs = @inputs WHERE id = @id", new { id, inputs }));
        database.Use(db => db.Execute("DELETE FROM messages WHERE run_id = @id AND type = @type", types.Select(type => new { id, type })));
    }

    /// <summary>Copies a run into another store, a type of message at a time.</summary>
    public void CopyTo(IDatabase target, string id)
    {
        Copy("runs", "id, name, created, inputs", "id = @id", new { id });
        Copy("inbox", "run_id, service, type, idx, received, finished", "run_id = @id", new { id });
        foreach (var (type, count) in Counts(id))
        {
            // Indexes have gaps only among the last few of a run that was cut short.
            const int Batch = 96;
            for (var first = 0; first < count + Batch; first += Batch)
            {
                Copy("messages", "run_id, type, idx, sender, step, caused_by, trace_parent, started, stored, payload",
                    "run_id = @id AND type = @type AND idx >= @first AND idx < @first + @Batch", new { id, type, first, Batch });
            }
        }

        void Copy(string table, string columns, string where, object values)
        {
            var rows = database.Use(db => db.Query($"SELECT {columns} FROM {table} WHERE {where}", values)).Select(row => new DynamicParameters((object)row)).ToList();
            target.Use(db =>
            {
                using var transaction = db.BeginTransaction();
                db.Execute($"INSERT INTO {table} ({columns}) VALUES (@{columns.Replace(", ", ", @", StringComparison.Ordinal)})", rows, transaction);
                transaction.Commit();
                return 0;
            });
        }
    }

    /// <summary>Each delivery of a run's messages, in the order that they were stored.</summary>
    /// <remarks>The inbox is keyed by service first, so a join in the database would scan it for every message.</remarks>
    public IReadOnlyList<Delivery> Deliveries(string id)
    {
        var messages = database.Use(db => db.Query<(string Type, int Index, string Step, string Sender, string CausedBy, string TraceParent, long Started, long Stored)>(
            "SELECT type, idx, step, sender, caused_by, trace_parent, started, stored FROM messages WHERE run_id = @id ORDER BY stored, type, idx", new { id }));
        var receipts = database.Use(db => db.Query<(string Type, int Index, string? Service, long? Received, long? Finished)>(
            "SELECT type, idx, service, received, finished FROM inbox WHERE run_id = @id ORDER BY service", new { id })).ToLookup(row => (row.Type, row.Index));
        return
        [
            .. from row in messages
               from receipt in receipts[(row.Type, row.Index)].DefaultIfEmpty()
               select new Delivery(
                   new(row.Type, row.Index), row.Step, row.Sender, receipt.Service, row.CausedBy, row.TraceParent.Split('-')[1], Clock.ToTime(row.Started), Clock.ToTime(row.Stored),
                   receipt.Received is { } received ? Clock.ToTime(received) : null, receipt.Finished is { } finished ? Clock.ToTime(finished) : null),
        ];
    }

    private List<RunEntry> Entries(string clause, object? values) =>
    [
        .. database.Use(db => db.Query<(string Id, string Name, long Created)>($"SELECT id, name, created FROM runs {clause}", values))
            .Select(row => new RunEntry(row.Id, row.Name, Clock.ToTime(row.Created))),
    ];
}
