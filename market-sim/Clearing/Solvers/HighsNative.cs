using System.Reflection;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace MarketSim.Clearing.Solvers;

/// <summary>The C API of the HiGHS that Google.OrTools ships. The package's own wrapper for HiGHS returns wrong duals and bounds.</summary>
internal static partial class HighsNative
{
    public const int Error = -1;
    public const int RowWise = 2;
    public const int Minimise = 1;
    public const int FeasibleSolution = 2;

    private const string Library = "highs";

    static HighsNative() => NativeLibrary.SetDllImportResolver(typeof(HighsNative).Assembly, Resolve);

    public enum ModelStatus
    {
        Empty = 6,
        Optimal = 7,
        Infeasible = 8,
        UnboundedOrInfeasible = 9,
        ObjectiveTarget = 12,
        TimeLimit = 13,
        SolutionLimit = 16,
    }

    [LibraryImport(Library, EntryPoint = "Highs_create")]
    public static partial Handle Create();

    [LibraryImport(Library, EntryPoint = "Highs_passMip")]
    public static partial int Pass(
        Handle highs, int columns, int rows, int entries, int format, int sense, double offset,
        ReadOnlySpan<double> cost, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, ReadOnlySpan<double> rowLower, ReadOnlySpan<double> rowUpper,
        ReadOnlySpan<int> start, ReadOnlySpan<int> index, ReadOnlySpan<double> value, ReadOnlySpan<int> integrality);

    [LibraryImport(Library, EntryPoint = "Highs_addVars")]
    public static partial int AddColumns(Handle highs, int columns, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper);

    [LibraryImport(Library, EntryPoint = "Highs_addRows")]
    public static partial int AddRows(
        Handle highs, int rows, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, int entries,
        ReadOnlySpan<int> start, ReadOnlySpan<int> index, ReadOnlySpan<double> value);

    [LibraryImport(Library, EntryPoint = "Highs_changeColsBoundsByRange")]
    public static partial int SetBounds(Handle highs, int first, int last, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper);

    [LibraryImport(Library, EntryPoint = "Highs_changeRowsBoundsByRange")]
    public static partial int SetRowBounds(Handle highs, int first, int last, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper);

    [LibraryImport(Library, EntryPoint = "Highs_changeColsCostByRange")]
    public static partial int SetCosts(Handle highs, int first, int last, ReadOnlySpan<double> cost);

    [LibraryImport(Library, EntryPoint = "Highs_changeObjectiveOffset")]
    public static partial int SetOffset(Handle highs, double offset);

    [LibraryImport(Library, EntryPoint = "Highs_setSolution")]
    public static partial int SetSolution(Handle highs, ReadOnlySpan<double> values, nint rowValues, nint columnDuals, nint rowDuals);

    [LibraryImport(Library, EntryPoint = "Highs_clearSolver")]
    public static partial int ClearSolver(Handle highs);

    [LibraryImport(Library, EntryPoint = "Highs_run")]
    public static partial int Run(Handle highs);

    [LibraryImport(Library, EntryPoint = "Highs_getModelStatus")]
    public static partial ModelStatus Status(Handle highs);

    [LibraryImport(Library, EntryPoint = "Highs_getObjectiveValue")]
    public static partial double Objective(Handle highs);

    [LibraryImport(Library, EntryPoint = "Highs_getSolution")]
    public static partial int GetSolution(Handle highs, Span<double> values, nint columnDuals, nint rowValues, Span<double> rowDuals);

    [LibraryImport(Library, EntryPoint = "Highs_getDoubleInfoValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int GetInfo(Handle highs, string name, out double value);

    [LibraryImport(Library, EntryPoint = "Highs_getIntInfoValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int GetInfo(Handle highs, string name, out int value);

    [LibraryImport(Library, EntryPoint = "Highs_setBoolOptionValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SetFlag(Handle highs, string name, int value);

    [LibraryImport(Library, EntryPoint = "Highs_setIntOptionValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SetOption(Handle highs, string name, int value);

    [LibraryImport(Library, EntryPoint = "Highs_setDoubleOptionValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SetOption(Handle highs, string name, double value);

    [LibraryImport(Library, EntryPoint = "Highs_setStringOptionValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SetText(Handle highs, string name, string value);

    [LibraryImport(Library, EntryPoint = "Highs_writeModel", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int WriteModel(Handle highs, string path);

    [LibraryImport(Library, EntryPoint = "Highs_destroy")]
    private static partial void Destroy(nint highs);

    private static nint Resolve(string name, Assembly assembly, DllImportSearchPath? searchPath)
    {
        var file = OperatingSystem.IsWindows() ? "highs.dll" : OperatingSystem.IsMacOS() ? "libhighs.1.dylib" : "libhighs.so.1";
        return name == Library ? NativeLibrary.Load(file, assembly, searchPath) : 0;
    }

    public sealed class Handle() : SafeHandleZeroOrMinusOneIsInvalid(ownsHandle: true)
    {
        protected override bool ReleaseHandle()
        {
            Destroy(handle);
            return true;
        }
    }
}
