using System.ComponentModel;
using System.Reflection;
using CommandLine;

namespace Cmfpt.Runner;

/// <summary>A flag of a command, with the heading that it stands under in the help.</summary>
internal sealed record FlagSyntax(OptionAttribute Option, Type ValueType, string Heading)
{
    public string Name => "--" + Option.LongName;

    public bool IsSwitch => ValueType == typeof(bool);
}

/// <summary>What the attributes of a command say about it.</summary>
internal sealed class CommandSyntax(Type type)
{
    public Type Type => type;

    public VerbAttribute Verb { get; } = type.GetCustomAttribute<VerbAttribute>()!;

    public IReadOnlyList<string> Examples => type.GetCustomAttribute<ExamplesAttribute>()?.Lines ?? [];

    public IEnumerable<ValueAttribute> Values =>
        type.GetProperties()
            .Select(property => property.GetCustomAttribute<ValueAttribute>())
            .OfType<ValueAttribute>()
            .Where(value => !value.Hidden)
            .OrderBy(value => value.Index);

    public IEnumerable<FlagSyntax> Flags => Own.Concat(Borrowed);

    public IEnumerable<FlagSyntax> Borrowed =>
        type.GetCustomAttribute<BorrowsAttribute>() is { } borrows
            ? new CommandSyntax(borrows.Lender)
                .Flags.ExceptBy([.. borrows.Except, .. Own.Select(flag => flag.Name)], flag => flag.Name)
                .Select(flag => flag with { Heading = Help.PassedOn })
            : [];

    /// <summary>The command's own flags, then those of its interfaces, then the inherited ones.</summary>
    private IEnumerable<FlagSyntax> Own =>
        from property in type.GetProperties()
            .Concat(type.GetInterfaces().SelectMany(shared => shared.GetProperties()))
            .OrderBy(property =>
                property.DeclaringType == type ? 0
                : property.DeclaringType!.IsInterface ? 1
                : 2
            )
        let option = property.GetCustomAttribute<OptionAttribute>()
        where option is not null
        let category = property.GetCustomAttribute<CategoryAttribute>()
            ?? property.DeclaringType!.GetCustomAttribute<CategoryAttribute>(inherit: false)
        select new FlagSyntax(
            option,
            Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType,
            category?.Category ?? "Options"
        );
}

/// <summary>The commands that a command line may name.</summary>
internal sealed class CommandSet(params Type[] types)
{
    public IEnumerable<CommandSyntax> All => types.Select(type => new CommandSyntax(type));

    public IEnumerable<CommandSyntax> Listed => All.Where(command => !command.Verb.Hidden);

    /// <exception cref="UsageException">There is no such command.</exception>
    public CommandSyntax Find(string name) =>
        All.FirstOrDefault(command => command.Verb.Name == name)
        ?? throw new UsageException(
            File.Exists(name)
                ? $"A command comes first, as in: cmfpt run {name}"
                : $"There is no command \"{name}\"."
                    + Typos.Suggest(name, Listed.Select(command => command.Verb.Name))
                    + " See cmfpt --help."
        );
}
