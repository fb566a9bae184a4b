using System.Text;

namespace Cmfpt.Runner;

/// <summary>The text of --help and --version.</summary>
internal static class Help
{
    public const string PassedOn = "Passed on to each sample, or each row of a manifest";
    public const string LongRuns = "Long runs (these need --out)";

    private const int Indent = 28;

    /// <summary>The text that a command line asks for, or null if it asks for work.</summary>
    public static string? Answer(CommandSet commands, IReadOnlyList<string> args, int width)
    {
        string[] words = [.. args.TakeWhile(word => word != "--")];
        return words switch
        {
            ["help"] or ["--help" or "-h", ..] => Overview(commands, width),
            ["help", var name, ..] => Page(commands.Find(name), width),
            [var name, ..] when words.Any(word => word is "--help" or "-h") => Page(commands.Find(name), width),
            _ when words is ["version"] || words.Contains("--version") => $"cmfpt {Release.Version}\n",
            _ => null,
        };
    }

    private static string Overview(CommandSet commands, int width)
    {
        var text = new StringBuilder();
        text.Append(
            Wrap(
                "cmfpt measures segregation, polarisation and mixing in a network by class mean first passage times: "
                    + "how long a random walker takes from one class to another, against the same with the classes "
                    + "shuffled.",
                width
            )
        );
        text.Append("\nUsage: cmfpt COMMAND [ARGUMENTS] [FLAGS]\n\nCommands:\n");
        foreach (CommandSyntax command in commands.Listed)
        {
            text.Append(Item(command.Verb.Name, command.Verb.HelpText, 12, width));
        }

        return text.Append(
                """

                Examples:
                  cmfpt run edges.csv --classes classes.csv
                  cmfpt run network.graphml --class-column party --out results
                  cmfpt run --help

                Exit codes: 0 done, 2 bad input or usage, 130 interrupted, 1 anything else.

                """
            )
            .ToString();
    }

    private static string Page(CommandSyntax command, int width)
    {
        var text = new StringBuilder(Wrap(command.Verb.HelpText, width));
        ValueAttribute[] arguments = command.Value is { About: var about } ? [about] : [];
        var values = arguments.Select(value => value.Required ? value.MetaName : $"[{value.MetaName}]");
        text.AppendJoin(' ', ["\nUsage: cmfpt", command.Verb.Name, .. values, "[FLAGS]\n"]);
        Section("Examples", command.Examples.Select(line => $"  {line}\n"));
        Section("Arguments", arguments.Select(value => Item(value.MetaName, value.HelpText, Indent, width)));
        var groups = command.Flags.GroupBy(flag => flag.Heading);
        foreach (var group in groups.OrderBy(group => Place(group.Key)))
        {
            Section(
                group.Key,
                group.Select(flag => Item($"{flag.Name} {flag.Option.MetaValue}", flag.Option.HelpText, Indent, width))
            );
        }

        return text.ToString();

        void Section(string heading, IEnumerable<string> entries)
        {
            if (string.Concat(entries) is { Length: > 0 } body)
            {
                text.Append('\n').Append(heading).Append(":\n").Append(body);
            }
        }
    }

    /// <summary>What goes in, then the command's own flags, then what is seldom needed.</summary>
    private static int Place(string heading) =>
        heading switch
        {
            "Input" or "Classes" => 0,
            "Analysis" or "Output" => 2,
            "Untidy graphs" or "How the files are written" or LongRuns => 3,
            PassedOn => 4,
            _ => 1,
        };

    private static string Item(string name, string description, int indent, int width)
    {
        string margin = new(' ', indent);
        string head = "  " + name.TrimEnd();
        return (head.Length + 2 > indent ? $"{head}\n{margin}" : head.PadRight(indent))
            + string.Join("\n" + margin, Prose.Wrap(description, width - indent))
            + "\n";
    }

    private static string Wrap(string text, int width) => string.Join('\n', Prose.Wrap(text, width)) + "\n";
}
