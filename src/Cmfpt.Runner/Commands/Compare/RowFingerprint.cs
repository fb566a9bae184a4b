using System.Security.Cryptography;

namespace Cmfpt.Runner;

/// <summary>A hash of a command line in which each file stands for its content, wherever it now lies.</summary>
internal static class RowFingerprint
{
    public static byte[] Of(string[] arguments) =>
        StudyParts.Hash(Arguments.Essential(arguments).SelectMany(Contents));

    private static IEnumerable<string> Contents(string word) =>
        File.Exists(word) ? Companions(word).Prepend(word).Select(Content)
        : word.Split(',') is [_, _, ..] several && several.All(File.Exists) ? several.SelectMany(Contents)
        : [word];

    /// <summary>What a reader opens beside a file: the rest of a shapefile, or the members of Voteview's votes.</summary>
    private static IEnumerable<string> Companions(string path)
    {
        string name = Path.GetFileName(path);
        string? start =
            name.LastIndexOf(".shp", StringComparison.OrdinalIgnoreCase) is >= 0 and int shape ? name[..(shape + 1)]
            : name.LastIndexOf("votes", StringComparison.OrdinalIgnoreCase) is >= 0 and int votes
                ? name[..votes] + "members"
            : null;
        return start is null
            ? []
            : Directory
                .GetFiles(Path.GetDirectoryName(Path.GetFullPath(path))!)
                .Where(file => Path.GetFileName(file).StartsWith(start, StringComparison.Ordinal))
                .Where(file => new FileInfo(file).Length > 0)
                .Order(StringComparer.Ordinal);
    }

    private static string Content(string path)
    {
        // A pipe has no length and can be read only once, so its row is never taken as done.
        if (new FileInfo(path).Length == 0)
        {
            return Guid.NewGuid().ToString();
        }

        using FileStream file = BusyFiles.OpenRead(path);
        return Path.GetFileName(path) + Convert.ToHexString(SHA256.HashData(file));
    }
}
