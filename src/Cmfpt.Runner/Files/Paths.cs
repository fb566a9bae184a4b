namespace Cmfpt.Runner;

internal static class Paths
{
    /// <summary>Whether two paths that exist lead to one file, through any symbolic links.</summary>
    public static bool AreSame(string first, string second) =>
        string.Equals(
            Resolve(Path.GetFullPath(first)),
            Resolve(Path.GetFullPath(second)),
            OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase
        );

    private static string Resolve(string path)
    {
        if (Path.GetDirectoryName(path) is not { } parent)
        {
            return path;
        }

        var entry = new FileInfo(Path.Combine(Resolve(parent), Path.GetFileName(path)));
        return entry.LinkTarget is { } target
            ? Resolve(Path.TrimEndingDirectorySeparator(Path.GetFullPath(target, entry.DirectoryName!)))
            : entry.FullName;
    }
}
