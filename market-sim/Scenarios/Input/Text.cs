using System.Text;

namespace MarketSim.Scenarios.Input;

/// <summary>The one place where a user's bytes become text.</summary>
internal static class Text
{
    private static readonly UTF8Encoding StrictUtf8 = new(false, throwOnInvalidBytes: true);

    /// <summary>Follows a byte-order mark; without one, reads UTF-16 by its zero bytes, then UTF-8, and last Windows-1252, with a warning.</summary>
    public static string Decode(byte[] bytes, string file, Problems problems)
    {
        var encoding = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => StrictUtf8,
        };
        string text;
        try
        {
            text = encoding.GetString(bytes);
        }
        catch (DecoderFallbackException)
        {
            problems.Warn(file, null, $"is not UTF-8, so it was read as Windows-1252; save it as UTF-8 if names look wrong");
            text = CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetString(bytes);
        }
        if (!text.Contains('\0', StringComparison.Ordinal))
            return text.TrimStart('\uFEFF').TrimEnd('\u001A');
        problems.Error(file, null, $"is not a text file");
        return "";
    }
}
