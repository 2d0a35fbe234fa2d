using System.Buffers;
using System.Runtime.InteropServices;
using MessagePack;
using MessagePack.Formatters;

namespace MarketSim.Storage;

/// <summary>An array of numbers as its little-endian bytes, which are copied whole. A plain MessagePack array is read too.</summary>
internal sealed class PackedNumbers : IMessagePackFormatter<double[]?>
{
    public void Serialize(ref MessagePackWriter writer, double[]? value, MessagePackSerializerOptions options)
    {
        if (value is null)
            writer.WriteNil();
        else
            writer.Write(MemoryMarshal.AsBytes(value.AsSpan()));
    }

    public double[]? Deserialize(ref MessagePackReader reader, MessagePackSerializerOptions options)
    {
        if (reader.TryReadNil())
            return null;
        if (reader.NextMessagePackType != MessagePackType.Binary)
            return DoubleArrayFormatter.Instance.Deserialize(ref reader, options);
        var bytes = reader.ReadBytes()!.Value;
        var numbers = new double[bytes.Length / sizeof(double)];
        bytes.CopyTo(MemoryMarshal.AsBytes(numbers.AsSpan()));
        return numbers;
    }
}
