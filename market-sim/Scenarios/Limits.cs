namespace MarketSim.Scenarios;

/// <summary>The largest inputs that are read. Each is well above real use.</summary>
internal static class Limits
{
    public const long FileBytes = 256 << 20;
    public const long ExpandedZipBytes = 512 << 20;
    public const int Files = 200;
    public const int SettingsBytes = 1 << 20;
    public const int Rows = 2_000_000;

    public const int Cells = 32_000_000;
    public const int LineLength = 4_000_000;
    public const int Buses = 200_000;

    public const int Days = 366;

    /// <exception cref="InputException">The file is missing, unreadable or too large.</exception>
    public static byte[] ReadFile(string path)
    {
        try
        {
            return new FileInfo(path).Length <= FileBytes ? File.ReadAllBytes(path) : throw new InputException(path, $"is larger than the limit of {FileBytes >> 20} MB");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(path, File.Exists(path) ? $"cannot be read: {error.Message}" : "there is no such file");
        }
    }
}
