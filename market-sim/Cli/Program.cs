using MarketSim.Cli;
using MarketSim.Cli.Hosting;

NativeHeap.Share();
return await App.Run(args, new Terminal(Console.Out, Console.Error, Interactive: !Console.IsErrorRedirected));
