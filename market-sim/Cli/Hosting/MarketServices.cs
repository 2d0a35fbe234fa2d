using MarketSim.Messaging;

namespace MarketSim.Cli.Hosting;

internal static class MarketServices
{
    public static IReadOnlyList<IMarketService> All { get; } =
    [
        new Coordinator.CoordinatorService(),
        new Mitigation.MitigationService(),
        new Ifm.IfmService(),
        new Ruc.RucService(),
        new Rtuc.RtucService(),
        new Rtd.RtdService(),
        new Grid.GridService(),
        new Settlement.SettlementService(),
    ];
}
