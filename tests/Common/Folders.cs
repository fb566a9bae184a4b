namespace Cmfpt.Tests;

/// <summary>Where the tests find the checkout and the data that is kept outside it.</summary>
internal static class Folders
{
    public static string Repository { get; } = FindRepository();

    /// <summary>A path in the shared data folder. Skips the calling test where that folder is absent.</summary>
    public static string Shared(params string[] parts)
    {
        string root = Environment.GetEnvironmentVariable("CMFPT_SHARED") is { Length: > 0 } given
            ? given
            : Path.Combine(Repository, "..", "shared");
        Skip.IfNot(Directory.Exists(Path.Combine(root, "cases")), "No shared data folder: set CMFPT_SHARED.");
        return Path.GetFullPath(Path.Combine([root, .. parts]));
    }

    private static string FindRepository()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Cmfpt.sln")))
        {
            folder = folder.Parent ?? throw new DirectoryNotFoundException("The tests must run inside the checkout.");
        }

        return folder.FullName;
    }
}
