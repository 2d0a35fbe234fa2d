using Microsoft.Extensions.Logging;

namespace MarketSim.Messaging;

internal static partial class Log
{
    [LoggerMessage(LogLevel.Information, "{Step} of run {Run} is done")]
    public static partial void StepDone(this ILogger logger, string step, string run);

    [LoggerMessage(LogLevel.Warning, "An attempt at {Step} of run {Run} failed")]
    public static partial void StepFailed(this ILogger logger, string step, string run, Exception error);

    [LoggerMessage(LogLevel.Warning, "Waiting for {What}")]
    public static partial void Waiting(this ILogger logger, string what);
}
