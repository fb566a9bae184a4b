using System.Diagnostics;

namespace Cmfpt.Runner;

/// <summary>
/// On Windows and its shares, a file cannot be renamed, replaced or deleted while another program has it open. Virus
/// scanners and readers soon let go, so such a step is tried again.
/// </summary>
internal static class BusyFiles
{
    /// <summary>How long to wait for a file that the work can do without.</summary>
    public static readonly TimeSpan Briefly = TimeSpan.FromSeconds(1);

    /// <summary>How long to wait for a file of results.</summary>
    public static readonly TimeSpan Patiently = TimeSpan.FromSeconds(15);

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(50);

    /// <summary>Windows reports a busy file as a sharing violation or as access denied, among other ways.</summary>
    private static bool MayBeBusy(Exception error) =>
        error
            is UnauthorizedAccessException
                or (IOException and not (FileNotFoundException or DirectoryNotFoundException));

    /// <summary>Repeats an attempt until it succeeds. False if the time runs out or the wait is cancelled.</summary>
    public static bool Repeat(Func<bool> attempt, TimeSpan patience, CancellationToken cancellation = default)
    {
        long began = Stopwatch.GetTimestamp();
        while (!attempt())
        {
            if (Stopwatch.GetElapsedTime(began) >= patience || cancellation.WaitHandle.WaitOne(Pause))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>False if the step met a busy file.</summary>
    public static bool Try(Action step)
    {
        try
        {
            step();
            return true;
        }
        catch (Exception error) when (MayBeBusy(error))
        {
            return false;
        }
    }

    /// <summary>False if the step still meets a busy file when the time runs out.</summary>
    public static bool Retry(Action step, TimeSpan patience) => Repeat(() => Try(step), patience);

    /// <summary>Whether a change to the file is bound to fail for now. Only Windows can tell.</summary>
    public static bool IsOpenElsewhere(string path) =>
        OperatingSystem.IsWindows() && !Try(() => File.OpenHandle(path, share: FileShare.None).Dispose());

    /// <summary>Deletes a file if it is there. False if it stays.</summary>
    public static bool Delete(string path) => !File.Exists(path) || Retry(() => File.Delete(path), Briefly);

    /// <summary>Opens a file without keeping anyone from writing, renaming or deleting it.</summary>
    public static FileStream OpenRead(string path)
    {
        // Windows refuses for the moment in which the file is being replaced.
        FileStream? file = null;
        return OperatingSystem.IsWindows() && Retry(() => file = Open(), Briefly) ? file! : Open();

        FileStream Open() => new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
    }

    /// <inheritdoc cref="OpenRead"/>
    public static byte[] ReadAll(string path)
    {
        using FileStream file = OpenRead(path);
        byte[] bytes = new byte[file.Length];
        file.ReadExactly(bytes);
        return bytes;
    }
}
