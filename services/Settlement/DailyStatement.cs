using MarketSim.Services.Settlement.Charges;

namespace MarketSim.Services.Settlement;

/// <summary>Puts the charges together. Each payment has a rule that recovers it, so the day sums to zero without a balancing line.</summary>
internal static class DailyStatement
{
    public static Statement Issue(SettledDay day)
    {
        var dayAhead = Traded(DayAheadEnergy.Lines(day));
        var realTime = Traded(
            [.. InstructedEnergy.Fmm(day), .. InstructedEnergy.Rtd(day), .. UninstructedEnergy.Supply(day), .. UninstructedEnergy.Load(day), .. VirtualBuyBack.Lines(day)]);
        var rucAwards = RucAwards.Lines(day).ToList();

        var generators = Array.FindAll(day.Participants, who => who.Type == ResourceType.Generator);
        var entries = generators.SelectMany(who => new BidCosts(day, who).Entries).ToLookup(entry => entry.Resource);
        var uplifts = Array.ConvertAll(generators, who => BidCostRecovery.For(who, entries[who.Index], day.Rules.BcrNetting));

        StatementLine[] lines =
        [
            .. dayAhead.Select(energy => energy.Line),
            .. DayAheadSurplus.Lines(day, dayAhead),
            .. realTime.Select(energy => energy.Line),
            .. ImbalanceOffsets.Lines(day, realTime),
            .. Reserves.Lines(day),
            .. rucAwards,
            .. uplifts.SelectMany(BidCostRecovery.Lines),
            .. CostAllocation.Ifm(day, uplifts),
            .. CostAllocation.Ruc(day, uplifts.Sum(uplift => uplift.Ruc) - rucAwards.Total()),
            .. CostAllocation.RealTime(day, uplifts.Sum(uplift => uplift.RealTime)),
        ];
        if (lines.Total() != 0)
            throw new InvalidOperationException(FormattableString.Invariant($"the statement for {day.Date.Date:yyyy-MM-dd} sums to {lines.Total()}, not zero"));

        var ordered = lines.Where(line => line.Quantity != 0)
            .OrderBy(line => line.Coordinator, StringComparer.Ordinal).ThenBy(line => line.ChargeCode)
            .ThenBy(line => line.Resource, StringComparer.Ordinal).ThenBy(line => line.Period?.Start ?? int.MaxValue);
        return new([.. ordered]) { CostRecovery = [.. entries.SelectMany(own => own)] };
    }

    private static List<EnergyLine> Traded(IEnumerable<EnergyLine> lines) => [.. lines.Where(energy => energy.Line.Quantity != 0)];
}
