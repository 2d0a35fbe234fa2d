using Dapper;

namespace MarketSim.Storage;

/// <summary>The messages that one service has received. Its replicas share it.</summary>
internal sealed class Inbox(IDatabase database, string service)
{
    private const string OneDelivery = "run_id = @run AND service = @service AND type = @Type AND idx = @Index";

    /// <summary>Records a delivery. A duplicate changes nothing.</summary>
    public void Receive(string run, MessageKey key) => database.Use(db => db.Execute("""
        INSERT INTO inbox (run_id, service, type, idx, received, finished) VALUES (@run, @service, @Type, @Index, @now, @now) ON CONFLICT DO NOTHING
        """, new { run, service, key.Type, key.Index, now = Clock.Now }));

    /// <summary>Records that the steps which a delivery set off are done.</summary>
    public void Finish(string run, MessageKey key) =>
        database.Use(db => db.Execute($"UPDATE inbox SET finished = @now WHERE {OneDelivery}", new { run, service, key.Type, key.Index, now = Clock.Now }));

    public bool Has(string run, MessageKey key) =>
        database.Use(db => db.ExecuteScalar<int>($"SELECT COUNT(*) FROM inbox WHERE {OneDelivery}", new { run, service, key.Type, key.Index })) > 0;

    /// <summary>The stored messages of these types that have not arrived.</summary>
    public IEnumerable<MessageKey> Missing(string run, IEnumerable<string> types) => database
        .Use(db => db.Query<(string Type, int Index)>("""
            SELECT m.type, m.idx FROM messages m WHERE m.run_id = @run
            AND NOT EXISTS (SELECT 1 FROM inbox i WHERE i.run_id = m.run_id AND i.service = @service AND i.type = m.type AND i.idx = m.idx) ORDER BY m.stored
            """, new { run, service }))
        .Where(row => types.Contains(row.Type)).Select(row => new MessageKey(row.Type, row.Index));

    public IEnumerable<MessageKey> All(string run) => database
        .Use(db => db.Query<(string Type, int Index)>("SELECT type, idx FROM inbox WHERE run_id = @run AND service = @service", new { run, service }))
        .Select(row => new MessageKey(row.Type, row.Index));
}
