using System.Diagnostics;
using System.Runtime.InteropServices;
using MarketSim.Clearing.Modelling;
using static System.Runtime.InteropServices.CollectionsMarshal;
using static MarketSim.Clearing.Solvers.HighsNative;

namespace MarketSim.Clearing.Solvers;

/// <summary>HiGHS. One instance keeps the LP and its basis, so that a re-solve after new rows or bounds is quick.</summary>
/// <param name="defaults">Leaves every option that bears on speed at its default.</param>
internal sealed class HighsSolver(LinearModel model, SolverClock clock, bool defaults = false) : ISolver
{
    private const int SmallLpRows = 8000;
    private const int NoScaling = 0, Equilibration = 2, ChosenSimplex = 0, DualSimplex = 1;

    private TimeSpan lpTime;
    private Handle? lp;
    private int passedColumns;
    private int passedRows;
    private double[] lower = [], upper = [], cost = [], rowLower = [], rowUpper = [];

    public LpSolution? SolveLp()
    {
        using var timed = Profile.Of(Work.Lp);
        if (lp is null)
            lp = Load([]);
        else
            Update(lp);
        (passedColumns, passedRows) = (model.Columns, model.Rows);

        var status = Solve(lp);
        if (status is not (ModelStatus.Optimal or ModelStatus.Infeasible or ModelStatus.TimeLimit))
        {
            // An old basis can be too ill-conditioned for the changed model, and a model can need scaling after all.
            Check(ClearSolver(lp));
            Check(SetOption(lp, "simplex_scale_strategy", Equilibration));
            Check(SetOption(lp, "simplex_strategy", DualSimplex));
            status = Solve(lp);
        }
        if (status is ModelStatus.Infeasible or ModelStatus.UnboundedOrInfeasible)
            return null;
        if (status != ModelStatus.Optimal)
            throw Failure(status);

        var solution = new LpSolution(Objective(lp), new double[model.Columns], new double[model.Rows]);
        Check(GetSolution(lp, solution.Values, 0, 0, solution.Duals));
        return solution;
    }

    public MipSolution SolveMip(MipRequest request)
    {
        using var timed = Profile.Of(Work.Mip);
        using var mip = LoadMip();
        Check(SetOption(mip, "mip_rel_gap", request.Gap));
        Check(SetOption(mip, "mip_max_nodes", request.NodeLimit));
        if (!defaults)
            Check(SetFlag(mip, "mip_heuristic_run_feasibility_jump", 0));

        // These two look for a first good schedule, and one is given.
        foreach (var heuristic in request.Start is null ? [] : (string[])["mip_heuristic_run_rens", "mip_heuristic_run_root_reduced_cost"])
            Check(SetFlag(mip, heuristic, 0));
        if (request.Strict)
            Check(SetOption(mip, "mip_feasibility_tolerance", 1e-9));
        if (request.Target is { } target)
            Check(SetOption(mip, "objective_target", target));
        if (request.Start is { } start && start.Length == model.Columns)
            Check(SetSolution(mip, start, 0, 0, 0));

        var status = Solve(mip);
        if (status is ModelStatus.Infeasible or ModelStatus.UnboundedOrInfeasible)
            return new(null, double.PositiveInfinity);
        if (status is not (ModelStatus.Optimal or ModelStatus.ObjectiveTarget or ModelStatus.SolutionLimit))
            throw Failure(status);

        Check(GetInfo(mip, "mip_dual_bound", out double bound));
        Check(GetInfo(mip, "primal_solution_status", out int found));
        if (found != FeasibleSolution)
            return new(null, bound);
        var values = new double[model.Columns];
        Check(GetSolution(mip, values, 0, 0, default));
        return new(values, bound);
    }

    public void Write(string path)
    {
        // HiGHS takes the format from the file's extension.
        var written = $"{path}.{Guid.NewGuid():N}.mps";
        File.Create(written).Dispose();
        using var mip = LoadMip();
        if (WriteModel(mip, written) == Error)
            throw new IOException($"{path} could not be written");
        File.Move(written, path, overwrite: true);
    }

    public void Dispose() => lp?.Dispose();

    private Handle LoadMip()
    {
        var integrality = new int[model.Columns];
        foreach (var (column, _) in model.Binaries)
            integrality[column] = 1;
        return Load(integrality);
    }

    private Handle Load(int[] integrality)
    {
        var highs = Create();
        Check(SetFlag(highs, "output_flag", 0));
        // One thread makes a solve repeatable, and leaves the other cores to other markets.
        Check(SetOption(highs, "threads", 1));

        // Presolve and scaling cost a small LP more than they save. HiGHS may choose the primal simplex, which suits a change of costs.
        if (!defaults && integrality.Length == 0 && model.Rows < SmallLpRows)
        {
            Check(SetText(highs, "presolve", "off"));
            Check(SetOption(highs, "simplex_scale_strategy", NoScaling));
            Check(SetOption(highs, "simplex_strategy", ChosenSimplex));
        }

        Check(Pass(
            highs, model.Columns, model.Rows, model.EntryColumn.Count, RowWise, Minimise, model.Offset,
            AsSpan(model.Cost), AsSpan(model.Lower), AsSpan(model.Upper), AsSpan(model.RowLower), AsSpan(model.RowUpper),
            AsSpan(model.RowStart), AsSpan(model.EntryColumn), AsSpan(model.EntryValue), integrality.Length > 0 ? integrality : default(ReadOnlySpan<int>)));
        return highs;
    }

    private void Update(Handle highs)
    {
        if (model.Columns > passedColumns)
            Check(AddColumns(highs, model.Columns - passedColumns, AsSpan(model.Lower)[passedColumns..], AsSpan(model.Upper)[passedColumns..]));
        if (model.Rows > passedRows)
        {
            var first = model.RowStart[passedRows];
            int[] starts = [.. model.RowStart.Skip(passedRows).Select(start => start - first)];
            Check(AddRows(
                highs, starts.Length, AsSpan(model.RowLower)[passedRows..], AsSpan(model.RowUpper)[passedRows..],
                model.EntryColumn.Count - first, starts, AsSpan(model.EntryColumn)[first..], AsSpan(model.EntryValue)[first..]));
        }
        if (Changed(model.Lower, ref lower) | Changed(model.Upper, ref upper))
            Check(SetBounds(highs, 0, model.Columns - 1, lower, upper));
        if (Changed(model.Cost, ref cost))
            Check(SetCosts(highs, 0, model.Columns - 1, cost));
        if (Changed(model.RowLower, ref rowLower) | Changed(model.RowUpper, ref rowUpper))
            Check(SetRowBounds(highs, 0, model.Rows - 1, rowLower, rowUpper));
        Check(SetOffset(highs, model.Offset));
    }

    /// <summary>Brings a copy of what HiGHS holds up to date, and returns whether it was not.</summary>
    private static bool Changed(List<double> now, ref double[] passed)
    {
        if (MemoryMarshal.Cast<double, long>(AsSpan(now)).SequenceEqual(MemoryMarshal.Cast<double, long>(passed.AsSpan())))
            return false;
        passed = passed.Length == now.Count ? passed : new double[now.Count];
        now.CopyTo(passed);
        return true;
    }

    private ModelStatus Solve(Handle highs)
    {
        if (clock.Left <= TimeSpan.Zero)
            return ModelStatus.TimeLimit;
        // The LP instance's own clock runs on from solve to solve; a MIP instance's starts at zero.
        Check(SetOption(highs, "time_limit", Math.Max(0, (clock.Left + (highs == lp ? lpTime : default)).TotalSeconds)));
        var began = Stopwatch.GetTimestamp();
        _ = Run(highs); // The model's status says what went wrong.
        var taken = clock.Count(began);
        lpTime += highs == lp ? taken : default;
        return Status(highs);
    }

    private SolverException Failure(ModelStatus status) => new(status == ModelStatus.TimeLimit
        ? FormattableString.Invariant($"HiGHS did not finish within solver_time_limit_s ({clock.Limit.TotalSeconds} s)")
        : $"HiGHS ended with model status {status}");

    private static void Check(int status)
    {
        if (status == Error)
            throw new SolverException("HiGHS refused the model");
    }
}
