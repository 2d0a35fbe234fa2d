namespace MarketSim.Tests.EndToEnd;

public class ResumeTests
{
    [SkippableTheory]
    [InlineData("KILL")]
    [InlineData("TERM")]
    public async Task Run_that_is_stopped_resumes_to_the_same_tables(string signal)
    {
        Skip.If(OperatingSystem.IsWindows(), "This test sends a Unix signal.");
        using var scratch = new Scratch();
        using var run = Child.MarketSim(["run", await Morning.Scenario(), "--out", scratch["run"]]);
        await run.Says("RUC ");
        Assert.Equal(0, await Child.Shell($"kill -{signal} {run.Id}"));
        Assert.NotEqual(0, await run.Exit());
        Assert.False(File.Exists(scratch["run/summary.json"]));
        Assert.Equal(signal == "TERM", run.Output.Contains("market-sim resume"));

        await Command.Succeed("resume", scratch["run"]);
        Tables.AssertSame(await Morning.Run(), scratch["run"]);
    }

    [Fact]
    public async Task Run_that_was_killed_before_it_stored_anything_resumes_from_its_inputs()
    {
        using var scratch = new Scratch();
        MarketSim.Scenarios.ScenarioFiles.FromFolder(Path.Combine(Places.Examples, "virtual-supply")).WriteTo(scratch["run/inputs"]);
        await Command.Succeed("resume", scratch["run"]);
        Assert.Equal("completed", Tables.Summary(scratch["run"]).GetProperty("status").GetString());
    }

    [SkippableFact]
    public async Task Full_disk_gives_a_clear_error_and_a_run_that_can_be_resumed()
    {
        using var scratch = new Scratch();
        var disk = Directory.CreateDirectory(scratch["disk"]).FullName;
        Skip.IfNot(OperatingSystem.IsLinux() && await Child.Shell($"mount -t tmpfs -o size=2m tmpfs '{disk}'") == 0, "This test needs the right to mount a small file system.");
        try
        {
            var folder = Path.Combine(disk, "run");
            var full = await Command.Run("run", await Morning.Scenario(), "--out", folder);
            Assert.Equal(1, full.ExitCode);
            Assert.Matches("the disk that holds .* is full. Nothing is lost; finish it with: market-sim resume", full.Error);

            Assert.Equal(0, await Child.Shell($"mount -o remount,size=100m '{disk}'"));
            await Command.Succeed("resume", folder);
            Tables.AssertSame(await Morning.Run(), folder);
        }
        finally
        {
            await Child.Shell($"umount -l '{disk}'");
        }
    }
}
