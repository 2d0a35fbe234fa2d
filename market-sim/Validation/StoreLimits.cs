using static MarketSim.Validation.ReserveLimits;

namespace MarketSim.Validation;

/// <summary>Stored energy, worked out afresh from the schedule, and the limits on it.</summary>
internal static class StoreLimits
{
    private const double Near = AuditedRun.MwTolerance;

    public static void Add(ResourcePosition unit)
    {
        if (unit.Resource.Storage is not { } store || unit.Terms.Target is not { } target)
            return;

        var (hours, mw) = (unit.Run.Hours, unit.Schedule.Mw);
        var storedMwh = unit.Terms.Initial.StoredMwh;

        // How a MW more or less in each interval so far drains the store. At zero it depends on the direction.
        var (drains, fills) = (new List<Use>(), new List<Use>());
        for (var t = 0; t < mw.Length; t++)
        {
            storedMwh -= hours * (mw[t] > 0 ? mw[t] : mw[t] * store.Efficiency);
            drains.Add(new(unit.Energy(t), mw[t] > -Near ? 1 : store.Efficiency, mw[t] > Near ? 1 : store.Efficiency));
            fills.Add(new(unit.Energy(t), -drains[t].Up, -drains[t].Down));

            // Rooms are in MW over one interval, like the uses.
            var (held, regDown) = (unit.Run.Rules.ReserveDurationH / hours, unit[Product.RegDown, t]);
            Quantity?[] upward = [unit[Product.RegUp, t], unit[Product.Spin, t], unit[Product.NonSpin, t]];
            unit.Limit("stored energy", t, (storedMwh - store.MinMwh) / hours - held * upward.Sum(Mw), [.. drains, .. upward.Select(award => new Use(award, held))]);
            unit.Limit("stored energy", t, (store.MaxMwh - storedMwh) / hours - held * store.Efficiency * Mw(regDown), [.. fills, new(regDown, held * store.Efficiency)]);
            unit.IsAt("published stored energy", t, -Math.Abs(storedMwh - unit.Schedule.StoredMwh![t]));
            if (!store.HasModes)
                AddRamps(unit, t);
            if (unit.Schedule.Mode?[t] is { } mode and not StorageMode.Any)
                AddMode(unit, store, t, mode);
        }
        if (target.Mwh > store.MinMwh)
            unit.Target("stored energy", mw.Length - 1, (storedMwh - target.Mwh) / hours, target.Price, [.. drains]);
    }

    private static void AddMode(ResourcePosition unit, StorageLimits store, int t, StorageMode mode)
    {
        var (mw, energy) = (unit.Schedule.Mw[t], unit.Energy(t));
        if (mode != StorageMode.Charging)
        {
            Quantity?[] downward = store.HasModes ? [unit[Product.RegDown, t], unit[Product.FlexDown, t]] : [];
            var leastMw = mode == StorageMode.Idle ? 0 : store.MinDischargeMw;
            unit.Limit("least output in its mode", t, mw - downward.Sum(Mw) - leastMw, [new(energy, mw > Near || store.HasModes ? -1 : 0, -1), .. downward.Select(award => new Use(award, 1))]);
            unit.Limit("direction", t, mw, new Use(energy, 0, -1));
        }
        if (mode == StorageMode.Discharging)
            return;
        unit.Limit("least intake in its mode", t, -mw - (mode == StorageMode.Idle ? 0 : store.MinChargeMw), new Use(energy, 1, 0));
        foreach (var product in Products.Capacity.Where(_ => store.HasModes))
            unit.AwardLimit("limit of zero on awards when not generating", t, -Mw(unit[product, t]), new Use(unit[product, t], 1));
    }

    /// <summary>Only a move away from zero is limited.</summary>
    private static void AddRamps(ResourcePosition unit, int t)
    {
        if ((t > 0 ? unit.Schedule.Mw[t - 1] : unit.Terms.Initial.Mw) is not { } beforeMw)
            return;
        foreach (var (sign, rate) in new[] { (1, unit.Resource.RampUpMwPerMinute), (-1, unit.Resource.RampDownMwPerMinute) })
        {
            var (now, before) = (sign * unit.Schedule.Mw[t], sign * beforeMw);
            var (outward, inward) = (before > -Near ? -sign : 0, before > Near ? -sign : 0);
            unit.Limit("ramp", t, Math.Max(0, before) + rate * unit.Run.Minutes - now, new(unit.Energy(t), sign), sign > 0 ? new(unit.Energy(t - 1), outward, inward) : new(unit.Energy(t - 1), inward, outward));
        }
    }
}
