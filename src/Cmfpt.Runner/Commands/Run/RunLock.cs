namespace Cmfpt.Runner;

/// <summary>
/// Keeps a second process from one run's checkpoint. The claim is the system's lock on a file and not the file itself,
/// so it ends with its process however that dies. Where the file system has no locks, the run goes on without one.
/// </summary>
internal static class RunLock
{
    /// <summary>How .NET reports a lock that is held: a sharing violation on Windows, and else EWOULDBLOCK.</summary>
    private static readonly int Held =
        OperatingSystem.IsWindows() ? unchecked((int)0x80070020)
        : OperatingSystem.IsLinux() ? 11
        : 35;

    /// <exception cref="UsageException">Another process holds it.</exception>
    public static IDisposable Take(string folder, string stem)
    {
        Directory.CreateDirectory(folder);
        string path = Path.Combine(folder, $".{stem}.lock");
        try
        {
            // NFS grants an exclusive lock only on a file that is open for writing.
            return new FileStream(
                path,
                FileMode.OpenOrCreate,
                FileAccess.ReadWrite,
                FileShare.None,
                1,
                FileOptions.DeleteOnClose
            );
        }
        catch (IOException exception) when (exception.HResult == Held)
        {
            throw new UsageException(
                $"Another cmfpt is at work in {folder} and holds {Path.GetFileName(path)}. Wait for it to end, or give "
                    + $"another {Flag("--out")}. To share one run among processes, give each its own {Flag("--shard")}."
            );
        }
    }
}
