using MarketSim.Clearing.Modelling;

namespace MarketSim.Clearing.Formulation;

/// <summary>The one formulation: least bid cost over a horizon. Each family of constraints has a file of its own.</summary>
internal sealed class MarketModel
{
    private readonly LinearSum penalties = new();

    public MarketModel(PowerSystem system, Rules rules, ClearingCase clearingCase)
    {
        (System, Rules, Case) = (system, rules, clearingCase);
        Relaxations = new(this);
        TieBreaks = new(this);
        Units = [.. system.Resources.Select((resource, index) => new UnitModel(index, resource, clearingCase.Resources[index], Intervals))];
        foreach (var unit in Units)
        {
            var (column, row) = (Model.Columns, Model.Rows);
            UnitCommitment.Add(this, unit);
            StartupCosts.Add(this, unit);
            EnergyBids.Add(this, unit);
            StartupRamps.Add(this, unit);
            ReserveAwards.Add(this, unit);
            Ramps.Add(this, unit);
            RampCurves.Add(this, unit);
            FlexibleRamp.Add(this, unit);
            RegulationRanges.Add(this, unit);
            Configurations.Add(this, unit);
            Storage.Add(this, unit);
            DailyBudgets.Add(this, unit);
            Instructions.Add(this, unit);
            BlockLoading.Add(this, unit);
            (unit.Columns, unit.Rows) = ((column, Model.Columns - column), (row, Model.Rows - row));
        }
        Wheels.Add(this);
        OnlineCapacity = new(this);
        Requirements = new(this);
        Balance = new(this, forecast: false);
        Losses = new(this);
        Limits = new(this, Balance);
        if (clearingCase.MeetsForecast)
            ForecastLimits = new(this, new(this, forecast: true));
    }

    public PowerSystem System { get; }

    public Rules Rules { get; }

    public ClearingCase Case { get; }

    public LinearModel Model { get; } = new();

    public UnitModel[] Units { get; }

    public Relaxations Relaxations { get; }

    public TieBreaks TieBreaks { get; }

    public ReserveRequirements Requirements { get; }

    public PowerBalance Balance { get; }

    public OnlineCapacity OnlineCapacity { get; }

    public MarginalLosses Losses { get; }

    public TransmissionLimits Limits { get; }

    /// <summary>The second power flow, of the forecast, and through it the second balance. Null in all but the combined design.</summary>
    public TransmissionLimits? ForecastLimits { get; }

    /// <summary>For a binary that other variables settle, which way it should go in a solution of the LP.</summary>
    public Dictionary<int, Func<double[], bool>> Roundings { get; } = [];

    /// <summary>The rows that hold a schedule flat from one interval to the next.</summary>
    public List<int> BlockRows { get; } = [];

    public int Intervals => Case.Periods.Length;

    /// <summary>The length of each interval.</summary>
    public int Minutes => Case.Periods[0].Minutes;

    /// <summary>The same in hours. Costs are weighted by it, and shadow prices divided by it, so that prices are in $/MWh.</summary>
    public double Hours => Minutes / 60.0;

    /// <summary>The part of the objective that is no one's bid.</summary>
    public Linear Penalties => penalties.Total;

    /// <summary>A quantity of up to <paramref name="most"/> that costs the objective <paramref name="penalty"/> a unit.</summary>
    public Linear Penalised(double most, double penalty)
    {
        var quantity = Model.Variable(0, most, penalty);
        penalties.Add(quantity, penalty);
        return quantity;
    }

    public bool AddOverloaded(double[] values) => Limits.AddViolated(values) | ForecastLimits?.AddViolated(values) == true;

    /// <summary>Adds the constraints, left out so far, that a solution breaks. Returns whether there were any.</summary>
    public bool AddViolated(double[] values)
    {
        var added = AddOverloaded(values);
        foreach (var unit in Units)
            added |= Storage.ForbidCycling(this, unit, values);
        return added;
    }
}
