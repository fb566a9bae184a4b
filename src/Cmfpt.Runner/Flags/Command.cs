using System.ComponentModel;

namespace Cmfpt.Runner;

/// <summary>A command: its flags as properties, and what it does. CommandList names each one.</summary>
internal abstract class Command
{
    /// <summary>The flags that were given by way of <see cref="BorrowsAttribute"/>, each with its words.</summary>
    public List<(string Name, string[] Words)> Borrowed { get; } = [];

    /// <summary>
    /// Does the work. To fail, throw: <see cref="Failure"/> words the message and picks the exit code.
    /// </summary>
    public abstract void Execute(CommandContext context);
}

/// <summary>A command whose result is a table or JSON, and files.</summary>
[Category("Output")]
internal abstract class CommonOptions : Command
{
    [Option("out", MetaValue = "DIR", HelpText = "Write the result's files into this folder.")]
    public string? Out { get; set; }

    [Option("json", HelpText = "Print one JSON object instead of the table.")]
    public bool Json { get; set; }
}

/// <summary>The flag of the commands that write a report.</summary>
[Category("Output")]
internal interface IReportFlags
{
    [Option("title", MetaValue = "TEXT", HelpText = "The title of the report.")]
    string? Title { get; set; }
}
