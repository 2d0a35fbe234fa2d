namespace MarketSim.Contracts;

public enum Product { Energy, RegUp, RegDown, Spin, NonSpin, FlexUp, FlexDown, Ruc }

public static class Products
{
    public const int Count = (int)Product.Ruc + 1;

    /// <summary>The four ancillary services.</summary>
    public static IReadOnlyList<Product> Reserves { get; } = [Product.RegUp, Product.RegDown, Product.Spin, Product.NonSpin];

    /// <summary>Every product that is bought against a regional requirement.</summary>
    public static IReadOnlyList<Product> Capacity { get; } = [.. Reserves, Product.FlexUp, Product.FlexDown];

    /// <summary>Those, and reliability capacity, which some designs buy in the IFM.</summary>
    public static IReadOnlyList<Product> Awarded { get; } = [.. Capacity, Product.Ruc];

    public static bool IsFlex(this Product product) => product is Product.FlexUp or Product.FlexDown;

    /// <summary>The cascade: regulation up counts towards spin, and both count towards non-spin.</summary>
    public static bool CountsTowards(this Product award, Product requirement) => award == requirement || (award, requirement)
        is (Product.RegUp, Product.Spin or Product.NonSpin) or (Product.Spin, Product.NonSpin);
}
