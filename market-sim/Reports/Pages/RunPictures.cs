namespace MarketSim.Reports.Pages;

/// <summary>Gathers the series behind the report's prices, dispatch, map and commitment chart. All but prices come from the last market that ran.</summary>
internal sealed class RunPictures
{
    /// <summary>The map has fewer frames where it would otherwise hold more prices than this.</summary>
    private const int MostMapPrices = 250_000;

    private readonly Scenario scenario;
    private readonly Market last;
    private readonly int mapMinutes;
    private readonly Dictionary<Market, Line> prices = [];
    private readonly Dictionary<string, Line> dispatch = [];
    private readonly ILookup<string, int> byFuel;
    private readonly Dictionary<int, int> latestSpell = [];

    public RunPictures(Scenario scenario)
    {
        var (system, minutes) = (scenario.System, scenario.Through == LastMarket.Rtd ? 5 : 60);
        (this.scenario, last) = (scenario, minutes == 5 ? Market.Rtd : Market.Ifm);
        mapMinutes = minutes * (int)Math.Ceiling((double)scenario.Calendar.Minutes / minutes * system.Buses.Length / MostMapPrices);
        byFuel = system.Resources.Index().Where(pair => pair.Item is { Area: null, IsVirtual: false }).OrderBy(pair => pair.Item.Type == ResourceType.Load).ToLookup(pair => Fuel(pair.Item), pair => pair.Index);

        var (places, placed) = (BusLayout.Of(system), Array.Exists(system.Buses, bus => bus is { Latitude: not null, Longitude: not null }));
        Map = system.Buses.Length == 1 ? null : new(
            last.Name(), Array.ConvertAll(system.Buses, bus => bus.Name),
            Array.ConvertAll(places, place => Math.Round(place.X, 3)), Array.ConvertAll(places, place => Math.Round(place.Y, 3)),
            placed, [.. system.Branches.Select(branch => new[] { branch.From, branch.To }).Concat(system.DcLines.Select(line => new[] { line.From, line.To }))], [], []);
    }

    public Line[] Prices => [.. prices.Values];

    public Line[] Dispatch => [.. dispatch.Values.Where(line => line.Values.Exists(mw => mw != 0))];

    public PriceMap? Map { get; }

    public List<Spell> Commitments { get; } = [];

    public void Add(MarketResult result, MarketResult ifm, MarketResult? ruc)
    {
        foreach (var t in result.Case.Binding.Where(_ => result.Market is Market.Ifm or Market.Fmm or Market.Rtd))
        {
            var period = result.Case.Periods[t];
            Append(prices, result.Market, result.Market.Name(), period, Math.Round(Summariser.LoadPrice(scenario, result, t), 2));
            if (result.Market != last)
                continue;

            foreach (var fuel in byFuel.Where(_ => scenario.Calendar.Days.Length <= 2 || period.Start % 60 == 0))
                Append(dispatch, fuel.Key, fuel.Key, scenario.Calendar.Days.Length <= 2 ? period : period with { Minutes = 60 }, Math.Round((fuel.Key == "load" ? -1 : 1) * fuel.Sum(r => result.Schedules[r].Mw[t])) + 0.0);
            if (Map is not null && period.Start % mapMinutes == 0)
            {
                Map.Minutes.Add(period.Start);
                Map.Prices.Add([.. Map.Buses.Select((_, bus) => Math.Round(scenario.PublishedPrice(result, t, bus).Lmp, 1))]);
            }
            foreach (var (r, _) in result.Schedules.Index().Where(pair => pair.Item.On?[t] == true))
                Extend(r, period, ifm.IsOnAt(r, period.Start) ? "ifm" : ruc?.IsOnAt(r, period.Start) == true ? "ruc" : "rtd");
        }
    }

    private static string Fuel(Resource resource) =>
        resource.Type == ResourceType.Load ? "load" : resource.IsIntertie ? "net imports" : resource.Type == ResourceType.Storage ? "storage" : resource.Fuel.Length > 0 ? resource.Fuel.ToLowerInvariant() : resource.Type.Name();

    private static void Append<T>(Dictionary<T, Line> lines, T key, string name, Period period, double value) where T : notnull =>
        (lines.GetValueOrDefault(key) ?? (lines[key] = new(name, period.Minutes, []))).Values.Add(value);

    private void Extend(int r, Period period, string market)
    {
        if (latestSpell.TryGetValue(r, out var i) && Commitments[i].End == period.Start && Commitments[i].Market == market)
        {
            Commitments[i] = Commitments[i] with { End = period.End };
            return;
        }
        latestSpell[r] = Commitments.Count;
        Commitments.Add(new(scenario.System.Resources[r].Name, market, period.Start, period.End));
    }
}
