using MarketSim.Clearing.Modelling;

namespace MarketSim.Clearing.Formulation;

/// <summary>One resource's decisions, by interval. A decision that the case fixes is a constant.</summary>
internal sealed class UnitModel(int index, Resource resource, ResourceCase terms, int intervals)
{
    public int Index => index;

    public Resource Resource => resource;

    public ResourceCase Case => terms;

    public Linear[] On { get; } = new Linear[intervals];

    public Linear[] Start { get; } = new Linear[intervals];

    /// <summary>One in the first interval that the unit is off.</summary>
    public Linear[] Stop { get; } = new Linear[intervals];

    /// <summary>Energy, as an injection in MW.</summary>
    public Linear[] Output { get; } = new Linear[intervals];

    /// <summary>Output above minimum load.</summary>
    public Linear[] AboveMinimum { get; } = new Linear[intervals];

    /// <summary>Output is the energy sold less the energy bought; only storage does both.</summary>
    public Linear[] Sold { get; } = new Linear[intervals];

    public Linear[] Bought { get; } = new Linear[intervals];

    /// <summary>By product, then interval; null for a product that it cannot provide.</summary>
    public Linear[]?[] Awards { get; } = new Linear[Products.Count][];

    public Linear[]? StoredMwh { get; set; }

    /// <summary>By interval, for storage that had to be given a direction: one when it may discharge, zero when it may charge.</summary>
    public Dictionary<int, Linear> Discharging { get; } = [];

    /// <summary>Minimum load; zero for anything but a generator.</summary>
    public double MinimumMw => resource.Type == ResourceType.Generator ? resource.PminMw : 0;

    public Linear Award(Product product, int t) => Awards[(int)product]?[t] ?? 0;

    /// <summary>Reserve that can be called as more output.</summary>
    public Linear UpwardReserve(int t) => Award(Product.RegUp, t) + Award(Product.Spin, t) + Award(Product.NonSpin, t);

    /// <summary>Whether it was on before an interval. With no initial state, it was as it is in the first.</summary>
    public Linear OnBefore(int t) => t > 0 ? On[t - 1] : terms.Commitment is null ? 1 : terms.Initial.On is { } on ? (on ? 1 : 0) : On[0];

    public Linear StopAfter(int t) => t + 1 < intervals ? Stop[t + 1] : 0;

    public double ForcedDropMw(int t) => t < intervals ? terms.ForcedDropMw?[t] ?? 0 : 0;
}
