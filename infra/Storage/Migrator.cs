using DbUp.Builder;

namespace MarketSim.Storage;

/// <summary>Brings a database up to this version's schema, and refuses one that a later version wrote.</summary>
internal static class Migrator
{
    public static void Upgrade(UpgradeEngineBuilder builder)
    {
        var engine = builder.WithScriptsEmbeddedInAssembly(typeof(Migrator).Assembly).WithTransaction().WithVariablesDisabled().LogToNowhere().Build();
        if (engine.GetExecutedButNotDiscoveredScripts().Count > 0)
            throw new StoreException("the database was written by a newer version of market-sim; upgrade to open it");
        if (engine.IsUpgradeRequired() && engine.PerformUpgrade() is { Successful: false } result)
            throw new StoreException($"the database could not be migrated: {result.Error.Message}", result.Error);
    }
}
