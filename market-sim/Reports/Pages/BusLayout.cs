namespace MarketSim.Reports.Pages;

/// <summary>Where each bus stands on the price map.</summary>
internal static class BusLayout
{
    private const int Rounds = 200;

    /// <summary>With no coordinates at all, the buses stand in a ring. Otherwise one that has none settles among its neighbours.</summary>
    public static (double X, double Y)[] Of(PowerSystem system)
    {
        var known = system.Buses.Index().Where(pair => pair.Item is { Latitude: not null, Longitude: not null }).ToDictionary(pair => pair.Index, pair => (X: pair.Item.Longitude!.Value, Y: pair.Item.Latitude!.Value));
        if (known.Count == 0)
            return [.. system.Buses.Select((_, i) => (Math.Cos(Math.Tau * i / system.Buses.Length), Math.Sin(Math.Tau * i / system.Buses.Length)))];

        var centre = (known.Values.Average(place => place.X), known.Values.Average(place => place.Y));
        (double X, double Y)[] places = [.. system.Buses.Select((_, bus) => known.GetValueOrDefault(bus, centre))];
        var loose = system.Branches.SelectMany(branch => new[] { (Bus: branch.From, Other: branch.To), (Bus: branch.To, Other: branch.From) })
            .Where(end => !known.ContainsKey(end.Bus)).ToLookup(end => end.Bus, end => end.Other);
        foreach (var neighbours in Enumerable.Repeat(loose, Rounds).SelectMany(all => all))
            places[neighbours.Key] = (neighbours.Average(bus => places[bus].X), neighbours.Average(bus => places[bus].Y));
        return places;
    }
}
