using System.Buffers;
using System.Runtime.InteropServices;
using MessagePack;
using MessagePack.Formatters;

namespace MarketSim.Storage;

/// <summary>
/// An array of numbers as its little-endian bytes, which are copied whole. A long one that the message already holds, as shift
/// factors often are, is written as its number among those. A plain MessagePack array is read too.
/// </summary>
internal sealed class PackedNumbers : IMessagePackFormatter<double[]?>
{
    private const int Long = 256;

    public void Serialize(ref MessagePackWriter writer, double[]? value, MessagePackSerializerOptions options)
    {
        if (value is null)
        {
            writer.WriteNil();
            return;
        }

        var earlier = ((PayloadOptions)options).LongArrays;
        for (var i = 0; value.Length >= Long && i < earlier.Count; i++)
        {
            if (MemoryMarshal.AsBytes(earlier[i].AsSpan()).SequenceEqual(MemoryMarshal.AsBytes(value.AsSpan())))
            {
                writer.Write(i);
                return;
            }
        }

        writer.Write(MemoryMarshal.AsBytes(Noted(value, options).AsSpan()));
    }

    public double[]? Deserialize(ref MessagePackReader reader, MessagePackSerializerOptions options)
    {
        switch (reader.NextMessagePackType)
        {
            case MessagePackType.Integer:
                return ((PayloadOptions)options).LongArrays[reader.ReadInt32()];
            case MessagePackType.Binary:
                var bytes = reader.ReadBytes()!.Value;
                var numbers = GC.AllocateUninitializedArray<double>((int)(bytes.Length / sizeof(double)));
                bytes.CopyTo(MemoryMarshal.AsBytes(numbers.AsSpan()));
                return Noted(numbers, options);
            default:
                return DoubleArrayFormatter.Instance.Deserialize(ref reader, options);
        }
    }

    private static double[] Noted(double[] numbers, MessagePackSerializerOptions options)
    {
        if (numbers.Length >= Long && ((PayloadOptions)options).LongArrays is { Count: < PayloadOptions.MostLongArrays } earlier)
            earlier.Add(numbers);
        return numbers;
    }
}

/// <summary>The options of one encoding or decoding, with the long arrays that it has met.</summary>
internal sealed class PayloadOptions(MessagePackSerializerOptions shared) : MessagePackSerializerOptions(shared)
{
    /// <summary>Keeps the search for a repeat short.</summary>
    public const int MostLongArrays = 1000;

    public List<double[]> LongArrays { get; } = [];
}
