using System.Data.Common;

namespace MarketSim.Storage;

/// <summary>A migrated database.</summary>
internal interface IDatabase : IDisposable
{
    /// <summary>Runs some work on an open connection. The work may be run again after a lost connection, so it must be repeatable.</summary>
    /// <exception cref="StoreException">The database cannot be read or written.</exception>
    T Use<T>(Func<DbConnection, T> work);
}

/// <summary>The store failed, rather than the step that used it. What it already holds is intact.</summary>
internal sealed class StoreException(string message, Exception? cause = null) : Exception(message, cause);
