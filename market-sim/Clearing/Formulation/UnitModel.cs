using MarketSim.Clearing.Modelling;

namespace MarketSim.Clearing.Formulation;

/// <summary>One resource's decisions, by interval. A decision that the case fixes is a constant.</summary>
internal sealed class UnitModel(int index, Resource resource, ResourceCase terms, int intervals)
{
    public int Index => index;

    public Resource Resource => resource;

    public ResourceCase Case => terms;

    /// <summary>Its own part of the model. No other unit's rows touch these columns.</summary>
    public (int First, int Count) Columns { get; set; }

    public (int First, int Count) Rows { get; set; }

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

    /// <summary>By interval, for storage that had to be given a direction, whether it may discharge and whether it may charge.</summary>
    public Dictionary<int, (Linear Discharging, Linear Charging)> Modes { get; } = [];

    /// <summary>By interval, the number of its configuration from zero; -1 when it is off.</summary>
    public Linear[]? Configuration { get; set; }

    /// <summary>By interval, how many bands of its ramp curve are full.</summary>
    public Linear[]? Band { get; set; }

    /// <summary>By interval, 1 or -1 while it crosses a forbidden region.</summary>
    public Linear[]? Crossing { get; set; }

    public Linear[]? Regulating { get; set; }

    /// <summary>By interval, how far the pricing run takes a block-loaded unit below its block.</summary>
    public Linear[]? BackedDown { get; set; }

    /// <summary>The amounts by which its own limits give way.</summary>
    public List<(int Interval, Linear Mw)> Strains { get; } = [];

    /// <summary>Whether one ramp rate each way and its minimum up time hold throughout, with no outage or derate to cut them short.</summary>
    public bool HasPlainRamps { get; } = resource.RampCurve is [] && terms.ForcedDropMw is null && terms.Commitment?.AsSpan().Contains(Commitment.Outage) == false;

    /// <summary>Minimum load; zero for anything but a generator.</summary>
    public double MinimumMw => resource.Type == ResourceType.Generator ? resource.PminMw : 0;

    public Linear Award(Product product, int t) => Awards[(int)product]?[t] ?? 0;

    /// <summary>Reserve that can be called as more output.</summary>
    public Linear UpwardReserve(int t) => Award(Product.RegUp, t) + Award(Product.Spin, t) + Award(Product.NonSpin, t);

    /// <summary>What it puts into the balance of the forecast. A load with no forecast takes its schedule.</summary>
    public Linear AgainstForecast(int t) =>
        resource.IsVirtual ? 0 : resource.Area is null && terms.ReferenceMw is { } forecast ? -forecast[t] : Output[t] + Award(Product.Ruc, t);

    /// <summary>Whether a decision about it can still change what it does in an interval.</summary>
    public bool IsFree(int t) => terms.MaxMw[t] > terms.MinMw[t];

    /// <summary>Whether it was on before an interval. With no initial state, it was as it is in the first.</summary>
    public Linear OnBefore(int t) => t > 0 ? On[t - 1] : terms.Commitment is null ? 1 : terms.Initial.On is { } on ? (on ? 1 : 0) : On[0];

    public Linear StopAfter(int t) => t + 1 < intervals ? Stop[t + 1] : 0;

    public double ForcedDropMw(int t) => t < intervals ? terms.ForcedDropMw?[t] ?? 0 : 0;
}
