namespace MarketSim.Scenarios.Input;

/// <summary>Collects errors and warnings, so that a user sees them all at once.</summary>
internal sealed class Problems
{
    /// <summary>Beyond this many, a file is wrong in some one way, and more lines would not help.</summary>
    private const int MostErrors = 200;

    private readonly List<InputProblem> errors = [];
    private readonly HashSet<InputProblem> seen = [];

    public List<InputProblem> Warnings { get; } = [];

    public int ErrorCount { get; private set; }

    /// <exception cref="InputException">There are now so many that reading on would only take time.</exception>
    public void Error(string file, int? line, FormattableString cause)
    {
        ErrorCount++;
        var problem = new InputProblem(file, line, FormattableString.Invariant(cause));
        if (seen.Add(problem))
            errors.Add(problem);
        if (errors.Count == MostErrors)
            ThrowIfAny();
    }

    public void Warn(string file, int? line, FormattableString cause)
    {
        var problem = new InputProblem(file, line, FormattableString.Invariant(cause));
        if (seen.Add(problem))
            Warnings.Add(problem);
    }

    /// <exception cref="InputException">There are errors. They are listed by file, in the order that the files were read, then by line.</exception>
    public void ThrowIfAny()
    {
        if (errors.Count == 0)
            return;
        List<InputProblem> listed = [.. errors.GroupBy(error => error.File).SelectMany(file => file.OrderBy(error => error.Line ?? 0))];
        if (errors.Count == MostErrors)
            listed.Add(new(errors[^1].File, null, $"only the first {MostErrors} errors are listed"));
        throw new InputException(listed);
    }
}
