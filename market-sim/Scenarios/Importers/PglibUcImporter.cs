using System.Text.Json;
using System.Text.Json.Serialization;
using MarketSim.Scenarios.Input;

namespace MarketSim.Scenarios.Importers;

/// <summary>Imports a pglib-uc instance (Knueven, Ostrowski and Watson) as a one-bus scenario that poses the same problem.</summary>
internal static class PglibUcImporter
{
    private const string Bus = "system", Demand = "demand";

    private static readonly JsonSerializerOptions Json = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        RespectRequiredConstructorParameters = true,
        RespectNullableAnnotations = true,
    };

    public static ScenarioFiles Import(string file, string text, ScenarioOptions options)
    {
        var instance = Read(file, text);
        var files = new ScenarioFiles();
        files.Add("buses.csv", $"bus\n{Bus}\n");

        double highest;
        using (var resources = TableBuilder.With(files, "resources.csv",
            "resource,type,location,pmin_mw,pmax_mw,ramp_mw_per_min,ramp_down_mw_per_min,min_up_h,min_down_h,startup_cost,min_load_cost,startup_limit_mw,shutdown_limit_mw,initial_on,initial_mw,initial_h,must_run"))
        using (var bids = TableBuilder.With(files, "bids.csv", "resource,product,from_mw,to_mw,price,day,hours"))
        using (var startups = TableBuilder.With(files, "startup_costs.csv", "resource,after_h,cost"))
        {
            highest = instance.ThermalGenerators.Select(unit => AddThermal(unit.Key, unit.Value, resources, bids, startups)).DefaultIfEmpty().Max();
            foreach (var (name, unit) in instance.RenewableGenerators ?? [])
            {
                resources.Add(name, "variable", Bus);
                for (var t = 0; t < instance.TimePeriods; t++)
                {
                    bids.Add(name, null, 0, unit.PowerOutputMinimum[t], null, t / 24 + 1, t % 24 + 1);
                    bids.Add(name, null, unit.PowerOutputMinimum[t], unit.PowerOutputMaximum[t], 0, t / 24 + 1, t % 24 + 1);
                }
            }
            resources.Add(Demand, "load", Bus);
        }

        var start = options.Date ?? Times.Date(string.Concat(Path.GetFileName(file).Take(10))) ?? new(2020, 1, 1);
        AddSeries(files, instance, start);
        SettingsWriter.Write(files, Path.GetFileNameWithoutExtension(file), start, ("hours", instance.TimePeriods), "UTC", new()
        {
            ["hard_constraints"] = true,
            ["reserves_share_ramp"] = true,
            ["reserve_min"] = 1_000_000,
            ["bid_cap"] = Math.Max(new Rules().BidCap, Math.Ceiling(highest)),
        });
        return files;
    }

    private static Instance Read(string file, string text)
    {
        Instance instance;
        try
        {
            instance = JsonSerializer.Deserialize<Instance>(text, Json)!;
        }
        catch (JsonException error)
        {
            throw new InputException([new(file, (int?)error.LineNumber + 1, $"is not a pglib-uc instance at {error.Path}: {error.Message.Split(" Path: ")[0].Replace("MarketSim.Scenarios.Importers.PglibUcImporter+", "", StringComparison.Ordinal)}")]);
        }

        var problems = new Problems();
        var series = (instance.RenewableGenerators ?? []).SelectMany(unit => new[] { (unit.Key, unit.Value?.PowerOutputMinimum), (unit.Key, unit.Value?.PowerOutputMaximum) });
        foreach (var (name, _) in series.Append(("demand", instance.Demand)).Append(("reserves", instance.Reserves ?? instance.Demand)).Where(each => !(each.Item2?.Length >= instance.TimePeriods)))
            problems.Error(file, null, $"{name} has fewer values than the {instance.TimePeriods} time_periods");
        foreach (var (name, _) in instance.ThermalGenerators.Where(unit => unit.Value is not { PiecewiseProduction.Length: > 0 }))
            problems.Error(file, null, $"{name} has no piecewise_production points");
        problems.ThrowIfAny();
        return instance;
    }

    /// <returns>Its highest price.</returns>
    private static double AddThermal(string name, Thermal unit, TableBuilder resources, TableBuilder bids, TableBuilder startups)
    {
        var (points, on) = (unit.PiecewiseProduction, unit.UnitOnT0 == 1);
        resources.Add(
            name, "generator", Bus, unit.PowerOutputMinimum, unit.PowerOutputMaximum, unit.RampUpLimit / 60, unit.RampDownLimit / 60, unit.TimeUpMinimum, unit.TimeDownMinimum,
            unit.Startup.FirstOrDefault().Cost, points[0].Cost, unit.RampStartupLimit, unit.RampShutdownLimit, on, on ? unit.PowerOutputT0 : 0, on ? unit.TimeUpT0 : unit.TimeDownT0, unit.MustRun == 1);
        foreach (var tier in unit.Startup.Skip(1))
            startups.Add(name, tier.Lag, tier.Cost);

        var steps = CostCurves.Steps([.. points.Select(point => (point.Mw, point.Cost))], unit.PowerOutputMinimum, unit.PowerOutputMaximum);
        steps.ForEach(step => bids.Add(name, null, step.FromMw, step.ToMw, step.Price));
        bids.Add(name, "spin", 0, unit.PowerOutputMaximum - unit.PowerOutputMinimum, 0);
        return steps[^1].Price!.Value;
    }

    private static void AddSeries(ScenarioFiles files, Instance instance, DateOnly start)
    {
        var renewables = instance.RenewableGenerators ?? [];
        using var forecasts = new TableBuilder(files, "forecasts.csv", ["stage", "time", Demand, .. renewables.Keys]);
        using var requirements = TableBuilder.With(files, "requirements.csv", "product,day,hours,mw");
        for (var t = 0; t < instance.TimePeriods; t++)
        {
            forecasts.Add(["da", start.ToDateTime(TimeOnly.MinValue).AddHours(t), instance.Demand[t], .. renewables.Values.Select(unit => (object)unit.PowerOutputMaximum[t])]);
            requirements.Add("spin", t / 24 + 1, t % 24 + 1, instance.Reserves?[t] ?? 0);
        }
    }

    private sealed record Instance(
        int TimePeriods, double[] Demand, Dictionary<string, Thermal> ThermalGenerators, double[]? Reserves = null, Dictionary<string, Renewable>? RenewableGenerators = null);

    private sealed record Renewable(double[] PowerOutputMinimum, double[] PowerOutputMaximum);

    private sealed record Thermal(
        int MustRun, double PowerOutputMinimum, double PowerOutputMaximum, double RampUpLimit, double RampDownLimit, double RampStartupLimit, double RampShutdownLimit,
        double TimeUpMinimum, double TimeDownMinimum, Tier[] Startup, Point[] PiecewiseProduction,
        [property: JsonPropertyName("power_output_t0")] double PowerOutputT0, [property: JsonPropertyName("unit_on_t0")] int UnitOnT0,
        [property: JsonPropertyName("time_up_t0")] double TimeUpT0, [property: JsonPropertyName("time_down_t0")] double TimeDownT0);

    private readonly record struct Tier(double Lag, double Cost);

    private readonly record struct Point(double Mw, double Cost);
}
