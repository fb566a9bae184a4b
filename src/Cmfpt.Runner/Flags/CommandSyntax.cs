using System.ComponentModel;
using System.Reflection;

namespace Cmfpt.Runner;

/// <summary>A flag of a command, and the property that takes its value.</summary>
internal sealed record FlagSyntax(OptionAttribute Option, PropertyInfo Property, bool IsBorrowed = false)
{
    public string Name => "--" + Option.LongName;

    public Type ValueType => Nullable.GetUnderlyingType(Property.PropertyType) ?? Property.PropertyType;

    public bool IsSwitch => ValueType == typeof(bool);

    /// <summary>What it stands under in the help.</summary>
    public string Heading =>
        IsBorrowed
            ? Help.PassedOn
            : (CategoryOf(Property) ?? CategoryOf(Property.DeclaringType!))?.Category ?? "Options";

    private static CategoryAttribute? CategoryOf(MemberInfo member) =>
        member.GetCustomAttribute<CategoryAttribute>(inherit: false);
}

/// <summary>The argument of a command, and the property that takes it.</summary>
internal sealed record ValueSyntax(ValueAttribute About, PropertyInfo Property)
{
    public bool IsList => Property.PropertyType != typeof(string);
}

/// <summary>What the attributes of a command say about it.</summary>
internal sealed class CommandSyntax(Type type)
{
    public Type Type => type;

    public VerbAttribute Verb { get; } = type.GetCustomAttribute<VerbAttribute>()!;

    public IReadOnlyList<string> Examples => type.GetCustomAttribute<ExamplesAttribute>()?.Lines ?? [];

    public ValueSyntax? Value =>
        Array.Find(type.GetProperties(), property => property.IsDefined(typeof(ValueAttribute))) is { } found
            ? new(found.GetCustomAttribute<ValueAttribute>()!, found)
            : null;

    public IEnumerable<FlagSyntax> Flags => Own.Concat(Borrowed);

    public IEnumerable<FlagSyntax> Borrowed =>
        type.GetCustomAttribute<BorrowsAttribute>() is { } borrows
            ? new CommandSyntax(borrows.Lender)
                .Flags.ExceptBy([.. borrows.Except, .. Own.Select(flag => flag.Name)], flag => flag.Name)
                .Select(flag => flag with { IsBorrowed = true })
            : [];

    /// <summary>The command's own flags, then those of its interfaces, then the inherited ones.</summary>
    private IEnumerable<FlagSyntax> Own =>
        from property in type.GetProperties()
            .Where(property => property.DeclaringType == type)
            .Concat(type.GetInterfaces().SelectMany(shared => shared.GetProperties()))
            .Concat(type.GetProperties().Where(property => property.DeclaringType != type))
        let option = property.GetCustomAttribute<OptionAttribute>()
        where option is not null
        select new FlagSyntax(option, property);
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
