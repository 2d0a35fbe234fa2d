using MarketSim.Messaging;

namespace MarketSim.Cli.Hosting;

internal static class MarketServices
{
    public static IReadOnlyList<IMarketService> All { get; } =
    [
        new Services.Coordinator.CoordinatorService(),
        new Services.Mitigation.MitigationService(),
        new Services.Ifm.IfmService(),
        new Services.Ruc.RucService(),
        new Services.Rtuc.RtucService(),
        new Services.Rtd.RtdService(),
        new Services.Grid.GridService(),
        new Services.Settlement.SettlementService(),
        new Services.Audit.AuditService(),
    ];
}
