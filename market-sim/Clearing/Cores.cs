using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace MarketSim.Clearing;

internal static class Cores
{
    /// <summary>Does independent pieces of work on every core. A failure is thrown as it would be on one.</summary>
    public static void ForEach<T>(T[] items, Action<T> work)
    {
        try
        {
            Parallel.ForEach(Partitioner.Create(items, loadBalance: true), new() { MaxDegreeOfParallelism = Environment.ProcessorCount }, work);
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }
    }
}
