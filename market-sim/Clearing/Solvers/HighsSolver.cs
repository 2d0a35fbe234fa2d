using System.Diagnostics;
using MarketSim.Clearing.Modelling;
using static System.Runtime.InteropServices.CollectionsMarshal;
using static MarketSim.Clearing.Solvers.HighsNative;

namespace MarketSim.Clearing.Solvers;

/// <summary>HiGHS. One instance keeps the LP and its basis, so that a re-solve after new rows or bounds is quick.</summary>
internal sealed class HighsSolver(LinearModel model, TimeSpan timeLimit) : ISolver
{
    private const int SmallLpColumns = 10_000;

    private readonly Stopwatch clock = new();
    private Handle? lp;
    private int passedColumns;
    private int passedRows;

    public TimeSpan Elapsed => clock.Elapsed;

    public LpSolution? SolveLp()
    {
        var warm = lp is not null;
        if (lp is null)
            lp = Load([]);
        else
            Update(lp);
        (passedColumns, passedRows) = (model.Columns, model.Rows);

        var status = Solve(lp);
        if (warm && status is not (ModelStatus.Optimal or ModelStatus.Infeasible or ModelStatus.TimeLimit))
        {
            // An old basis can be too ill-conditioned for the changed model.
            Check(ClearSolver(lp));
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
        using var mip = LoadMip();
        Check(SetOption(mip, "mip_rel_gap", request.Gap));
        Check(SetOption(mip, "mip_max_nodes", request.NodeLimit));
        if (!request.Defaults)
            Check(SetFlag(mip, "mip_heuristic_run_feasibility_jump", 0));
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

        // Presolve costs a small LP more than it saves.
        if (integrality.Length == 0 && model.Columns < SmallLpColumns)
            Check(SetText(highs, "presolve", "off"));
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
        Check(SetBounds(highs, 0, model.Columns - 1, AsSpan(model.Lower), AsSpan(model.Upper)));
        Check(SetCosts(highs, 0, model.Columns - 1, AsSpan(model.Cost)));
        Check(SetRowBounds(highs, 0, model.Rows - 1, AsSpan(model.RowLower), AsSpan(model.RowUpper)));
        Check(SetOffset(highs, model.Offset));
    }

    private ModelStatus Solve(Handle highs)
    {
        if (clock.Elapsed >= timeLimit)
            return ModelStatus.TimeLimit;
        // The LP instance's own clock runs on from solve to solve; a MIP instance's starts at zero.
        Check(SetOption(highs, "time_limit", (highs == lp ? timeLimit : timeLimit - clock.Elapsed).TotalSeconds));
        clock.Start();
        _ = Run(highs); // The model's status says what went wrong.
        clock.Stop();
        return Status(highs);
    }

    private SolverException Failure(ModelStatus status) => new(status == ModelStatus.TimeLimit
        ? FormattableString.Invariant($"HiGHS did not finish within solver_time_limit_s ({timeLimit.TotalSeconds} s)")
        : $"HiGHS ended with model status {status}");

    private static void Check(int status)
    {
        if (status == Error)
            throw new SolverException("HiGHS refused the model");
    }
}
