using Dapper;
using MarketSim.Storage;

namespace MarketSim.Tests.Infra;

public class StoreTests
{
    private static readonly Origin Somewhere = new("test", "step", "", "00-0af7651916cd43dd8448eb211c80319c-b7ad6b7169203331-01", 0);

    [Fact]
    public void Step_takes_effect_once()
    {
        using var scratch = new Scratch();
        using var database = new SqliteDatabase(scratch["run.db"]);
        var (run, log) = (new RunCatalog(database).Create("x'); DROP TABLE runs; --", []), new MessageLog(database));

        Assert.NotNull(log.Append(run, new RunEnded(0, RunOutcome.Cancelled), Somewhere));
        Assert.Null(log.Append(run, new RunEnded(0, RunOutcome.Completed), Somewhere));
        Assert.Equal(RunOutcome.Cancelled, log.Of(run).Get<RunEnded>().Outcome);
        Assert.Equal("x'); DROP TABLE runs; --", new RunCatalog(database).Find(run)!.Name);
    }

    [Fact]
    public void Member_that_older_bytes_lack_takes_its_default()
    {
        var rules = Payloads.Decode<Rules>(Payloads.Encode(new Dictionary<string, object> { [nameof(Rules.MipGap)] = 0.25 }));
        Assert.Equal((0.25, 1000), (rules.MipGap, rules.BidCap));
    }

    [Fact]
    public void Numbers_keep_every_bit_and_a_long_array_is_stored_once()
    {
        var random = new Random(1);
        double[] factors = [double.PositiveInfinity, -0.0, .. Enumerable.Range(0, 1000).Select(_ => random.NextDouble())];
        double[]?[] arrays = [factors, null, [], [.. factors], [1, .. factors[1..]], [.. factors]];
        Assert.Equal(arrays, Payloads.Decode<double[]?[]>(Payloads.Encode(arrays)));
        Assert.True(double.IsNegative(Payloads.Decode<double[]>(Payloads.Encode(factors))[1]));
        Assert.InRange(Payloads.Encode(Enumerable.Repeat(factors, 100).ToArray()).Length, 7000, 8500);
    }

    [Fact]
    public void Packed_offer_has_every_member()
    {
        Offer[] offers = [Offer.SelfSchedule(5, Priority.MustTake).With(Product.Spin, [new(0, 1.5, -2)]) with { Block = 7 }, Offer.None, Offer.None];
        Assert.Equivalent(offers, Payloads.Decode<Offer[]>(Payloads.Encode(offers)), strict: true);

        // PackedOffers lists these by hand, so a new one must be added there.
        Assert.Equal(6, typeof(Offer).GetProperties().Concat(typeof(BidSegment).GetProperties()).Count(member => member.SetMethod is not null));
    }

    [Fact]
    public void Database_of_a_newer_version_is_refused()
    {
        using var scratch = new Scratch();
        using (var database = new SqliteDatabase(scratch["run.db"]))
            database.Use(db => db.Execute("INSERT INTO SchemaVersions (ScriptName, Applied) VALUES ('9999_future.sql', '2100-01-01')"));
        Assert.Contains("newer version", Assert.Throws<StoreException>(() => new SqliteDatabase(scratch["run.db"])).Message);
    }
}
