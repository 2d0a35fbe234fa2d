namespace MarketSim.Services.Settlement;

/// <summary>How figures become lines. Quantities and prices have six decimals, so that a reader can multiply them out to the cent.</summary>
internal static class Money
{
    public static decimal Cents(decimal dollars) => Math.Round(dollars, 2, MidpointRounding.AwayFromZero);

    public static decimal Figure(double value) => Math.Round((decimal)value, 6, MidpointRounding.AwayFromZero);

    /// <param name="quantity">Positive for what the participant buys, negative for what it sells.</param>
    public static StatementLine Line(int code, Period? period, Participant who, double quantity, double price) =>
        new(period, who.Coordinator, who.Resource.Name, code, Figure(quantity), Figure(price), Cents(Figure(quantity) * Figure(price)));

    /// <summary>A lump sum: a charge when positive.</summary>
    public static StatementLine Sum(int code, Period? period, string coordinator, string resource, decimal amount) =>
        new(period, coordinator, resource, code, Math.Sign(amount), Math.Abs(amount), amount);

    /// <summary>Gives a line its formula, whose numbered places the terms fill.</summary>
    public static StatementLine Because(this StatementLine line, string formula, params double[] terms) => line with { Formula = formula, Terms = terms };

    /// <summary>The operator's own side of some lines.</summary>
    public static StatementLine FromAccount(IEnumerable<StatementLine> lines, string why) => Sum(6790, null, Accounts.CrrBalancing, "", -lines.Total()).Because(why);

    public static decimal Total(this IEnumerable<StatementLine> lines) => lines.Sum(line => line.Amount);
}

/// <summary>A line for energy. It keeps its price's parts, because the surpluses and offsets are made of them.</summary>
internal sealed record EnergyLine(Participant Who, StatementLine Line, Price Price)
{
    /// <summary>Settles the move from one injection to another.</summary>
    /// <param name="formula">With places for the earlier MW, the later MW and the minutes.</param>
    public static EnergyLine For(int code, Period period, Participant who, double fromMw, double toMw, Price price, string formula) =>
        new(who, Money.Line(code, period, who, (fromMw - toMw) * period.Hours, price.Lmp).Because(formula, fromMw, toMw, period.Minutes), price);

    public decimal Part(Func<Price, double> part) => Line.Quantity * Money.Figure(part(Price));
}
