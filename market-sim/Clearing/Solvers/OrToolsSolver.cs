using System.Diagnostics;
using Google.OrTools.LinearSolver;
using MarketSim.Clearing.Modelling;

namespace MarketSim.Clearing.Solvers;

/// <summary>The second solver: GLOP for LPs and CBC for MIPs. It shares no code with HiGHS, and starts cold each time.</summary>
internal sealed class OrToolsSolver(LinearModel model, SolverClock clock) : ISolver
{
    public LpSolution? SolveLp()
    {
        using var timed = Profile.Of(Work.Lp);
        using var solver = Solver.CreateSolver("GLOP");
        var (columns, rows) = Load(solver);
        using var parameters = new MPSolverParameters();
        // Its presolve does not tell infeasible from unbounded, and blurs the slivers that break ties between prices.
        parameters.SetIntegerParam(MPSolverParameters.IntegerParam.PRESOLVE, (int)MPSolverParameters.PresolveValues.PRESOLVE_OFF);
        return Solve(solver, parameters)
            ? new(solver.Objective().Value(), Array.ConvertAll(columns, column => column.SolutionValue()), Array.ConvertAll(rows, row => row.DualValue()))
            : null;
    }

    public MipSolution SolveMip(MipRequest request)
    {
        using var timed = Profile.Of(Work.Mip);
        using var solver = Solver.CreateSolver("CBC");
        var (columns, _) = Load(solver);
        foreach (var (column, _) in model.Binaries)
            columns[column].SetInteger(true);
        using var parameters = new MPSolverParameters();
        parameters.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, request.Gap);
        return Solve(solver, parameters)
            ? new(Array.ConvertAll(columns, column => column.SolutionValue()), solver.Objective().BestBound())
            : new(null, double.PositiveInfinity);
    }

    public void Dispose()
    {
    }

    private (Variable[] Columns, Constraint[] Rows) Load(Solver solver)
    {
        var objective = solver.Objective();
        objective.SetMinimization();
        objective.SetOffset(model.Offset);
        var columns = new Variable[model.Columns];
        for (var column = 0; column < columns.Length; column++)
            objective.SetCoefficient(columns[column] = solver.MakeNumVar(model.Lower[column], model.Upper[column], ""), model.Cost[column]);

        var rows = new Constraint[model.Rows];
        for (var row = 0; row < rows.Length; row++)
        {
            rows[row] = solver.MakeConstraint(model.RowLower[row], model.RowUpper[row]);
            for (var entry = model.RowStart[row]; entry < model.RowEnd(row); entry++)
                rows[row].SetCoefficient(columns[model.EntryColumn[entry]], model.EntryValue[entry]);
        }
        return (columns, rows);
    }

    private bool Solve(Solver solver, MPSolverParameters parameters)
    {
        solver.SetTimeLimit((long)Math.Max(1, clock.Left.TotalMilliseconds));
        var began = Stopwatch.GetTimestamp();
        var status = solver.Solve(parameters);
        clock.Count(began);
        return status == Solver.ResultStatus.OPTIMAL
            || (status == Solver.ResultStatus.INFEASIBLE ? false : throw new SolverException($"the second solver ended with status {status}"));
    }
}
