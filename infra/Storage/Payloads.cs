using MessagePack;
using MessagePack.Formatters;
using MessagePack.Resolvers;

namespace MarketSim.Storage;

/// <summary>
/// A message's bytes: compressed MessagePack with named members. It keeps every bit of a number, infinities included, and a member
/// that a later version adds takes its default when older bytes are read.
/// </summary>
internal static class Payloads
{
    private static readonly MessagePackSerializerOptions Options = MessagePackSerializerOptions.Standard
        .WithResolver(CompositeResolver.Create([new RepeatedOffers()], [ContractlessStandardResolver.Instance]))
        .WithCompression(MessagePackCompression.Lz4BlockArray);

    /// <summary>Every type of message, by name.</summary>
    public static IReadOnlyDictionary<string, Type> Types { get; } = typeof(IMarketMessage).Assembly.GetExportedTypes()
        .Where(type => type.IsClass && type.IsAssignableTo(typeof(IMarketMessage))).ToDictionary(type => type.Name);

    public static byte[] Encode(object value) => MessagePackSerializer.Serialize(value.GetType(), value, Options);

    public static T Decode<T>(byte[] payload) => MessagePackSerializer.Deserialize<T>(payload, Options);

    /// <exception cref="InvalidDataException">The bytes are not that message.</exception>
    public static IMarketMessage Decode(MessageKey key, byte[] payload)
    {
        try
        {
            return MessagePackSerializer.Deserialize(Types[key.Type], payload, Options) is IMarketMessage message && message.Index == key.Index
                ? message
                : throw new InvalidDataException($"the payload of {key} is another message");
        }
        catch (MessagePackSerializationException error)
        {
            throw new InvalidDataException($"the payload of {key} cannot be read", error);
        }
    }

    /// <summary>An offer usually holds for many intervals. Each repeat is written as nil.</summary>
    private sealed class RepeatedOffers : IMessagePackFormatter<Offer[]>
    {
        public void Serialize(ref MessagePackWriter writer, Offer[] value, MessagePackSerializerOptions options)
        {
            var formatter = options.Resolver.GetFormatterWithVerify<Offer>();
            writer.WriteArrayHeader(value.Length);
            for (var i = 0; i < value.Length; i++)
            {
                if (i > 0 && Same(value[i], value[i - 1]))
                    writer.WriteNil();
                else
                    formatter.Serialize(ref writer, value[i], options);
            }
        }

        public Offer[] Deserialize(ref MessagePackReader reader, MessagePackSerializerOptions options)
        {
            var formatter = options.Resolver.GetFormatterWithVerify<Offer>();
            var offers = new Offer[reader.ReadArrayHeader()];
            for (var i = 0; i < offers.Length; i++)
                offers[i] = i > 0 && reader.TryReadNil() ? offers[i - 1] : formatter.Deserialize(ref reader, options);
            return offers;
        }

        private static bool Same(Offer one, Offer other) =>
            ReferenceEquals(one, other) || (one.Block == other.Block && one.Curves.Zip(other.Curves).All(pair => pair.First.AsSpan().SequenceEqual(pair.Second)));
    }
}
