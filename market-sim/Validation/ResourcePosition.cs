namespace MarketSim.Validation;

/// <summary>A limit that a schedule is beyond.</summary>
/// <param name="Declared">Whether the market reported that it had to give way.</param>
internal sealed record Breach(int Interval, string Limit, double ByMw, bool OfAward, bool Declared = false);

/// <summary>Where one resource's schedule stands: what it could move, the limits that it is at, and any that it is beyond.</summary>
internal sealed class ResourcePosition
{
    private static readonly (string Bid, string Zero)[] AwardNames = [.. Enum.GetValues<Product>().Select(product => ($"{product.Name()} bid", $"least {product.Name()} award, zero,"))];

    private readonly Quantity?[] byProduct;
    private readonly List<Quantity> quantities = [];
    private readonly List<Limit> limits = [];
    private readonly Schedule[] schedules;

    public ResourcePosition(AuditedRun run, int index, Schedule[] schedules)
    {
        (Run, Index, Schedule, this.schedules) = (run, index, schedules[index], schedules);
        (Resource, Terms) = (run.System.Resources[index], run.Case.Resources[index]);
        byProduct = new Quantity?[Products.Count * run.Intervals];
        for (var t = 0; t < run.Intervals; t++)
        {
            AddEnergy(t);
            AddAwards(t);
        }
        UnitLimits.Add(this);
        ReserveLimits.Add(this);
        StoreLimits.Add(this);
        MachineLimits.Add(this);
    }

    public AuditedRun Run { get; }

    public int Index { get; }

    public Resource Resource { get; }

    public ResourceCase Terms { get; }

    public Schedule Schedule { get; }

    /// <summary>A wheel's two legs move together.</summary>
    public Moves Moves => field ??= Resource.WheelsWith is { } other ? WithLeg(new(Run, other, schedules)) : new(quantities, limits);

    public List<Breach> Breaches { get; } = [];

    /// <summary>Null where it has no choice to make.</summary>
    public Quantity? this[Product product, int t] => t < 0 || t >= Run.Intervals ? null : byProduct[t * Products.Count + (int)product];

    public Quantity? Energy(int t) => this[Product.Energy, t];

    /// <summary>Notes a limit that the schedule is beyond, and returns whether it is at or beyond it.</summary>
    public bool IsAt(string limit, int t, double roomMw, bool ofAward = false)
    {
        if (roomMw < -AuditedRun.MwTolerance)
            Breaches.Add(new(t, limit, -roomMw, ofAward));
        return roomMw < AuditedRun.MwTolerance;
    }

    /// <summary>A limit that the market lets give way when the unit's state leaves no way to meet it, and then says so.</summary>
    public void StrainableLimit(string name, int t, double roomMw, params ReadOnlySpan<Use> uses)
    {
        if (roomMw < -AuditedRun.MwTolerance && Schedule.Strained?.Contains(t) == true)
            Breaches.Add(new(t, name, -roomMw, OfAward: false, Declared: true));
        Limit(name, t, Schedule.Strained?.Contains(t) == true ? Math.Max(0, roomMw) : roomMw, uses);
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

    private Moves WithLeg(ResourcePosition other)
    {
        var links = from t in Enumerable.Range(0, Run.Intervals)
                    from sign in (int[])[1, -1]
                    select new Limit("wheel", t, [new(Energy(t), sign), new(other.Energy(t), sign)]);
        return new([.. quantities, .. other.quantities], [.. limits, .. other.limits, .. links]);
    }

    /// <summary>In the pricing run a block-loaded unit is dispatchable from zero, at its average cost, unless it must run as it does.</summary>
    private bool IsBackedDownAtWill(int t) => Resource.IsBlockLoaded && ReferenceEquals(schedules, Run.Result.PricingSchedules)
        && Run.Case.Market != Market.Ruc && !Run.Case.IsHard && !Terms.Offers[t].IsSelfScheduled() && !(Terms.InstructedMinMw?[t] > 0);

    private void AddEnergy(int t)
    {
        var (mw, on) = (Schedule.Mw[t], Schedule.IsOn(t));
        var (minMw, maxMw) = on ? (Terms.MinMw[t], Terms.MaxMw[t])
            : Run.Case.Market == Market.Ruc && Terms.StandbyMw?[t] is > 0 and var standbyMw ? (0, standbyMw)
            : MachineLimits.RampingMw(this, t) is var rampingMw ? (rampingMw, rampingMw) : default;
        if (on && IsBackedDownAtWill(t))
        {
            var average = Resource.MinLoadCostPerHour / Resource.PmaxMw;
            Add(Product.Energy, t, mw, Run.Lmp(Index, t), new(
                mw < maxMw - AuditedRun.MwTolerance ? average : double.PositiveInfinity, mw > AuditedRun.MwTolerance ? average : double.NegativeInfinity, 0));
            return;
        }
        IsAt(on ? "upper limit" : "output when off", t, maxMw - mw);
        IsAt("lower limit", t, mw - minMw);
        if (maxMw > minMw)
            Add(Product.Energy, t, mw, Run.Lmp(Index, t), BidSlopes.Energy(Resource, Terms.Offers[t], mw, minMw, maxMw, Run.Rules));
    }

    private void AddAwards(int t)
    {
        for (var product = Product.RegUp; product <= (Run.Case.Market == Market.Ifm ? Product.Ruc : Product.FlexDown); product++)
        {
            var (mw, heldMw) = (Schedule.Award(product, t), Terms.Held(product, t));
            var curve = Terms.Offers[t].Has(product) && IsBought(product, t) ? Terms.Offers[t][product] : [];
            if (mw == 0 && heldMw == 0 && curve.Length == 0)
                continue;
            IsAt(AwardNames[(int)product].Bid, t, Math.Max(heldMw, curve.Length > 0 ? curve[^1].ToMw : 0) - mw, ofAward: true);
            IsAt(AwardNames[(int)product].Zero, t, mw, ofAward: true);
            Add(product, t, mw, Run.Result.Intervals[t].CapacityPrice(Run.System, product, Resource.Location), BidSlopes.Capacity(curve, mw, heldMw, Run.Rules));
        }
    }

    private bool IsBought(Product product, int t)
    {
        foreach (var need in Run.Case.Requirements)
        {
            if (need.Product == product && need.Mw[t] > 0 && Run.System.IsIn(Resource.Location, need.Region))
                return true;
        }

        return product == Product.Ruc && Run.Case.MeetsForecast;
    }

    private void Add(Product product, int t, double mw, double price, Slopes bid) =>
        quantities.Add(byProduct[t * Products.Count + (int)product] = new(Index, product, t, mw, price, bid.Up, bid.Down) { Relaxing = bid.Relaxing });
}
