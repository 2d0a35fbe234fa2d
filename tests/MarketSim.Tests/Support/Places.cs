namespace MarketSim.Tests.Support;

internal static class Places
{
    public static string Root { get; } = FindRoot();

    public static string Examples => Path.Combine(Root, "market-sim", "samples", "examples");

    /// <summary>A public data set, from the folder that MARKET_SIM_DATA names. The test is skipped without it.</summary>
    public static string Data(string relative)
    {
        var path = Path.Combine(Environment.GetEnvironmentVariable("MARKET_SIM_DATA") ?? Path.Combine(Root, "..", "shared", "data"), relative);
        Skip.IfNot(Path.Exists(path), $"The public data set {relative} is not here; set MARKET_SIM_DATA to the folder that holds it.");
        return path;
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "MarketSim.slnx")))
            folder = folder.Parent!;
        return folder.FullName;
    }
}
