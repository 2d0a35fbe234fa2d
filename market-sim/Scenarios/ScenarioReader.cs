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
        var problems = new Problems();
        var settings = new SettingsReader(files, problems);
        var tables = new ScenarioTables(files, problems, settings);

        var system = NetworkReader.Read(tables) with { Resources = ResourceReader.Read(tables) };
        var bids = BidReader.Read(tables, system.Resources);
        var scenario = new Scenario(settings.Name, settings.Calendar, settings.Rules, system)
        {
            Forecasts = ForecastReader.Read(tables, system.Resources, bids),
            Requirements = RequirementReader.Read(tables),
            Events = [.. EventReader.Read(tables)],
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
