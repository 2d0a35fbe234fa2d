using MarketSim.Cli;

return await App.Run(args, new Terminal(Console.Out, Console.Error, Interactive: !Console.IsErrorRedirected));
