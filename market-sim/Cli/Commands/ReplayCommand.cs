using System.CommandLine;
using System.Diagnostics;
using MarketSim.Cli.Display;
using MarketSim.Cli.Hosting;
using MarketSim.Reports;
using MarketSim.Scenarios;

namespace MarketSim.Cli.Commands;

internal static class ReplayCommand
{
    public static Command Create(Terminal terminal)
    {
        var directory = new Argument<string>("dir") { Description = "The run's folder." };
        var bids = new Option<string[]>("--bids") { Description = $"Bid sets, one replay each: files, or {string.Join(", ", Variant.BundledSets)}.", HelpName = "file", AllowMultipleArgumentsPerToken = true };
        var recipes = new Option<string[]>("--recipe") { Description = "Such as \"coordinator=X hours=17-21 price_scale=1.5\". A range, 1..3:0.5, sweeps.", HelpName = "recipe" };
        var varied = new Option<string[]>("--vary") { Description = "A replay for each value of a rule, such as day_ahead_design=1D,2.", HelpName = "rule=values" };
        var rules = new Option<string[]>("--set") { Description = "Sets a rule in every replay.", HelpName = "rule=value" };
        var remote = new Option<string>("--remote") { Description = "Run them on the deployment whose portal is at this address.", HelpName = "url" };
        var output = new Option<string>("--out") { Description = "A new folder, which gets a run folder for each replay and their comparison.", HelpName = "dir", Required = true };
        var command = new Command("replay", "Reruns a stored run with other bids or rules, and compares. Example: market-sim replay base --bids withholding --out study")
        {
            directory, bids, recipes, varied, rules, remote, output,
        };
        command.SetAction(async (parsed, cancellation) =>
        {
            var (source, folder) = (parsed.GetRequiredValue(directory), OutputFolder.RequireFree(parsed.GetRequiredValue(output)));
            using var original = new StoredRun(source);
            var common = new ScenarioOptions { Rules = [.. ScenarioOptions.ParseRules(parsed.GetValue(rules))] };
            var variants = Named([.. (parsed.GetValue(bids) ?? []).Select(Variant.OfBids), .. (parsed.GetValue(recipes) ?? []).SelectMany(Variant.OfRecipe), .. (parsed.GetValue(varied) ?? []).SelectMany(Variant.OfRule)]);
            using var deployment = parsed.GetValue(remote) is { } address ? new RemoteRun(address) : null;
            var (codes, errors) = (new int[variants.Count], new System.Collections.Concurrent.ConcurrentQueue<InputProblem>());
            var together = new ParallelOptions { MaxDegreeOfParallelism = deployment is null ? Environment.ProcessorCount : 16, CancellationToken = cancellation };
            await Parallel.ForAsync(0, variants.Count, together, async (i, _) => codes[i] = await Replay(variants[i]));

            string[] done = [.. variants.Where((_, i) => codes[i] == ExitCodes.Done).Select(variant => variant.Name)];
            var comparison = done.Length == 0 ? null : CompareCommand.Show(terminal, [source, .. done.Select(name => Path.Combine(folder, name))], ["original", .. done], folder);
            terminal.Json(new { comparison, errors, Failed = variants.Select(variant => variant.Name).Except(done) });
            return codes.Max();

            async Task<int> Replay(Variant variant)
            {
                var (clock, own, quiet) = (Stopwatch.StartNew(), Path.Combine(folder, variant.Name), new ProgressDisplay(new(TextWriter.Null, TextWriter.Null)));
                try
                {
                    var files = original.Inputs();
                    common.ApplyTo(files);
                    variant.Changes().ApplyTo(files);
                    var loaded = ScenarioReader.Read(files);
                    terminal.Warn(loaded.Warnings.Where(warning => files[warning.File] is null));
                    Directory.CreateDirectory(own);
                    var summary = await (deployment?.Run(own, loaded, quiet, clock, cancellation) ?? new EmbeddedRun(own, quiet, clock).Start(loaded, cancellation, original));
                    terminal.Error.WriteLine(summary.Cause is { } cause ? $"error: {variant.Name}: {cause}" : $"{variant.Name}: {summary.Status}. {SummaryDisplay.Verdict(summary.Audit!)}");
                    return summary.Status == RunOutcome.Completed.Name() ? ExitCodes.Done : ExitCodes.Failed;
                }
                catch (InputException bad)
                {
                    bad.Errors.ToList().ForEach(errors.Enqueue);
                    terminal.Error.WriteLine(string.Join('\n', bad.Errors.Select(error => $"error: {variant.Name}: {error}")));
                    return ExitCodes.BadInput;
                }
                catch (RunInterruptedException error)
                {
                    terminal.Error.WriteLine($"error: {variant.Name}: {error.Message}");
                    return ExitCodes.Failed;
                }
            }
        });
        return command;
    }

    /// <summary>Each gets a folder name of its own. With no set at all, the run is replayed as it was.</summary>
    private static List<Variant> Named(List<Variant> variants)
    {
        if (variants.Count > Variant.Most)
            throw new InputException("replay", $"may run up to {Variant.Most} sets at once");

        var taken = new HashSet<string>([.. Reports.Studies.Comparison.Files, "original"], StringComparer.OrdinalIgnoreCase);
        return
        [
            .. from variant in variants.DefaultIfEmpty(new("replay", () => new()))
               let plain = string.Concat(variant.Name.Take(80).Select(c => char.IsAsciiLetterOrDigit(c) || c is '.' or '_' ? c : '-')).Trim('.', '-') is { Length: > 0 } name ? name : "set"
               select variant with { Name = Enumerable.Range(1, Variant.Most + 9).Select(n => n == 1 ? plain : $"{plain}-{n}").First(taken.Add) },
        ];
    }
}
