namespace Cmfpt.Runner;

/// <summary>The ways in which shells quote.</summary>
internal enum Shell
{
    Posix,
    PowerShell,
    Cmd,
}

/// <summary>Quotes the words of a printed command, so that it can be pasted into the user's shell.</summary>
internal static class Quoting
{
    /// <summary>On Windows, Git Bash and MSYS2 set MSYSTEM, and cmd.exe sets PROMPT.</summary>
    public static Shell Users { get; } =
        !OperatingSystem.IsWindows() || Environment.GetEnvironmentVariable("MSYSTEM") is not null ? Shell.Posix
        : Environment.GetEnvironmentVariable("PROMPT") is not null ? Shell.Cmd
        : Shell.PowerShell;

    public static string Quote(string word) => Quote(word, Users);

    /// <remarks>One Windows shell may have started the other, so a form that suits both is preferred.</remarks>
    public static string Quote(string word, Shell shell) =>
        IsPlain(word, shell) ? word
        : shell == Shell.Posix ? $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'"
        : shell == Shell.PowerShell && (word.Any("$`\"“”„".Contains) || word.EndsWith('\\'))
            ? $"'{string.Concat(word.Select(c => "'‘’‚‛".Contains(c) ? $"{c}{c}" : $"{c}"))}'"
        : DoubleQuoted(word, guardsVariables: shell == Shell.Cmd && word.Count(c => c == '%') > 1);

    // PowerShell cuts a bare word at a comma, and one that starts with a single dash at its dot.
    private static bool IsPlain(string word, Shell shell) =>
        word.Length > 0
        && word.All(c => char.IsLetterOrDigit(c) || (shell == Shell.Posix ? "_@%+=:,./-" : @"_+=:./-\").Contains(c))
        && (shell == Shell.Posix || word is not ['-', not '-', ..]);

    /// <summary>
    /// Windows programs halve the backslashes before a quote, and read two quotes as one. cmd.exe expands %NAME% even
    /// within quotes, so such a sign goes outside them with its escape.
    /// </summary>
    private static string DoubleQuoted(string word, bool guardsVariables)
    {
        var text = new System.Text.StringBuilder("\"");
        int backslashes = 0;
        foreach (char c in word)
        {
            _ =
                c == '"' ? text.Append('\\', backslashes).Append("\"\"")
                : c == '%' && guardsVariables ? text.Append('\\', backslashes).Append("\"^%\"")
                : text.Append(c);
            backslashes = c == '\\' ? backslashes + 1 : 0;
        }

        return text.Append('\\', backslashes).Append('"').ToString();
    }
}
