namespace MarketSim.Scenarios;

/// <summary>Something wrong with, or worth knowing about, an input.</summary>
/// <param name="Line">From one; null when it concerns the whole file.</param>
public sealed record InputProblem(string File, int? Line, string Cause)
{
    public override string ToString() => Line is null ? $"{File}: {Cause}" : FormattableString.Invariant($"{File} line {Line}: {Cause}");
}

/// <summary>An input cannot be used. It lists every error that was found, not only the first.</summary>
public sealed class InputException(IReadOnlyList<InputProblem> errors) : Exception(string.Join(Environment.NewLine, errors))
{
    public InputException(string file, string cause) : this([new InputProblem(file, null, cause)])
    {
    }

    public IReadOnlyList<InputProblem> Errors => errors;
}
