using MarketSim.Scenarios.Input;

namespace MarketSim.Scenarios.Importers;

/// <summary>Gives a scenario's loads the hourly shape of an OASIS load forecast.</summary>
internal static class OasisLoad
{
    private const string WholeArea = "CA ISO-TAC";

    /// <summary>Each load keeps its own day-ahead peak. Its forecasts at every stage, and its day-ahead bids, are scaled hour by hour.</summary>
    /// <exception cref="InputException">The forecast or the scenario is wrong, or they do not cover the same hours.</exception>
    public static void Reshape(ScenarioFiles files, IEnumerable<(string Label, byte[] Bytes)> forecast)
    {
        var (scenario, problems, label) = (ScenarioReader.Read(files).Scenario, new Problems(), forecast.First().Label);
        var rows = forecast.SelectMany(part => new Table(part.Label, part.Bytes, Columns.Of("INTERVALSTARTTIME_GMT, TAC_AREA_NAME, MW", open: true), problems).Rows).ToLookup(row => row["TAC_AREA_NAME"], StringComparer.OrdinalIgnoreCase);
        var area = rows.Contains(WholeArea) || rows.Count != 1 ? WholeArea : rows.First().Key;
        var points = rows[area].Select(row => (Start: Oasis.Instant(row, "INTERVALSTARTTIME_GMT") ?? default, Mw: row.Needs("MW").Number("MW", 1e-3) ?? 0)).ToList();
        problems.ThrowIfAny();
        if (points.Count == 0)
            throw new InputException(label, $"has no rows for {WholeArea}");

        // Hours are matched by the clock, so a day of 23 or 25 hours can shape, or be shaped by, one of 24.
        var source = Oasis.Calendar(label, [.. points.Select(point => point.Start)]);
        var byHour = points.ToLookup(point => (int)(point.Start - source.Hours[0].Start).TotalHours, point => point.Mw);
        if (Enumerable.Range(0, source.Hours.Length).Where(hour => !byHour.Contains(hour)).ToList() is [var missing, ..])
            throw new InputException(label, FormattableString.Invariant($"has no row for the hour from {source.Hours[missing].Start:yyyy-MM-ddTHH:mmzzz}"));

        double[] shape = [.. scenario.Calendar.Hours.Select(hour => byHour[source.Days[hour.Day % source.Days.Length].Intervals(60)
            .MinBy(other => (Math.Abs(source.Hours[other].Start.Hour - hour.Start.Hour), Math.Abs(source.Hours[other].Number - hour.Number)))].Average())];
        Write(files, scenario, Array.ConvertAll(shape, mw => mw / shape.Max()));
        files.Notes.Add(new(label, null, $"assumed: every load with a forecast takes the shape of {area}, at its own peak; its other areas are left out"));
    }

    private static void Write(ScenarioFiles files, Scenario scenario, double[] shape)
    {
        var (calendar, hours) = (scenario.Calendar, Period.Range(0, shape.Length, 60));
        var known = scenario.System.Resources.Index().Where(pair => scenario.Forecasts[pair.Index] is not null).ToList();
        var factors = known.ConvertAll(pair => Array.ConvertAll(hours, hour => scenario.ForecastMw(pair.Index, ForecastStage.Da, hour)!.Value) is var mw && mw.Max() is var peak
            ? mw.Select((own, t) => pair.Item.Type == ResourceType.Load && own > 0 ? peak * shape[t] / own : 1).ToArray()
            : []);
        using (var table = new TableBuilder(files, "forecasts.csv", ["stage", "time", .. known.Select(pair => pair.Item.Name)]))
        {
            foreach (var (stage, period) in Enum.GetValues<ForecastStage>().SelectMany(stage => (stage == ForecastStage.Da ? hours : Period.Range(0, calendar.Minutes / 5, 5)).Select(period => (stage, period))))
                table.Add([stage.Name(), calendar.TimeAt(period.Start), .. known.Select((pair, i) => (object)Math.Round(factors[i][period.Hour] * scenario.ForecastMw(pair.Index, stage, period)!.Value, 3))]);
        }

        var (bids, recipes) = (ScenarioReader.Read(files).Bids.DayAhead, new ScenarioFiles());
        using (var table = TableBuilder.With(recipes, "recipe", "resource,day,hours,mw_scale"))
        {
            foreach (var (i, t) in known.SelectMany((pair, i) => hours.Where(hour => pair.Item.Type == ResourceType.Load && bids.At(pair.Index, hour.Start).Has(Product.Energy)).Select(hour => (i, hour.Hour))))
                table.Add(known[i].Item.Name, calendar.Hours[t].Day + 1, calendar.Hours[t].Number, factors[i][t]);
        }
        if (recipes["recipe"] is { } recipe)
            files.Append("bid_recipes", "csv", recipe, "--load-shape");
        if (scenario.Rules.ForecastError > 0)
            new ScenarioOptions { Rules = [("forecast_error", "0")] }.ApplyTo(files);
    }
}
