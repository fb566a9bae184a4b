using System.Globalization;

namespace Cmfpt.Runner;

/// <summary>Turns a command line into a command, or into one short complaint.</summary>
internal static class Arguments
{
    /// <summary>Flags that change where and how fast a command works, but not what it finds.</summary>
    private static readonly string[] Incidental = ["--out", "--threads", "--shard", "--checkpoint-every"];
    private static readonly string[] IncidentalSwitches = ["--json", "--geojson", "--resume", "--restart"];

    /// <summary>The arguments without the incidental flags.</summary>
    public static IEnumerable<string> Essential(IReadOnlyList<string> arguments) =>
        arguments.Where(
            (word, index) =>
                !IncidentalSwitches.Contains(word)
                && !Incidental.Contains(word.Split('=')[0])
                && !(index > 0 && Incidental.Contains(arguments[index - 1]))
        );

    /// <exception cref="UsageException">The command line is not one that cmfpt takes.</exception>
    public static Command Parse(CommandSet commands, IReadOnlyList<string> args)
    {
        if (args.Count == 0)
        {
            throw new UsageException(
                "Give a command, as in: cmfpt run edges.csv --classes classes.csv. See cmfpt --help."
            );
        }

        CommandSyntax syntax = commands.Find(args[0]);
        FlagSyntax[] flags = [.. syntax.Flags];
        string seeHelp = $"See cmfpt {args[0]} --help.";
        var command = (Command)Activator.CreateInstance(syntax.Type)!;
        List<string> values = [];
        HashSet<string> given = [];
        bool takesFlags = true;
        for (int index = 1; index < args.Count; index++)
        {
            if (!takesFlags || !IsFlag(args[index]))
            {
                values.Add(args[index]);
                continue;
            }

            if (args[index] == "--")
            {
                takesFlags = false;
                continue;
            }

            string[] parts = args[index].Split('=', 2);
            FlagSyntax flag =
                Array.Find(flags, flag => flag.Name == parts[0])
                ?? throw new UsageException(
                    $"{args[0]} has no flag {Flag(parts[0])}."
                        + $"{Typos.Suggest(parts[0], flags.Select(flag => flag.Name))} {seeHelp}"
                );
            bool takesNext = !flag.IsSwitch && parts.Length == 1 && index + 1 < args.Count && !IsFlag(args[index + 1]);
            string[] words = takesNext ? [args[index], args[++index]] : [args[index]];
            string? value = takesNext ? words[1] : parts.ElementAtOrDefault(1);
            if (flag.IsSwitch ? value is not null : string.IsNullOrEmpty(value))
            {
                throw new UsageException(
                    $"{Flag(flag.Name)} {(flag.IsSwitch ? "takes no" : "needs a")} value. {seeHelp}"
                );
            }

            if (flag.IsBorrowed)
            {
                command.Borrowed.Add((flag.Name, words));
            }
            else if (given.Add(flag.Name))
            {
                flag.Property.SetValue(command, Converted(flag, value, seeHelp));
            }
            else
            {
                throw new UsageException($"{Flag(flag.Name)} is given more than once. {seeHelp}");
            }
        }

        SetValues(command, syntax, values, seeHelp);
        return command;
    }

    private static bool IsFlag(string word) => word.Length > 1 && word[0] == '-' && !char.IsAsciiDigit(word[1]);

    private static object? Converted(FlagSyntax flag, string? value, string seeHelp)
    {
        try
        {
            return flag.IsSwitch ? true : Convert.ChangeType(value, flag.ValueType, CultureInfo.InvariantCulture);
        }
        catch (Exception error) when (error is FormatException or OverflowException)
        {
            string range = flag.ValueType == typeof(int) ? $"up to {int.MaxValue}" : "from 0";
            throw new UsageException($"{Flag(flag.Name)} takes a whole number in plain digits, {range}. {seeHelp}");
        }
    }

    /// <summary>Gives the command the words that are no flags.</summary>
    private static void SetValues(Command command, CommandSyntax syntax, List<string> values, string seeHelp)
    {
        ValueSyntax? place = syntax.Value;
        int most = place is null ? 0 : place.IsList ? int.MaxValue : 1;
        if (values.Count > most)
        {
            throw new UsageException(
                $"\"{values[most]}\" is one argument too many; is a flag missing before it? {seeHelp}"
            );
        }

        if (values.Count > 0)
        {
            place!.Property.SetValue(command, place.IsList ? values : values[0]);
        }
        else if (place is { About.Required: true })
        {
            throw new UsageException($"{syntax.Verb.Name} needs {place.About.MetaName}. {seeHelp}");
        }
    }
}
