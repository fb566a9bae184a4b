using System.Text;

namespace Cmfpt.Runner;

/// <summary>
/// Runs one command after another for the Python package, which is thus spared the start of a process and the
/// compiling of its code. docs/architecture.md has the protocol.
/// </summary>
internal sealed class PythonService(Stream input, TextWriter stderr, Interruption interruption)
{
    public const string Argument = "serve-python";

    private const string OutputFile = "standard-output";

    /// <summary>A process that has run small analyses holds about half of this.</summary>
    private const long MostIdleBytes = 200 << 20;

    private readonly Queue<string[]> requests = new();
    private volatile string? latestFolder;
    private volatile bool isOrphaned;

    /// <summary>How long the process waits for another call.</summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromSeconds(30);

    public int Serve()
    {
        new Thread(Listen) { IsBackground = true }.Start();
        using var waking = interruption.Token.Register(() => Post(null));
        while (Next(isIdle: true) is ["open", var folder])
        {
            Reply("");
            bool isSound = true;
            while (Next(isIdle: false) is [("run" or "run-in-scratch") and var kind, .. var arguments])
            {
                int code = Run(folder, arguments, isScratch: kind != "run");
                isSound &= code is 0 or ExitCode.BadInput;
                Reply(Wording.Text($"{code}"));
            }

            if (!isSound || interruption.Token.IsCancellationRequested || !Shrinks())
            {
                break;
            }
        }

        RemoveOrphanedFolder();
        return interruption.Token.IsCancellationRequested ? ExitCode.Interrupted : 0;
    }

    /// <summary>Python removes the folder of a call, unless it is killed first.</summary>
    public void RemoveOrphanedFolder()
    {
        if (isOrphaned && latestFolder is { } folder && Directory.Exists(folder))
        {
            Leave();
            BusyFiles.Try(() => Directory.Delete(folder, recursive: true));
        }
    }

    /// <summary>
    /// Frees a small call's memory for the next, as fresh pages cost more than a collection, and gives a large call's
    /// back to the system. False if too much stays, as a native library's may.
    /// </summary>
    private static bool Shrinks()
    {
        bool isLarge = Environment.WorkingSet > MostIdleBytes;
        GCCollectionMode mode = isLarge ? GCCollectionMode.Aggressive : GCCollectionMode.Forced;
        GC.Collect(GC.MaxGeneration, mode, blocking: true, compacting: isLarge);
        return !isLarge || Environment.WorkingSet <= MostIdleBytes;
    }

    /// <summary>Windows cannot remove a folder that a process is in.</summary>
    private static void Leave() => Directory.SetCurrentDirectory(Path.GetPathRoot(AppContext.BaseDirectory)!);

    private int Run(string folder, string[] arguments, bool isScratch)
    {
        try
        {
            Directory.SetCurrentDirectory(folder);

            // A file that is opened by truncating it is sent to the disk by ext4, and is then slow to remove.
            using var stdout = new StreamWriter(File.Open(OutputFile, FileMode.CreateNew)) { NewLine = "\n" };
            return Application.Run(arguments, stdout, stderr, Screen.Supervised, interruption.Token, isScratch);
        }
        catch (IOException error)
        {
            stderr.WriteLine(Failure.Prefix + SafeText.Line(error.Message));
            return ExitCode.Failed;
        }
        finally
        {
            Leave();
        }
    }

    /// <summary>No message can pass for a reply, as <see cref="SafeText"/> lets no zero through.</summary>
    private void Reply(string text) => stderr.WriteLine('\0' + text);

    /// <summary>Null when it is time to end. An open call is waited for, as its folder may be orphaned.</summary>
    private string[]? Next(bool isIdle)
    {
        lock (requests)
        {
            while (!isOrphaned && !(isIdle && interruption.Token.IsCancellationRequested))
            {
                if (requests.TryDequeue(out string[]? request))
                {
                    return request;
                }

                if (!Monitor.Wait(requests, isIdle ? Patience : Timeout.InfiniteTimeSpan))
                {
                    break;
                }
            }

            return null;
        }
    }

    private void Post(string[]? request)
    {
        lock (requests)
        {
            if (request is not null)
            {
                requests.Enqueue(request);
            }

            Monitor.Pulse(requests);
        }
    }

    // Windows has no signal for one process, and a Python that is killed sends none. So the input's end interrupts.
    private void Listen()
    {
        using var reader = new BinaryReader(input);
        try
        {
            while (reader.ReadInt32() is > 0 and int length && reader.ReadBytes(length) is var bytes)
            {
                string[] request = bytes.Length == length
                    ? Encoding.UTF8.GetString(bytes).Split('\0')
                    : throw new EndOfStreamException();
                latestFolder = request switch
                {
                    ["open", var folder] => Path.GetFullPath(folder),
                    ["close"] => null,
                    _ => latestFolder,
                };
                Post(request);
            }
        }
        catch (IOException)
        {
            // The input has ended.
        }

        isOrphaned = true;
        interruption.Interrupt();
        Post(null);
    }
}
