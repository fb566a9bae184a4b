using System.Runtime.InteropServices;
using System.Text;

namespace Cmfpt.Runner;

/// <summary>Joins <see cref="Application"/> to the process: its streams and its signals.</summary>
internal static class Program
{
    private static int Main(string[] args)
    {
        EarlyCompilation.StartFor(args);
        if (OperatingSystem.IsWindows() && !(Console.IsOutputRedirected && Console.IsErrorRedirected))
        {
            Console.OutputEncoding = new UTF8Encoding(false);
        }

        var stderr = TextWriter.Synchronized(
            new StreamWriter(Console.OpenStandardError()) { NewLine = "\n", AutoFlush = true }
        );
        using var interruption = new Interruption { Abandoning = () => stderr.WriteLine(Failure.InterruptedMessage) };
        interruption.Heed(PosixSignal.SIGINT);
        interruption.Heed(PosixSignal.SIGTERM);
        if (args is [PythonService.Argument])
        {
            var service = new PythonService(Console.OpenStandardInput(), stderr, interruption);
            interruption.Abandoning += service.RemoveOrphanedFolder;
            interruption.Heed(PosixSignal.SIGHUP);
            return service.Serve();
        }

        if (args is [EarlyCompilation.RecordArgument, var earlier, var line])
        {
            return EarlyCompilation.Record(earlier, line, stderr);
        }

        var stdout = new StreamWriter(Console.OpenStandardOutput(), bufferSize: 1 << 14) { NewLine = "\n" };
        return Application.Run(args, stdout, stderr, Screen.Detect(), interruption.Token);
    }
}
