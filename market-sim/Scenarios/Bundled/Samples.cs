namespace MarketSim.Scenarios.Bundled;

/// <summary>The folders of <c>samples</c> that ship inside the program.</summary>
internal static class Samples
{
    public static ScenarioFiles Files(string folder)
    {
        var (files, assembly, prefix) = (new ScenarioFiles(), typeof(Samples).Assembly, $"{folder}/");
        foreach (var name in assembly.GetManifestResourceNames().Where(name => name.StartsWith(prefix, StringComparison.Ordinal)))
        {
            using var reader = new StreamReader(assembly.GetManifestResourceStream(name)!);
            files.Add(name[prefix.Length..], reader.ReadToEnd());
        }
        return files;
    }
}
