using System.Globalization;
using Cmfpt.Solvers;
using CommandLine;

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
        using var parser = new Parser(settings =>
        {
            settings.AutoHelp = settings.AutoVersion = false;
            settings.CaseInsensitiveEnumValues = settings.EnableDashDash = true;
            settings.ParsingCulture = CultureInfo.InvariantCulture;
        });
        List<string> own = [.. Checked(args, flags, seeHelp)];
        var borrowed = TakeOut(own, [.. syntax.Borrowed]);
        ParserResult<object> parsed = parser.ParseArguments(own, syntax.Type);
        if (parsed.Value is not Command command)
        {
            throw new UsageException($"{Describe(parsed.Errors.First(), syntax, flags)} {seeHelp}");
        }

        command.Borrowed.AddRange(borrowed);
        return command.Surplus.FirstOrDefault() is { } surplus
            ? throw new UsageException(
                $"\"{surplus}\" is one argument too many; is a flag missing before it? {seeHelp}"
            )
            : command;
    }

    /// <summary>Refuses what the parser lets pass: a flag without its value, and a switch with one.</summary>
    private static IReadOnlyList<string> Checked(IReadOnlyList<string> args, FlagSyntax[] flags, string seeHelp)
    {
        for (int index = 1; index < args.Count && args[index] != "--"; index++)
        {
            if (!IsFlag(args[index]))
            {
                continue;
            }

            string[] parts = args[index].Split('=', 2);
            FlagSyntax flag =
                Array.Find(flags, flag => flag.Name == parts[0])
                ?? throw new UsageException(
                    $"{args[0]} has no flag {Flag(parts[0])}."
                        + $"{Typos.Suggest(parts[0], flags.Select(flag => flag.Name))} {seeHelp}"
                );
            string? value =
                parts.Length == 2 ? parts[1] : args.Skip(index + 1).Take(1).FirstOrDefault(next => !IsFlag(next));
            if (flag.IsSwitch ? parts.Length == 2 : string.IsNullOrEmpty(value))
            {
                throw new UsageException(
                    $"{Flag(flag.Name)} {(flag.IsSwitch ? "takes no" : "needs a")} value. {seeHelp}"
                );
            }
        }

        return args;
    }

    /// <summary>Removes these flags with their values, and gives their words.</summary>
    private static List<(string Name, string[] Words)> TakeOut(List<string> args, FlagSyntax[] flags)
    {
        List<(string, string[])> taken = [];
        for (int index = 1; index < args.Count && args[index] != "--"; index++)
        {
            if (Array.Find(flags, flag => flag.Name == args[index].Split('=')[0]) is { } found)
            {
                int count = found.IsSwitch || args[index] != found.Name ? 1 : 2;
                taken.Add((found.Name, [.. args.GetRange(index, count)]));
                args.RemoveRange(index--, count);
            }
        }

        return taken;
    }

    private static bool IsFlag(string word) => word.Length > 1 && word[0] == '-' && !char.IsAsciiDigit(word[1]);

    private static Notice Describe(Error error, CommandSyntax syntax, FlagSyntax[] flags)
    {
        string name = "--" + (error as NamedError)?.NameInfo.LongName;
        FlagSyntax? flag = Array.Find(flags, flag => flag.Name == name);
        return error switch
        {
            MissingRequiredOptionError when flag is null =>
                $"{syntax.Verb.Name} needs "
                    + $"{string.Join(" and ", syntax.Values.Where(v => v.Required).Select(v => v.MetaName))}.",
            MissingRequiredOptionError => (Notice)$"{syntax.Verb.Name} needs {Flag(name)}.",
            RepeatedOptionError => $"{Flag(name)} is given more than once.",
            BadFormatConversionError when flag is not null => $"{Flag(name)} takes {Describe(flag.ValueType)}.",
            SetValueExceptionError failed => failed.Exception.Message,
            TokenError token => $"\"{token.Token}\" is not understood.",
            _ when flag is null => "The arguments are not understood.",
            _ => $"The value of {Flag(name)} is not understood.",
        };
    }

    private static string Describe(Type type) =>
        type.IsEnum ? "one of " + string.Join(", ", Enum.GetNames(type)).ToLowerInvariant()
        : type == typeof(int) ? $"a whole number in plain digits, up to {int.MaxValue}"
        : type == typeof(long) || type == typeof(ulong) ? "a whole number in plain digits, from 0"
        : type == typeof(double) ? "a number, such as 0.01"
        : "another kind of value";
}
