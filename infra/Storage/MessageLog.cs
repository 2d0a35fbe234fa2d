using Dapper;

namespace MarketSim.Storage;

/// <summary>Which step wrote a message, and from what.</summary>
/// <param name="CausedBy">The keys of the step's inputs.</param>
/// <param name="TraceParent">The step's span, in the W3C form.</param>
internal sealed record Origin(string Sender, string Step, string CausedBy, string TraceParent, long Started);

/// <summary>Every message of every run, each stored once. It is the bus's claim-check store and outbox, not any one service's table.</summary>
internal sealed class MessageLog(IDatabase database)
{
    private const string OneMessage = "run_id = @run AND type = @Type AND idx = @Index";

    private readonly MessageCache cache = new();

    /// <summary>Stores a step's result and queues it for sending, in one transaction.</summary>
    /// <returns>Its payload; null if the step had already taken effect.</returns>
    public byte[]? Append(string run, IMarketMessage message, Origin origin)
    {
        using var timed = Profile.Of(Work.Store);
        var (key, payload) = (MessageKey.Of(message), Payloads.Encode(message));
        var row = new { run, key.Type, key.Index, origin.Sender, origin.Step, origin.CausedBy, origin.TraceParent, origin.Started, stored = Clock.Now, payload };
        var added = database.Use(db =>
        {
            using var transaction = db.BeginTransaction();
            var inserted = db.Execute("""
                INSERT INTO messages (run_id, type, idx, sender, step, caused_by, trace_parent, started, stored, payload)
                VALUES (@run, @Type, @Index, @Sender, @Step, @CausedBy, @TraceParent, @Started, @stored, @payload) ON CONFLICT DO NOTHING
                """, row, transaction);
            db.Execute($"""
                INSERT INTO outbox (run_id, type, idx, stored) VALUES (@run, @Type, @Index, @stored) ON CONFLICT DO NOTHING;
                DELETE FROM attempts WHERE {OneMessage}
                """, new { run, key.Type, key.Index, row.stored }, transaction);
            transaction.Commit();
            return inserted == 1;
        });
        if (added && message is not RunEnded)
            cache.Add(run, message, payload.Length);
        return added ? payload : null;
    }

    public IMarketMessage? Find(string run, MessageKey key)
    {
        if (cache.Find(run, key) is { } known)
            return known;
        var payload = database.Use(db => db.QuerySingleOrDefault<byte[]>($"SELECT payload FROM messages WHERE {OneMessage}", new { run, key.Type, key.Index }));
        return payload is null ? null : Decode(run, key, payload);
    }

    /// <summary>Takes a payload that came inside its envelope, which saves reading it from the store.</summary>
    public void Accept(string run, MessageKey key, byte[] payload)
    {
        if (cache.Find(run, key) is null)
            Decode(run, key, payload);
    }

    public IMessages Of(string run) => new RunMessages(this, run);

    public bool Contains(string run, MessageKey key) => TraceParent(run, key) is not null;

    public string? TraceParent(string run, MessageKey key) =>
        database.Use(db => db.QuerySingleOrDefault<string>($"SELECT trace_parent FROM messages WHERE {OneMessage}", new { run, key.Type, key.Index }));

    /// <summary>Notes that the step behind a message is starting, and returns how often it now has.</summary>
    public int BeginAttempt(string run, MessageKey key) => database.Use(db => db.ExecuteScalar<int>("""
        INSERT INTO attempts (run_id, type, idx, attempts) VALUES (@run, @Type, @Index, 1)
        ON CONFLICT (run_id, type, idx) DO UPDATE SET attempts = attempts.attempts + 1 RETURNING attempts
        """, new { run, key.Type, key.Index }));

    public void MarkSent(string run, MessageKey key) => database.Use(db => db.Execute($"DELETE FROM outbox WHERE {OneMessage}", new { run, key.Type, key.Index }));

    public bool IsUnsent(string run, MessageKey key) =>
        database.Use(db => db.ExecuteScalar<int>($"SELECT COUNT(*) FROM outbox WHERE {OneMessage}", new { run, key.Type, key.Index })) > 0;

    /// <summary>Messages of any run that were stored before a time and are still not known to be sent.</summary>
    public IReadOnlyList<(string Run, MessageKey Key)> Unsent(long storedBefore) =>
    [
        .. database.Use(db => db.Query<(string Run, string Type, int Index)>("SELECT run_id, type, idx FROM outbox WHERE stored < @storedBefore ORDER BY stored", new { storedBefore }))
            .Select(row => (row.Run, new MessageKey(row.Type, row.Index))),
    ];

    /// <summary>How a run ends can change when it is resumed, so that message alone is never cached.</summary>
    private IMarketMessage Decode(string run, MessageKey key, byte[] payload)
    {
        using var timed = Profile.Of(Work.Store);
        var message = Payloads.Decode(key, payload);
        if (message is not RunEnded)
            cache.Add(run, message, payload.Length);
        return message;
    }

    private sealed class RunMessages(MessageLog log, string run) : IMessages
    {
        public IMarketMessage? Find(MessageKey key) => log.Find(run, key);
    }
}
