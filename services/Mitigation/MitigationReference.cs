namespace MarketSim.Services.Mitigation;

/// <summary>The bus from which locational advantage is measured. It should lie on the supply side of every load pocket.</summary>
internal sealed class MitigationReference
{
    private readonly PowerSystem system;

    /// <summary>The named bus, then the rest by generating capacity. An island takes the first that it holds.</summary>
    private readonly int[] candidates;

    public MitigationReference(Scenario scenario)
    {
        system = scenario.System;
        var capacityMw = new double[system.Buses.Length];
        foreach (var plant in system.Resources.Where(resource => resource.IsPlant && double.IsFinite(resource.PmaxMw)))
            system.Locations[plant.Location].Spread(plant.PmaxMw, capacityMw);
        candidates =
        [
            .. Enumerable.Range(0, capacityMw.Length)
                .OrderByDescending(bus => system.Buses[bus].Name.Equals(scenario.Rules.MitigationReferenceBus, StringComparison.OrdinalIgnoreCase))
                .ThenByDescending(bus => capacityMw[bus]),
        ];
    }

    /// <summary>By bus, the MW that an injection adds to the flow against a limit, when withdrawn at the reference.</summary>
    public double[] ShiftFactors(IntervalResult interval, ConstraintResult constraint)
    {
        var reference = Enumerable.Range(0, interval.Islands.Length).Select(island => candidates.First(bus => IslandOf(bus) == island)).ToArray();
        return [.. constraint.ShiftFactors.Select((factor, bus) => constraint.Direction * (factor - constraint.ShiftFactors[reference[IslandOf(bus)]]))];

        int IslandOf(int bus) => interval.IslandOf?[bus] ?? 0;
    }
}
