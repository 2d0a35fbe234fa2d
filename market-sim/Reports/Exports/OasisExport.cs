using System.Globalization;

namespace MarketSim.Reports.Exports;

/// <summary>Prices in the shape of CAISO's OASIS reports, so that scripts written for those read a simulated day.</summary>
internal sealed class OasisExport(string folder, Scenario scenario, IMessages run)
{
    private const string When = "INTERVALSTARTTIME_GMT,INTERVALENDTIME_GMT,OPR_DT,OPR_HR", Node = "NODE_ID_XML,NODE_ID,NODE,MARKET_RUN_ID,LMP_TYPE,XML_DATA_ITEM,PNODE_RESMRID,GRP_TYPE,POS";

    private static readonly (string Type, string Item, Func<Price, double> Of)[] Parts =
    [
        ("LMP", "LMP_PRC", price => price.Lmp), ("MCC", "LMP_CONG_PRC", price => price.Congestion), ("MCE", "LMP_ENE_PRC", price => price.Energy),
        ("MCL", "LMP_LOSS_PRC", price => price.Loss), ("MGHG", "LMP_GHG_PRC", _ => 0),
    ];

    private static readonly Dictionary<Product, (string Type, string Item)> Services = new()
    {
        [Product.RegUp] = ("RU", "RU_CLR_PRC"),
        [Product.RegDown] = ("RD", "RD_CLR_PRC"),
        [Product.Spin] = ("SR", "SP_CLR_PRC"),
        [Product.NonSpin] = ("NR", "NS_CLR_PRC"),
    };

    public void Write()
    {
        Prices("PRC_LMP", Market.Ifm, $"{When},OPR_INTERVAL,{Node},MW,GROUP");
        Prices("PRC_RTPD_LMP", Market.Fmm, $"{When},{Node},PRC,OPR_INTERVAL,GROUP");
        Prices("PRC_INTVL_LMP", Market.Rtd, $"{When},{Node},VALUE,OPR_INTERVAL,GROUP");
        Reserves();
        Constraints();
    }

    private static string RunId(Market market) => market switch { Market.Ifm => "DAM", Market.Fmm => "RTPD", _ => "RTM" };

    private static int IntervalOf(Period period) => period.Minutes == 60 ? 0 : period.Start % 60 / period.Minutes + 1;

    private IEnumerable<(MarketResult Result, int T, Period Period)> Intervals(Market market) =>
        from day in scenario.Calendar.Days
        from result in run.ResultsOf(market, scenario.Calendar, day)
        from t in result.Case.Binding
        select (result, t, result.Case.Periods[t]);

    /// <summary>OPR_HR is the hour ending by the clock. An hour that the clocks repeat is 25.</summary>
    private string Stamp(Period period, bool padded = false)
    {
        var (calendar, hour) = (scenario.Calendar, scenario.Calendar.Hours[period.Hour]);
        var ending = hour.Number > 1 && calendar.Hours[period.Hour - 1].Start.Hour == hour.Start.Hour ? 25 : hour.Start.Hour + 1;
        return $"{Gmt(period.Start)},{Gmt(period.End)},{Stamps.Day(calendar.Days[hour.Day].Date)},{ending.ToString(padded ? "00" : "0", CultureInfo.InvariantCulture)}";

        string Gmt(int minute) => calendar.TimeAt(minute).UtcDateTime.ToString("yyyy-MM-ddTHH:mm:ss-00:00", CultureInfo.InvariantCulture);
    }

    private void Prices(string report, Market market, string header)
    {
        using var table = new CsvFile(folder, report, header);
        var (dayAhead, locations) = (market == Market.Ifm, scenario.System.Locations);
        foreach (var (result, t, period) in Intervals(market))
        {
            var when = dayAhead ? $"{Stamp(period)},0" : Stamp(period, padded: true);
            for (var row = 0; row < locations.Length * Parts.Length; row++)
            {
                var (location, part) = (locations[row / Parts.Length], Parts[row % Parts.Length]);
                table.Cells(when).Text(location.Name).Text(location.Name).Text(location.Name).Cells(RunId(market)).Cells(part.Type).Cells(part.Item).Text(location.Name)
                    .Cells(location.Type == LocationType.Bus ? "ALL" : "ALL_APNODES").Number(dayAhead ? 0 : 1).Number(Math.Round(part.Of(scenario.PublishedPrice(result, t, row / Parts.Length)), 5));
                (dayAhead ? table : table.Number(IntervalOf(period))).Number(row + 1).End();
            }
        }
    }

    /// <summary>As in OASIS, a region's figure is its own shadow price for the product, and a resource earns the sum over the regions that hold it.</summary>
    private void Reserves()
    {
        using var hourly = new CsvFile(folder, "PRC_AS", $"{When},OPR_INTERVAL,OPR_TYPE,ANC_TYPE,ANC_REGION,MARKET_RUN_ID,XML_DATA_ITEM,MW,GROUP");
        using var quarterly = new CsvFile(folder, "PRC_INTVL_AS", $"{When},OPR_TYPE,ANC_TYPE,XML_DATA_ITEM,MARKET_RUN_ID,MW,ANC_REGION,OPR_INTERVAL,GROUP");
        foreach (var (result, t, period) in Intervals(Market.Ifm).Concat(Intervals(Market.Fmm)))
        {
            var rows = result.Intervals[t].Requirements;
            foreach (var row in rows.Where(row => Services.ContainsKey(row.Product)))
            {
                var ((type, item), region) = (Services[row.Product], row.Region == 0 ? "AS_CAISO_EXP" : scenario.System.Regions[row.Region].Name);
                var (price, group) = (rows.Where(other => other.Region == row.Region && row.Product.CountsTowards(other.Product)).Sum(other => other.ShadowPrice), row.Region * 4 + (int)row.Product);
                if (result.Market == Market.Ifm)
                    hourly.Cells(Stamp(period)).Cells($"0,Hourly,{type}").Text(region).Cells($"DAM,{item}").Number(price).Number(group).End();
                else
                    quarterly.Cells(Stamp(period)).Cells($"15-min,{type},{item},RTM").Number(price).Text(region).Number(IntervalOf(period)).Number(group).End();
            }
        }
    }

    private void Constraints()
    {
        using var interties = new CsvFile(folder, "PRC_CNSTR", $"{When},OPR_INTERVAL,OPR_TYPE,MARKET_RUN_ID,TI_ID_XML,TI_ID,TI_DIRECTION,CONSTRAINT_CAUSE,MW,GROUP");
        using var others = new CsvFile(folder, "PRC_NOMOGRAM", $"{When},OPR_INTERVAL,OPR_TYPE,MARKET_RUN_ID,NOMOGRAM_ID_XML,NOMOGRAM_ID,CONSTRAINT_CAUSE,PRC,GROUP");
        var groups = new Dictionary<string, int>();
        foreach (var (period, limit) in Intervals(Market.Ifm).SelectMany(each => each.Result.Intervals[each.T].Constraints.Select(limit => (each.Period, limit))))
        {
            var split = limit.Type == ConstraintType.Contingency ? limit.Name.LastIndexOf('@') : -1;
            var (name, cause) = split < 0 ? (limit.Name, "Base Case") : (limit.Name[..split], limit.Name[(split + 1)..]);
            var isIntertie = limit.Type is ConstraintType.Intertie or ConstraintType.DcLine or ConstraintType.Transfer;
            var row = (isIntertie ? interties : others).Cells(Stamp(period)).Cells("0,Hourly,DAM").Text(name).Text(name);
            groups.TryAdd(limit.Name, groups.Count + 1);
            (isIntertie ? row.Cells(limit.Direction > 0 ? "I" : "E") : row).Text(cause).Number(limit.ShadowPrice).Number(groups[limit.Name]).End();
        }
    }
}
