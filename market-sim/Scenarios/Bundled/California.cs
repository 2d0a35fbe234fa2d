using System.Text;
using MarketSim.Scenarios.Importers;
using MarketSim.Scenarios.Input;

namespace MarketSim.Scenarios.Bundled;

/// <summary>The bundled scenario. Its plant is in <c>samples/california</c>; its forecasts and load bids are made here, for any date.</summary>
internal static class California
{
    private const string TimeZone = "America/Los_Angeles", Neighbour = "Nevada_Load";

    /// <summary>Load self-schedules this share of its forecast, and bids for a little more. The rest is left to RUC and real time.</summary>
    private const double SelfScheduledShare = 0.93, BidShare = 0.975, LoadBidPrice = 58;

    private static readonly DateOnly DefaultDate = new(2026, 7, 15);

    private static readonly (string Name, Kind Kind, double PeakMw)[] Profiles =
    [
        ("North_Load", Kind.Load, 4300), ("North_Choice_Load", Kind.Load, 900), ("South_Load", Kind.Load, 4500), ("South_Choice_Load", Kind.Load, 800),
        ("Coast_Load", Kind.Load, 1500),
        ("Westlands_Solar", Kind.Solar, 900), ("Carrizo_Solar", Kind.Solar, 700), ("Kern_Solar", Kind.Solar, 600), ("Antelope_Solar", Kind.Solar, 1100),
        ("Mojave_Solar", Kind.Solar, 800), ("Blythe_Solar", Kind.Solar, 800), ("Imperial_Solar", Kind.Solar, 600),
        ("Solano_Wind", Kind.Wind, 500), ("Altamont_Wind", Kind.Wind, 250), ("Tehachapi_Wind", Kind.Wind, 1000), ("Gorgonio_Wind", Kind.Wind, 350),
        (Neighbour, Kind.Load, 440),
    ];

    private enum Kind { Load, Solar, Wind }

    public static ScenarioFiles Build(ScenarioOptions options)
    {
        var files = Samples.Files("california");
        var weather = new Weather(options.Seed);
        var calendar = Times.Calendar(NodaTime.DateTimeZoneProviders.Tzdb[TimeZone], options.Date ?? DefaultDate, Math.Clamp(options.Days ?? 1, 1, Limits.Days), null);

        using (var forecasts = new TableBuilder(files, "forecasts.csv", ["stage", "time", .. Profiles.Select(profile => profile.Name)]))
        {
            foreach (var (stage, minutes) in new[] { (ForecastStage.Da, 60), (ForecastStage.Hasp, 15), (ForecastStage.Fmm, 15), (ForecastStage.Rtd, 5), (ForecastStage.Actual, 5) })
            {
                foreach (var period in Period.Range(0, calendar.Minutes / minutes, minutes))
                    forecasts.Add([stage.Name(), calendar.TimeAt(period.Start), .. Profiles.Select((_, i) => (object)Mw(weather, i, stage, calendar, period))]);
            }
        }

        var loadBids = new StringBuilder(Encoding.UTF8.GetString(files["bids.csv"]!));
        foreach (var (i, load) in Profiles.Index().Where(profile => profile.Item is { Kind: Kind.Load, Name: not Neighbour }))
        {
            foreach (var (index, hour) in calendar.Hours.Index())
            {
                var mw = Mw(weather, i, ForecastStage.Da, calendar, new(index * 60, 60));
                loadBids.Append(FormattableString.Invariant($"{load.Name},da,,{hour.Number},{hour.Day + 1},0,{SelfScheduledShare * mw:F0},,\n"));
                loadBids.Append(FormattableString.Invariant($"{load.Name},da,,{hour.Number},{hour.Day + 1},{SelfScheduledShare * mw:F0},{BidShare * mw:F0},{LoadBidPrice},\n"));
            }
        }
        files.Add("bids.csv", loadBids.ToString());

        SettingsWriter.Write(files, "california", calendar.Days[0].Date, ("days", calendar.Days.Length), TimeZone, new() { ["mitigation_reference_bus"] = "Midway" });
        return files;
    }

    /// <summary>The actual is a shape with weather on it. Each earlier stage sees less of that weather.</summary>
    private static double Mw(Weather weather, int profile, ForecastStage stage, TradingCalendar calendar, Period period)
    {
        var (_, kind, peakMw) = Profiles[profile];
        var (slow, quick, flicker) = stage switch
        {
            ForecastStage.Da => (0.0, 0.0, 0.0),
            ForecastStage.Hasp => (0.8, 0.0, 0.0),
            ForecastStage.Fmm => (0.95, 0.5, 0.0),
            ForecastStage.Rtd => (1.0, 1.0, 0.0),
            _ => (1.0, 1.0, 1.0),
        };
        return Math.Round(peakMw * Period.Range(period.Start / 5, period.Minutes / 5, 5).Average(slot => Share(calendar.TimeAt(slot.Start).AddMinutes(2.5))), 1);

        double Share(DateTimeOffset time)
        {
            var known = weather.Drift((int)kind, time, 720);
            var surprise = slow * weather.Drift(10 + (int)kind, time, 240) + 0.4 * quick * weather.Drift(100 + profile, time, 30) + 0.2 * flicker * weather.Drift(200 + profile, time, 5);
            return kind switch
            {
                Kind.Load => Weather.Load(time) * (1 + 0.01 * known + 0.012 * surprise),
                Kind.Solar => Weather.Sun(time) * Math.Min(1, 0.93 + 0.02 * known + 0.03 * surprise),
                _ => Math.Clamp(Weather.Wind(time) + 0.08 * known + 0.05 * surprise, 0, 1),
            };
        }
    }
}
