namespace Cmfpt.Runner.Tests;

/// <summary>Each folder of Fixtures/reading has some files, and the command that reads them.</summary>
internal static class ReadingCases
{
    public static string Fixtures { get; } =
        Path.Combine(Folders.Repository, "tests", "Cmfpt.Runner.Tests", "Fixtures");

    public static Outcome Run(string name, string flags = "")
    {
        string folder = Path.Combine(Fixtures, "reading", name);
        return Cli.Run(
            ShellWords.Of($"{File.ReadAllText(Path.Combine(folder, "command.txt"))} {flags} --json", folder)[1..]
        );
    }
}
