using MessagePack;
using MessagePack.Formatters;

namespace MarketSim.Storage;

/// <summary>
/// Offers are most of every result. Each is an array of its block and its curves, and each curve a flat array of from, to, price and
/// priority. An offer that repeats the one before is nil. One with named members is read too.
/// </summary>
internal sealed class PackedOffers : IMessagePackFormatter<Offer[]>
{
    private const int Fields = 4;

    public void Serialize(ref MessagePackWriter writer, Offer[] value, MessagePackSerializerOptions options)
    {
        writer.WriteArrayHeader(value.Length);
        for (var i = 0; i < value.Length; i++)
        {
            if (i > 0 && Same(value[i], value[i - 1]))
                writer.WriteNil();
            else
                Write(ref writer, value[i]);
        }
    }

    public Offer[] Deserialize(ref MessagePackReader reader, MessagePackSerializerOptions options)
    {
        var offers = new Offer[reader.ReadArrayHeader()];
        for (var i = 0; i < offers.Length; i++)
        {
            offers[i] = i > 0 && reader.TryReadNil() ? offers[i - 1]
                : reader.NextMessagePackType == MessagePackType.Map ? options.Resolver.GetFormatterWithVerify<Offer>().Deserialize(ref reader, options)
                : Read(ref reader);
        }

        return offers;
    }

    private static void Write(ref MessagePackWriter writer, Offer offer)
    {
        writer.WriteArrayHeader(1 + offer.Curves.Length);
        writer.Write(offer.Block);
        foreach (var curve in offer.Curves)
        {
            writer.WriteArrayHeader(Fields * curve.Length);
            foreach (var step in curve)
            {
                writer.Write(step.FromMw);
                writer.Write(step.ToMw);
                if (step.Price is { } price)
                    writer.Write(price);
                else
                    writer.WriteNil();
                writer.Write((int)step.Priority);
            }
        }
    }

    private static Offer Read(ref MessagePackReader reader)
    {
        var (curves, block) = (new BidSegment[reader.ReadArrayHeader() - 1][], reader.ReadInt32());
        for (var product = 0; product < curves.Length; product++)
        {
            var curve = curves[product] = reader.ReadArrayHeader() / Fields is > 0 and var steps ? new BidSegment[steps] : [];
            for (var i = 0; i < curve.Length; i++)
                curve[i] = new(reader.ReadDouble(), reader.ReadDouble(), reader.TryReadNil() ? null : reader.ReadDouble(), (Priority)reader.ReadInt32());
        }

        return new(curves) { Block = block };
    }

    private static bool Same(Offer one, Offer other)
    {
        for (var product = 0; product < one.Curves.Length && !ReferenceEquals(one, other); product++)
        {
            if (!one.Curves[product].AsSpan().SequenceEqual(other.Curves[product]))
                return false;
        }

        return one.Block == other.Block;
    }
}
