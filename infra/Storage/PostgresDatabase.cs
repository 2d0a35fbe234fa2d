using System.Data.Common;
using System.Diagnostics;
using System.Net.Sockets;
using Dapper;
using DbUp;
using Npgsql;

namespace MarketSim.Storage;

/// <summary>The shared store. Work waits out a restart of the server, and is then done again.</summary>
internal sealed class PostgresDatabase : IDatabase
{
    /// <summary>Any number that all services agree on. Holding it lets one of them migrate while the others wait.</summary>
    private const long MigrationLock = 0x6D61726B6574;

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(500);

    private readonly NpgsqlDataSource source;
    private readonly TimeSpan patience;
    private readonly Action<string> onWaiting;
    private readonly CancellationToken stopping;

    /// <param name="patience">How long one piece of work waits for the server.</param>
    /// <param name="onWaiting">Hears why, each time that it has to.</param>
    public PostgresDatabase(string connectionString, TimeSpan patience, Action<string> onWaiting, CancellationToken stopping)
    {
        (this.patience, this.onWaiting, this.stopping) = (patience, onWaiting, stopping);
        var settings = new NpgsqlConnectionStringBuilder(connectionString) { MaxAutoPrepare = 32, NoResetOnClose = true, GssEncryptionMode = GssEncryptionMode.Disable };
        settings.MaxPoolSize = Math.Min(settings.MaxPoolSize, 6);
        Address = FormattableString.Invariant($"{settings.Host}:{settings.Port}");
        source = NpgsqlDataSource.Create(settings);
    }

    public string Address { get; }

    public void Migrate() => Use(db =>
    {
        db.Execute("SELECT pg_advisory_lock(@MigrationLock)", new { MigrationLock });
        try
        {
            Migrator.Upgrade(DeployChanges.To.PostgresqlDatabase(new DbUp.Postgresql.PostgresqlConnectionManager(source)));
            return 0;
        }
        finally
        {
            db.Execute("SELECT pg_advisory_unlock(@MigrationLock)", new { MigrationLock });
        }
    });

    public T Use<T>(Func<DbConnection, T> work)
    {
        using var timed = Profile.Of(Work.Store);
        var waited = Stopwatch.StartNew();
        while (true)
        {
            try
            {
                using var connection = source.OpenConnection();
                return work(connection);
            }
            catch (Exception error) when (error is NpgsqlException or SocketException)
            {
                var cause = $"PostgreSQL at {Address}: {error.Message}";
                if (error is PostgresException { IsTransient: false } || waited.Elapsed >= patience)
                    throw new StoreException(cause, error);
                onWaiting(cause);
                source.Clear();
                stopping.WaitHandle.WaitOne(Pause);
                stopping.ThrowIfCancellationRequested();
            }
        }
    }

    public void Dispose() => source.Dispose();
}
