using MarketSim.Services.Settlement.Charges;

namespace MarketSim.Services.Settlement;

/// <summary>Puts the charges together. Each payment has a rule that recovers it, so the day sums to zero without a balancing line.</summary>
internal static class DailyStatement
{
    /// <summary>How far the rounding of many schedules can leave an hour's energy from balance.</summary>
    private const double BalanceToleranceMwh = 0.05;

    /// <exception cref="InvalidOperationException">The day's energy or money does not balance.</exception>
    public static Statement Issue(SettledDay day)
    {
        using var timed = Profile.Of(Work.Settlement);
        var dayAhead = Traded(DayAheadEnergy.Lines(day));
        var realTime = Traded(
        [
            .. InstructedEnergy.Fmm(day), .. InstructedEnergy.Rtd(day), .. UninstructedEnergy.Supply(day), .. UninstructedEnergy.Load(day),
            .. VirtualBuyBack.Lines(day), .. UnaccountedEnergy.Lines(day),
        ]);
        RequireBalance(day, dayAhead, realTime);

        List<StatementLine> exempt = [.. ExistingRights.DayAhead(day)], exemptInRealTime = [.. ExistingRights.RealTime(day)];
        List<StatementLine> rucAwards = [.. RucAwards.Lines(day)], flexibleRamp = [.. FlexibleRamp.Lines(day)];
        var exceptional = ExceptionalDispatch.Lines(day);
        var outOfMerit = exceptional.ConvertAll(each => each.Line);

        var otherRevenue = flexibleRamp.Concat(outOfMerit).ToLookup(line => line.Resource);
        var generators = Array.FindAll(day.Participants, who => who.Type == ResourceType.Generator);
        var entries = generators.SelectMany(who => new BidCosts(day, who, otherRevenue[who.Resource.Name]).Entries).ToLookup(entry => entry.Resource);
        var uplifts = Array.ConvertAll(generators, who => BidCostRecovery.For(who, entries[who.Index], day.Rules.BcrNetting));

        var statement = MonthlyCharges.Add(day,
        [
            .. dayAhead.Select(energy => energy.Line), .. DayAheadSurplus.Lines(day, dayAhead),
            .. exempt, Money.FromAccount(exempt, "funds the day's existing rights"),
            .. realTime.Select(energy => energy.Line), .. exemptInRealTime, .. ImbalanceOffsets.Lines(day, realTime, exemptInRealTime),
            .. Reserves.Lines(day),
            .. flexibleRamp,
            .. outOfMerit, .. ExceptionalDispatch.Allocate(day, outOfMerit),
            .. MakeWhole.Lines(day),
            .. rucAwards, .. uplifts.SelectMany(BidCostRecovery.Lines),
            .. CostAllocation.Ifm(day, uplifts), .. CostAllocation.Ruc(day, uplifts.Sum(uplift => uplift.Ruc) - rucAwards.Total()), .. CostAllocation.RealTime(day, uplifts),
        ]);
        if (statement.Lines.Total() != 0)
            throw Refusal(day, $"it sums to {statement.Lines.Total()}, not zero");

        return statement with
        {
            Lines =
            [
                .. statement.Lines.Where(line => line.Quantity != 0)
                    .OrderBy(line => line.Coordinator, StringComparer.Ordinal).ThenBy(line => line.ChargeCode)
                    .ThenBy(line => line.Resource, StringComparer.Ordinal).ThenBy(line => line.Period?.Start ?? int.MaxValue),
            ],
            CostRecovery = [.. entries.SelectMany(own => own)],
            Offsets = OffsetAnalysis.Of(day, realTime, exemptInRealTime),
            ExceptionalDispatch = [.. exceptional.GroupBy(each => (each.Volume.Resource, each.Volume.Reason))
                .Select(own => new ExceptionalVolume(own.Key.Resource, own.Key.Reason, Math.Round(own.Sum(each => each.Volume.Mwh), 6)))],
        };
    }

    private static List<EnergyLine> Traded(IEnumerable<EnergyLine> lines) => [.. lines.Where(energy => energy.Line.Quantity != 0)];

    /// <summary>The surpluses and offsets are sums of lines, and would hide one that was missing or wrong. So the MWh must balance first.</summary>
    private static void RequireBalance(SettledDay day, List<EnergyLine> dayAhead, List<EnergyLine> realTime)
    {
        var (scheduled, changed) = (dayAhead.ToLookup(Hour), realTime.Where(energy => energy.Line.ChargeCode != 6474).ToLookup(Hour));
        foreach (var hour in day.Hours)
        {
            var soldMwh = day.Participants.Where(who => !who.IsHome).Sum(who => day.DayAheadMw(who, hour)) - (double)scheduled[hour.Hour].Sum(energy => energy.Line.Quantity);
            var cleared = day.Ifm.At(hour.Start);
            Require("day-ahead", soldMwh - cleared.LossesMw + cleared.ShortageMw);
            Require("metered", soldMwh - (double)changed[hour.Hour].Sum(energy => energy.Line.Quantity) - SettledDay.Split(hour, 5).Average(slot => day.Meters(slot).LossesMw - day.Meters(slot).InadvertentMw));

            void Require(string what, double leftMwh)
            {
                if (Math.Abs(leftMwh) > BalanceToleranceMwh)
                    throw Refusal(day, $"{what} energy in the hour from {day.Scenario.Calendar.TimeAt(hour.Start):HH:mm} is {leftMwh:F3} MWh out of balance");
            }
        }

        static int Hour(EnergyLine energy) => energy.Line.Period!.Value.Hour;
    }

    private static InvalidOperationException Refusal(SettledDay day, FormattableString why) =>
        new(FormattableString.Invariant($"no statement is issued for {day.Date.Date:yyyy-MM-dd}: ") + FormattableString.Invariant(why));
}
