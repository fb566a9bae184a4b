using System.Runtime.Loader;

namespace Cmfpt.Runner;

/// <summary>
/// Much of a small run goes on compiling the generic and vector code that cannot be precompiled. The runtime can do
/// that ahead on another core, from the list of methods that StartUp.targets records as the command is published.
/// </summary>
internal static class EarlyCompilation
{
    public const string RecordArgument = "record-start-up";

    private const string Profile = "cmfpt.startup";

    public static void StartFor(string[] args)
    {
        string shipped = Path.Combine(AppContext.BaseDirectory, Profile);
        if (!IsWorthwhile(args) || !File.Exists(shipped))
        {
            return;
        }

        try
        {
            // The runtime reads the list at once, and writes a new one over it at the end. So it gets a copy, in a
            // folder that is gone by then.
            string folder = Directory.CreateTempSubdirectory("cmfpt-").FullName;
            string copy = Path.Combine(folder, Profile);
            try
            {
                File.Copy(shipped, copy);
                Start(folder);
            }
            finally
            {
                File.Delete(copy);
                Directory.Delete(folder);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Without a temporary folder, the command only starts more slowly.
        }
    }

    /// <summary>
    /// Lists the methods that one command line needs beyond those of an earlier one. The first core gets those earlier
    /// ones to itself: if both went down the same list, one would only wait for the other.
    /// </summary>
    public static int Record(string earlier, string line, TextWriter stderr)
    {
        File.Delete(Path.Combine(AppContext.BaseDirectory, Profile));
        Application.Run(earlier.Split(' '), TextWriter.Null, stderr, Screen.Detect(), default);
        Start(AppContext.BaseDirectory);
        return Application.Run(line.Split(' '), TextWriter.Null, stderr, Screen.Detect(), default);
    }

    /// <summary>Whether the command analyses a graph, and may use a second thread.</summary>
    public static bool IsWorthwhile(string[] args)
    {
        for (int index = 1; index < args.Length; index++)
        {
            if (args[index] == "--threads=1" || (args[index - 1], args[index]) is ("--threads", "1"))
            {
                return false;
            }
        }

        return args is [PythonService.Argument] or ["run" or "city" or "epidemic" or "rollcall", _, ..];
    }

    private static void Start(string folder)
    {
        AssemblyLoadContext.Default.SetProfileOptimizationRoot(folder);
        AssemblyLoadContext.Default.StartProfileOptimization(Profile);
    }
}
