using MarketSim.Cli.Hosting;
using MarketSim.Scenarios;

namespace MarketSim.Tests.Infra;

public class ArchitectureTests
{
    [Fact]
    public void No_service_references_another()
    {
        var services = Directory.GetFiles(Path.Combine(Places.Root, "services"), "*.csproj", SearchOption.AllDirectories).Select(Path.GetFullPath).ToList();
        Assert.True(services.Count >= MarketServices.All.Count);
        Assert.All(services, service => Assert.Empty(References(service).Intersect(services)));
    }

    [Fact]
    public void Audit_shares_no_code_with_clearing() =>
        Assert.DoesNotContain(References(Path.Combine(Places.Root, "services", "Audit", "MarketSim.Audit.csproj")), project => project.Contains("Clearing"));

    [Fact]
    public void Contracts_depend_on_nothing() =>
        Assert.All(typeof(Scenario).Assembly.GetReferencedAssemblies(), reference => Assert.StartsWith("System.", reference.Name));

    [Fact]
    public void Every_service_subscribes_to_what_its_steps_read()
    {
        var scenario = ScenarioReader.Read("california", new() { Days = 3 }).Scenario;
        Assert.All(MarketServices.All, service => Assert.Subset(
            service.Subscriptions.Select(type => type.Name).ToHashSet(), service.Steps(scenario).SelectMany(step => step.Inputs).Select(key => key.Type).ToHashSet()));
    }

    /// <summary>The projects that one references, directly or not.</summary>
    internal static IEnumerable<string> References(string project) => System.Xml.Linq.XDocument.Load(project).Descendants("ProjectReference")
        .Select(reference => Path.GetFullPath(reference.Attribute("Include")!.Value, Path.GetDirectoryName(project)!))
        .SelectMany(referenced => References(referenced).Prepend(referenced));
}
