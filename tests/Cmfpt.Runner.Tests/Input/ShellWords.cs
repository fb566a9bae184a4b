using System.Text.RegularExpressions;

namespace Cmfpt.Runner.Tests;

internal static partial class ShellWords
{
    /// <summary>The words as a shell would pass them, with the names of files in a folder made whole paths.</summary>
    public static string[] Of(string line, string folder) =>
        [
            .. Word().Matches(line)
                .Select(word => word.Value[0] is '\'' or '"' ? word.Value[1..^1] : word.Value)
                .Select(word => File.Exists(Path.Combine(folder, word)) ? Path.Combine(folder, word) : word),
        ];

    [GeneratedRegex("'[^']*'|\"[^\"]*\"|\\S+")]
    private static partial Regex Word();
}
