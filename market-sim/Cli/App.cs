using System.CommandLine;
using System.CommandLine.Parsing;
using MarketSim.Cli.Commands;
using MarketSim.Cli.Hosting;
using MarketSim.Scenarios;
using MarketSim.Storage;

namespace MarketSim.Cli;

/// <summary>Where a command writes: results to <paramref name="Out"/>, and progress and errors to <paramref name="Error"/>.</summary>
internal sealed record Terminal(TextWriter Out, TextWriter Error, bool Interactive = false)
{
    /// <summary>Where the command's result goes as JSON, when a script has asked for that in place of text.</summary>
    public TextWriter? Data { get; init; }

    public void Json(object result) => Data?.WriteLine(System.Text.Json.JsonSerializer.Serialize(result, Reports.RunSummary.Json));

    public void Warn(IEnumerable<InputProblem> warnings)
    {
        foreach (var warning in warnings)
            Error.WriteLine($"warning: {warning}");
    }
}

internal static class ExitCodes
{
    public const int Done = 0;
    public const int Failed = 1;
    public const int BadInput = 2;
}

/// <summary>The command line, and the exit code for each kind of failure.</summary>
internal static class App
{
    public static async Task<int> Run(string[] arguments, Terminal terminal, CancellationToken cancellation = default)
    {
        var (help, json) = (terminal.Out, new Option<bool>("--json") { Description = "Print the result, or the errors, as JSON." });
        terminal = arguments.Contains(json.Name) ? terminal with { Out = TextWriter.Null, Data = terminal.Out } : terminal;
        var root = new RootCommand("Simulates a CAISO-style electricity market, from day-ahead bids to the settlement statement.")
        {
            RunCommand.Create(terminal),
            ClearCommand.Create(terminal),
            CheckCommand.Create(terminal),
            ImportCommand.Create(terminal),
            GenerateCommand.Create(terminal),
            ExportCommand.Create(terminal),
            ResumeCommand.Create(terminal),
            ReplayCommand.Create(terminal),
            CompareCommand.Create(terminal),
            TraceCommand.Create(terminal),
            AuditCommand.Create(terminal),
            ExplainCommand.Create(terminal),
            ReportCommand.Create(terminal),
            StatementCommand.Create(terminal),
            SettleCommand.Create(terminal),
            AuctionCommand.Create(terminal),
            ServeCommand.Create(terminal),
            StatusCommand.Create(terminal),
        };

        foreach (var command in root.Subcommands.Where(command => command.Name is "run" or "clear" or "resume" or "check" or "audit" or "explain" or "statement" or "compare" or "replay"))
            command.Add(json);

        var parsed = root.Parse(arguments.Length == 0 ? ["--help"] : arguments, new() { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0)
        {
            Fail([.. parsed.Errors.Select(Plain)]);
            terminal.Error.WriteLine("See market-sim --help.");
            return ExitCodes.BadInput;
        }

        try
        {
            var invocation = new InvocationConfiguration
            {
                Output = help,
                Error = terminal.Error,
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = TimeSpan.FromSeconds(8),
            };
            return await parsed.InvokeAsync(invocation, cancellation);
        }
        catch (InputException bad)
        {
            terminal.Json(new { bad.Errors });
            foreach (var error in bad.Errors)
                terminal.Error.WriteLine($"error: {error}");
            return ExitCodes.BadInput;
        }
        catch (OperationCanceledException)
        {
            Fail("interrupted");
            return ExitCodes.Failed;
        }
        catch (Exception error) when (error is RunInterruptedException or Clearing.Solvers.SolverException or StoreException or IOException or UnauthorizedAccessException)
        {
            Fail(error.Message);
            return ExitCodes.Failed;
        }

        void Fail(params string[] causes)
        {
            terminal.Json(new { Errors = causes.Select(cause => new { Cause = cause }) });
            Array.ForEach(causes, cause => terminal.Error.WriteLine($"error: {cause}"));
        }
    }

    /// <summary>The library's message for a value of the wrong kind names a .NET type.</summary>
    private static string Plain(ParseError error) =>
        error is { SymbolResult: OptionResult { Option: var option, Tokens: [.., var given] } } && error.Message.StartsWith("Cannot parse argument", StringComparison.Ordinal)
            ? $"{option.Name} is '{given.Value}'; " + (Nullable.GetUnderlyingType(option.ValueType) ?? option.ValueType) switch
            {
                { IsEnum: true } => $"use one of {option.HelpName?.Replace("|", ", ", StringComparison.Ordinal)}",
                var type => $"use {(type == typeof(int) ? "a whole number" : type == typeof(bool) ? "no value" : "a number")}",
            }
            : error.Message;
}
