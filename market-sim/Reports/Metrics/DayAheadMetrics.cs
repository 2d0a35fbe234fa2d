namespace MarketSim.Reports.Metrics;

/// <summary>The metrics of one hour of the IFM and RUC.</summary>
internal sealed class DayAheadMetrics(Scenario scenario, MetricBook book, MarketResult ifm, int t)
{
    private static readonly (double Below, string Name)[] Bands =
        [(0, "1: below $0"), (25, "2: $0 to $25"), (50, "3: $25 to $50"), (100, "4: $50 to $100"), (250, "5: $100 to $250"), (double.MaxValue, "6: $250 and over")];

    private readonly PowerSystem system = scenario.System;
    private readonly Period hour = ifm.Case.Periods[t];
    private readonly IntervalResult interval = ifm.Intervals[t];
    private readonly List<(int Index, Resource Item)> home = [.. scenario.System.Resources.Index().Where(pair => pair.Item.Area is null)];

    public void Add(MarketResult? ruc)
    {
        var loads = home.FindAll(pair => pair.Item.Type == ResourceType.Load);
        var (loadMw, forecastMw) = (-loads.Sum(load => Mw(load.Index)), loads.Sum(load => ifm.Case.Resources[load.Index].ReferenceMw?[t] ?? 0));
        book.Add(Metric.ScheduledShare, "", hour, 100 * loadMw / forecastMw, forecastMw);
        book.Add(Metric.GasPrice, "", hour, scenario.Rules.GasPrice);
        foreach (var (r, load) in loads.Where(load => loads.Count <= 20 || system.Locations[load.Item.Location].Type != LocationType.Bus))
            book.Add(Metric.ImpliedHeatRate, $"location={system.Locations[load.Location].Name}", hour, scenario.PublishedPrice(ifm, t, load.Location).Lmp / scenario.Rules.GasPrice, -Mw(r));
        foreach (var (r, _) in home.Where(pair => pair.Item.Fuel.Contains("hydro", StringComparison.OrdinalIgnoreCase)))
            book.Add(Metric.HydroScheduled, "", hour, Mw(r));
        foreach (var kind in scenario.Crrs.GroupBy(crr => crr.Price is null ? "allocated" : "auctioned"))
            book.Add(Metric.CrrVolume, $"kind={kind.Key}", hour, kind.Where(crr => crr.Covers(scenario.Calendar.IsOnPeak(hour.Hour))).Sum(crr => crr.Mw));
        foreach (var row in interval.OnlineCapacity)
        {
            book.Add(Metric.OnlineCapacity, $"region={system.Regions[row.Region].Name};figure=required", hour, row.RequiredMw);
            book.Add(Metric.OnlineCapacity, $"region={system.Regions[row.Region].Name};figure=short", hour, row.ShortageMw);
        }
        AddBids();
        AddCongestion(loadMw);
        AddReserves();
        if (ruc is not null)
            AddRuc(ruc);
    }

    private double Mw(int r) => ifm.Schedules[r].Mw[t];

    private void AddBids()
    {
        var steps = (
            from pair in home
            where pair.Item is { IsDemand: false, IsVirtual: false }
            let terms = ifm.Case.Resources[pair.Index]
            where terms.Commitment?[t] != Commitment.Outage
            from step in terms.Offers[t][Product.Energy].Index()
            let mw = (step.Index == 0 ? step.Item with { FromMw = 0 } : step.Item).MwBetween(0, terms.MaxMw[t])
            select (Band: step.Item.Price is { } price ? Bands.First(band => price < band.Below).Name : "0: self-scheduled", Mw: mw)).ToLookup(step => step.Band, step => step.Mw);
        foreach (var band in Bands.Select(band => band.Name).Prepend("0: self-scheduled"))
            book.Add(Metric.BidStack, $"band={band}", hour, steps[band].Sum());
        foreach (var side in home.Where(pair => pair.Item.IsVirtual).GroupBy(pair => pair.Item.Type, pair => pair.Index))
        {
            book.Add(Metric.VirtualVolume, $"type={side.Key.Name()};figure=offered", hour, side.Sum(r => ifm.Case.Resources[r].MaxMw[t] - ifm.Case.Resources[r].MinMw[t]));
            book.Add(Metric.VirtualVolume, $"type={side.Key.Name()};figure=cleared", hour, side.Sum(r => Math.Abs(Mw(r))));
        }
    }

    private void AddCongestion(double loadMw)
    {
        var rents = interval.Constraints.Where(limit => limit.Type != ConstraintType.Transfer).Select(limit => (Limit: limit, Rent: limit.Direction * (limit.ScheduledFlowMw ?? limit.FlowMw) * limit.ShadowPrice)).ToList();
        foreach (var (limit, rent) in rents)
        {
            book.Add(Metric.CongestionRent, $"kind={limit.Type.Name()}", hour, rent);
            book.Add(Metric.ConstraintRent, $"constraint={limit.Name}", hour, rent);
        }
        book.Add(Metric.CongestionCostPerLoad, "", hour, rents.Sum(each => each.Rent) / loadMw, loadMw);
        foreach (var type in home.Where(_ => rents.Count > 0).GroupBy(pair => pair.Item.Type))
            book.Add(Metric.CongestionByResource, $"type={type.Key.Name()}", hour, -type.Sum(pair => Mw(pair.Index) * interval.Congestion[pair.Item.Location]));
    }

    private void AddReserves()
    {
        foreach (var row in interval.Requirements.Where(row => row.RequiredMw > 0))
        {
            book.Add(Metric.ReserveShadowPrice, $"product={row.Product.Name()};region={system.Regions[row.Region].Name}", hour, row.ShadowPrice);
            if (row.Region == 0)
                book.Add(Metric.ReserveRequirement, $"product={row.Product.Name()}", hour, row.RequiredMw);
        }
        foreach (var product in interval.Requirements.Select(row => row.Product).Distinct())
        {
            var awards = home.Select(pair => (pair.Item.Location, Mw: ifm.Schedules[pair.Index].Award(product, t))).Where(award => award.Mw > 0).ToList();
            book.Add(Metric.ReserveProcured, $"product={product.Name()}", hour, awards.Sum(award => award.Mw));
            awards.ForEach(award => book.Add(Metric.ReservePrice, $"product={product.Name()}", hour, interval.CapacityPrice(system, product, award.Location), award.Mw));
        }
    }

    private void AddRuc(MarketResult ruc)
    {
        var supply = home.FindAll(pair => pair.Item is { IsDemand: false, IsVirtual: false });
        var (scheduledMw, awardedMw) = (supply.Sum(pair => Mw(pair.Index)), 0.0);
        book.Add(Metric.RucDeviation, "", hour, 100 * (supply.Sum(pair => ruc.Schedules[pair.Index].Mw[t]) - scheduledMw) / scheduledMw);
        if (ReliabilityCapacity.Buyer(scenario.Rules, ifm, ruc) is not { } buyer)
            return;
        foreach (var (r, unit) in supply)
        {
            var mw = ReliabilityCapacity.AwardMw(buyer, unit, r, hour.Start);
            book.Add(Metric.RucPrice, "", hour, buyer.Market == Market.Ruc ? ruc.Intervals[t].PriceAt(unit.Location).Lmp : interval.CapacityPrice(system, Product.Ruc, unit.Location), mw);
            awardedMw += mw;
        }
        book.Add(Metric.RucCapacity, "kind=awarded", hour, awardedMw);
        book.Add(Metric.RucCapacity, "kind=under contract", hour, supply.Sum(pair => buyer.Schedules[pair.Index].Award(Product.Ruc, t)) - awardedMw);
    }
}
