using MarketSim.Scenarios.Input;

namespace MarketSim.Scenarios.Readers;

/// <summary>Reads forecasts.csv: a row for each stage and time, and a column for each load or variable resource.</summary>
internal static class ForecastReader
{
    private const int Stages = (int)ForecastStage.Actual + 1;

    /// <summary>One column at a time would fetch every row from memory again for each.</summary>
    private const int ColumnsAtOnce = 16;

    public static Forecast?[] Read(ScenarioTables tables, Resource[] resources, BidBook bids)
    {
        var table = tables.Open("forecasts.csv", Columns.Of("stage, time", open: true));
        var rows = table.Rows
            .Select(row => (Row: row, Stage: row.Needs("stage", "time").Choice<ForecastStage>("stage"), Minute: tables.Times.Minute(row, "time")))
            .Where(row => !row.Row.IsBad).OrderBy(row => row.Minute).ToList();
        foreach (var same in rows.GroupBy(row => (row.Stage, row.Minute)).Where(same => same.Count() > 1))
            same.Last().Row.Error($"stage {same.Key.Stage!.Value.Name()} already has a row for this time, on line {same.First().Row.Line}");
        if (tables.HasStart && rows.Count > 0 && rows[^1].Minute <= -24 * 60)
            rows[^1].Row.Warn($"the forecasts end before the run starts, so their last values hold throughout");

        var forecasts = new Forecast?[resources.Length];
        var columns = ResourceColumns(tables, table, resources);
        foreach (var group in columns.Chunk(ColumnsAtOnce))
        {
            var points = Array.ConvertAll(group, _ => Enumerable.Range(0, Stages).Select(_ => new List<(int Minute, double Mw)>()).ToArray());
            var isUnreadable = new bool[group.Length];
            foreach (var (row, stage, minute) in rows)
            {
                for (var i = 0; i < group.Length; i++)
                {
                    var (r, place) = group[i];
                    if (row.Number(place, table.Header[place], resources[r].Type == ResourceType.Variable ? 0 : -1e9) is { } mw)
                        points[i][(int)stage!.Value].Add((minute!.Value, mw));
                    else
                        isUnreadable[i] |= row[place].Length > 0;
                }
            }

            foreach (var (i, (r, _)) in group.Index())
            {
                if (Array.Exists(points[i], own => own is [{ Minute: <= 0 }, ..]))
                    forecasts[r] = Build(points[i], tables, r);
                else if (tables.HasStart && !isUnreadable[i] && rows.Count == table.Rows.Count)
                    tables.Problems.Error(table.File, table.HeaderLine, $"{resources[r].Name} has no value at or before the start of the run, {tables.Calendar.TimeAt(0):yyyy-MM-ddTHH:mm}");
            }
        }

        for (var r = 0; r < resources.Length && !table.IsBroken; r++)
        {
            var needed = resources[r].Type == ResourceType.Variable
                || (resources[r].Type == ResourceType.Load && !Array.Exists(bids.DayAhead.Offers[r], offer => offer.Has(Product.Energy)));
            if (needed && !columns.ContainsKey(r))
                tables.ResourceRows[r].Error($"{resources[r].Name} needs a column in forecasts.csv{(resources[r].Type == ResourceType.Load ? ", or a day-ahead bid" : "")}");
        }
        return forecasts;
    }

    private static Dictionary<int, int> ResourceColumns(ScenarioTables tables, Table table, Resource[] resources)
    {
        var columns = new Dictionary<int, int>();
        for (var place = 0; place < table.Header.Length && !table.IsBroken; place++)
        {
            var name = table.Header[place];
            if (name.Length == 0 || place == table.PlaceOf("stage") || place == table.PlaceOf("time"))
                continue;
            if (tables.Resources.Find(name) is not { } r)
            {
                if (!tables.Resources.Knows(name) && !tables.Resources.Unreliable && !Table.IsNote(name))
                    Error($"the column {name} is not a resource in resources.csv{Spelling.Hint(name, tables.Resources.Names)}");
            }
            else if (resources[r].Type is not (ResourceType.Load or ResourceType.Variable))
            {
                Error($"only loads and variable resources have forecasts, and the type of {name} is {resources[r].Type.Name()}");
            }
            else if (!columns.TryAdd(r, place))
            {
                Error($"the column {name} appears twice");
            }
        }
        return columns;

        void Error(FormattableString cause) => tables.Problems.Error(table.File, table.HeaderLine, cause);
    }

    /// <summary>Until a stage has a value, it takes the nearest later stage, else the nearest earlier one.</summary>
    private static Forecast Build(List<(int Minute, double Mw)>[] points, ScenarioTables tables, int resource)
    {
        var stages = new Series[Stages];
        for (var stage = 0; stage < Stages; stage++)
        {
            var merged = new List<(int Minute, double Mw)>();
            foreach (var source in Enumerable.Range(stage, Stages - stage).Concat(Enumerable.Range(0, stage).Reverse()))
            {
                var until = merged.Count > 0 ? merged[0].Minute : tables.Calendar.Minutes;
                if (until > 0)
                    merged.InsertRange(0, points[source].Where(point => point.Minute < until));
            }
            merged.RemoveRange(0, merged.FindLastIndex(point => point.Minute <= 0));
            var series = new Series([.. merged.Select(point => point.Minute)], [.. merged.Select(point => point.Mw)]);
            series = ForecastError.AddTo(series, (ForecastStage)stage, resource, tables.Rules, tables.Calendar);
            stages[stage] = stage > 0 && stages[stage - 1] is var before && before.Minutes.SequenceEqual(series.Minutes) && before.Values.SequenceEqual(series.Values) ? before : series;
        }
        return new(stages);
    }
}
