namespace MarketSim.Validation;

/// <summary>A limit that a schedule is beyond.</summary>
internal sealed record Breach(int Interval, string Limit, double ByMw, bool OfAward);

/// <summary>Where one resource's schedule stands: what it could move, the limits that it is at, and any that it is beyond.</summary>
internal sealed class ResourcePosition
{
    private readonly Quantity?[,] byProduct;
    private readonly List<Quantity> quantities = [];
    private readonly List<Limit> limits = [];

    public ResourcePosition(AuditedRun run, int index, Schedule[] schedules)
    {
        (Run, Index, Schedule) = (run, index, schedules[index]);
        (Resource, Terms) = (run.System.Resources[index], run.Case.Resources[index]);
        byProduct = new Quantity?[Products.Count, run.Intervals];
        for (var t = 0; t < run.Intervals; t++)
        {
            AddEnergy(t);
            AddAwards(t);
        }
        UnitLimits.Add(this);
        ReserveLimits.Add(this);
        StoreLimits.Add(this);
        Moves = new(quantities, limits);
    }

    public AuditedRun Run { get; }

    public int Index { get; }

    public Resource Resource { get; }

    public ResourceCase Terms { get; }

    public Schedule Schedule { get; }

    public Moves Moves { get; }

    public List<Breach> Breaches { get; } = [];

    /// <summary>Null where it has no choice to make.</summary>
    public Quantity? this[Product product, int t] => t < 0 || t >= Run.Intervals ? null : byProduct[(int)product, t];

    public Quantity? Energy(int t) => this[Product.Energy, t];

    /// <summary>Notes a limit that the schedule is beyond, and returns whether it is at or beyond it.</summary>
    public bool IsAt(string limit, int t, double roomMw, bool ofAward = false)
    {
        if (roomMw < -AuditedRun.MwTolerance)
            Breaches.Add(new(t, limit, -roomMw, ofAward));
        return roomMw < AuditedRun.MwTolerance;
    }

    /// <summary>Checks a limit, and records it if it binds.</summary>
    public void Limit(string name, int t, double roomMw, params ReadOnlySpan<Use> uses) => Record(name, t, IsAt(name, t, roomMw), uses);

    /// <summary>The same for a limit that reserve awards count against.</summary>
    public void AwardLimit(string name, int t, double roomMw, params ReadOnlySpan<Use> uses) => Record(name, t, IsAt(name, t, roomMw, ofAward: true), uses);

    /// <summary>A limit that may be passed at a price for each unit.</summary>
    public void Target(string name, int t, double room, double price, params ReadOnlySpan<Use> uses)
    {
        if (room >= AuditedRun.MwTolerance)
            return;
        quantities.Add(new(Index, null, t, Math.Max(0, -room), 0, price, room < -AuditedRun.MwTolerance ? price : double.NegativeInfinity));
        limits.Add(new(name, t, [.. uses, new(quantities[^1], -1)]));
    }

    private void Record(string name, int t, bool binds, ReadOnlySpan<Use> uses)
    {
        if (binds)
            limits.Add(new(name, t, [.. uses]));
    }

    private void AddEnergy(int t)
    {
        var (mw, on) = (Schedule.Mw[t], Schedule.IsOn(t));
        var (minMw, maxMw) = on ? (Terms.MinMw[t], Terms.MaxMw[t]) : (0, 0);
        IsAt(on ? "upper limit" : "limit of zero when off", t, maxMw - mw);
        IsAt("lower limit", t, mw - minMw);
        if (maxMw > minMw)
            Add(Product.Energy, t, mw, Run.Lmp(Index, t), BidSlopes.Energy(Resource, Terms.Offers[t], mw, minMw, maxMw, Run.Rules));
    }

    private void AddAwards(int t)
    {
        for (var i = 0; i < Products.Capacity.Count; i++)
        {
            var product = Products.Capacity[i];
            var (mw, heldMw) = (Schedule.Award(product, t), Terms.Held(product, t));
            var curve = Terms.Offers[t].Has(product) && IsBought(product, t) ? Terms.Offers[t][product] : [];
            if (mw == 0 && heldMw == 0 && curve.Length == 0)
                continue;
            IsAt($"{product.Name()} bid", t, Math.Max(heldMw, curve.Length > 0 ? curve[^1].ToMw : 0) - mw, ofAward: true);
            IsAt($"least {product.Name()} award, zero,", t, mw, ofAward: true);
            Add(product, t, mw, Run.Result.Intervals[t].CapacityPrice(Run.System, product, Resource.Location), BidSlopes.Capacity(curve, mw, heldMw, Run.Rules));
        }
    }

    private bool IsBought(Product product, int t) =>
        Array.Exists(Run.Case.Requirements, need => need.Product == product && need.Mw[t] > 0 && Run.System.IsIn(Resource.Location, need.Region));

    private void Add(Product product, int t, double mw, double price, Slopes bid) =>
        quantities.Add(byProduct[(int)product, t] = new(Index, product, t, mw, price, bid.Up, bid.Down) { Relaxing = bid.Relaxing });
}
