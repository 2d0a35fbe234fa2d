using System.Data.Common;
using Dapper;
using DbUp;
using DbUp.Sqlite.Helpers;
using Microsoft.Data.Sqlite;

namespace MarketSim.Storage;

/// <summary>The embedded store. SQLite has one writer at a time, so all services take turns on one connection.</summary>
internal sealed class SqliteDatabase : IDatabase
{
    private const int DiskFull = 13;

    private readonly Lock turn = new();
    private readonly string path;
    private readonly SqliteConnection connection;
    private bool closed;

    public SqliteDatabase(string path)
    {
        this.path = path;
        connection = new(new SqliteConnectionStringBuilder { DataSource = path, Pooling = false, ForeignKeys = true }.ToString());
        try
        {
            Use(_ =>
            {
                connection.Open();
                // A power cut may lose the last transactions, whole; their steps then run again.
                connection.Execute("PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL");
                Migrator.Upgrade(DeployChanges.To.SqliteDatabase(new SharedConnection(connection)));
                return 0;
            });
        }
        catch (StoreException)
        {
            connection.Dispose();
            throw;
        }
    }

    public T Use<T>(Func<DbConnection, T> work)
    {
        using var timed = Profile.Of(Work.Store);
        lock (turn)
        {
            if (closed)
                throw new StoreException($"{path} has been closed");
            try
            {
                return work(connection);
            }
            catch (SqliteException error)
            {
                throw new StoreException(error.SqliteErrorCode == DiskFull ? $"the disk that holds {path} is full" : $"{path} cannot be used: {error.Message}", error);
            }
        }
    }

    public void Dispose()
    {
        lock (turn)
        {
            closed = true;
            connection.Dispose();
        }
    }
}
