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
        .WithResolver(new Resolver())
        .WithCompression(MessagePackCompression.Lz4BlockArray);

    /// <summary>Every type of message, by name.</summary>
    public static IReadOnlyDictionary<string, Type> Types { get; } = typeof(IMarketMessage).Assembly.GetExportedTypes()
        .Where(type => type.IsClass && type.IsAssignableTo(typeof(IMarketMessage))).ToDictionary(type => type.Name);

    public static byte[] Encode(object value) => MessagePackSerializer.Serialize(value.GetType(), value, new PayloadOptions(Options));

    public static T Decode<T>(byte[] payload) => MessagePackSerializer.Deserialize<T>(payload, new PayloadOptions(Options));

    /// <exception cref="InvalidDataException">The bytes are not that message.</exception>
    public static IMarketMessage Decode(MessageKey key, byte[] payload)
    {
        try
        {
            return MessagePackSerializer.Deserialize(Types[key.Type], payload, new PayloadOptions(Options)) is IMarketMessage message && message.Index == key.Index
                ? message
                : throw new InvalidDataException($"the payload of {key} is another message");
        }
        catch (MessagePackSerializationException error)
        {
            throw new InvalidDataException($"the payload of {key} cannot be read", error);
        }
    }

    /// <summary>Builds the formatters, which takes about half a second. A command can do that while it reads its input.</summary>
    public static void Prepare()
    {
        foreach (var type in Types.Values.SelectMany(Parts).Distinct())
            Options.Resolver.GetType().GetMethod(nameof(IFormatterResolver.GetFormatter))!.MakeGenericMethod(type).Invoke(Options.Resolver, null);

        static IEnumerable<Type> Parts(Type type) => type.IsArray ? Parts(type.GetElementType()!).Prepend(type)
            : type.Assembly != typeof(IMarketMessage).Assembly ? []
            : type.GetProperties().Where(member => member.SetMethod is not null && member.PropertyType != type).SelectMany(member => Parts(member.PropertyType)).Prepend(type);
    }

    private sealed class Resolver : IFormatterResolver
    {
        public IMessagePackFormatter<T>? GetFormatter<T>() => Known<T>.Formatter;

        private static class Known<T>
        {
            public static readonly IMessagePackFormatter<T>? Formatter =
                new object[] { new PackedOffers(), new PackedNumbers() }.OfType<IMessagePackFormatter<T>>().FirstOrDefault() ?? ContractlessStandardResolver.Instance.GetFormatter<T>();
        }
    }
}
