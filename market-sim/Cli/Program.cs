using MarketSim.Cli;
using MarketSim.Cli.Hosting;

NativeHeap.Share();
HeapKeeper.Start();
using var profile = ProfileFile.IfAsked();
return await App.Run(args, new Terminal(Console.Out, Console.Error, Interactive: !Console.IsErrorRedirected));
