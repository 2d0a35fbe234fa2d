using MarketSim.Scenarios.Input;
using MarketSim.Scenarios.Readers;

namespace MarketSim.Scenarios;

/// <summary>A scenario that has been checked and can be run.</summary>
/// <param name="Files">What it was read from, which a run keeps.</param>
public sealed record LoadedScenario(Scenario Scenario, BidBook Bids, ScenarioFiles Files, IReadOnlyList<InputProblem> Warnings);

public static class ScenarioReader
{
    /// <summary>Reads a bundled name, a scenario folder or zip, or a source that can be imported.</summary>
    /// <exception cref="InputException">It has errors, all of which are listed.</exception>
    public static LoadedScenario Read(string source, ScenarioOptions? options = null) => Read(ScenarioSource.Open(source, options ?? new()));

    /// <exception cref="InputException">It has errors, all of which are listed.</exception>
    public static LoadedScenario Read(ScenarioFiles files)
    {
        using var timed = Profile.Of(Work.Reading);
        var problems = new Problems();
        var settings = new SettingsReader(files, problems);
        var tables = new ScenarioTables(files, problems, settings);

        var network = NetworkReader.Read(tables);
        var system = network with { Resources = ResourceReader.Read(tables, network) };
        var bids = BidReader.Read(tables, system.Resources);
        RecipeReader.Apply(tables, system.Resources, bids);
        var (requirements, events) = (RequirementReader.Read(tables), new EventReader(tables, system.Resources));
        var crrNames = new NameIndex("a CRR");
        var scenario = new Scenario(settings.Name, settings.Calendar, settings.Rules, system)
        {
            Forecasts = ForecastReader.Read(tables, system.Resources, bids),
            Requirements = Array.FindAll(requirements, need => need.Product != Product.Energy),
            OnlineCapacity = Array.FindAll(requirements, need => need.Product == Product.Energy),
            Events = [.. events.Events],
            Corrections = [.. events.Corrections],
            Crrs = RightsReader.Crrs(tables, system.Resources, "crrs.csv", crrNames),
            CrrBids = RightsReader.Crrs(tables, system.Resources, "crr_bids.csv", crrNames),
            Rights = RightsReader.ExistingRights(tables, system.Resources),
            Through = settings.Through,
        };

        if (settings.Rules.MitigationReferenceBus is { } bus && !tables.Buses.Knows(bus) && !tables.Buses.Unreliable)
            settings.RuleError("mitigation_reference_bus", $"mitigation_reference_bus {bus} is not a bus in buses.csv{Spelling.Hint(bus, tables.Buses.Names)}");
        if (problems.ErrorCount == 0)
            SupplyCheck.Run(tables, system);
        tables.ReportUnread();
        problems.ThrowIfAny();
        return new(scenario, bids, files, [.. files.Notes, .. problems.Warnings]);
    }
}
