namespace Cmfpt.Runner;

/// <summary>Makes a class a command.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
internal sealed class VerbAttribute(string name) : Attribute
{
    public string Name => name;

    public string HelpText { get; set; } = "";

    /// <summary>Whether the help leaves it out.</summary>
    public bool Hidden { get; set; }
}

/// <summary>Makes a property a flag: a switch if it is a bool, and else a text or a whole number.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class OptionAttribute(string longName) : Attribute
{
    /// <summary>Without its dashes.</summary>
    public string LongName => longName;

    /// <summary>What stands for its value in the help.</summary>
    public string MetaValue { get; set; } = "";

    public string HelpText { get; set; } = "";
}

/// <summary>Gives a property the first word that is no flag, or all of those if it is a list.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class ValueAttribute(string metaName) : Attribute
{
    /// <summary>What stands for it in the help.</summary>
    public string MetaName => metaName;

    public string HelpText { get; set; } = "";

    public bool Required { get; set; }
}

/// <summary>Lets a command take those flags of another that it does not have itself, to pass them on.</summary>
/// <param name="lender">The other command.</param>
/// <param name="except">The names of the flags that it does not take.</param>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
internal sealed class BorrowsAttribute(Type lender, params string[] except) : Attribute
{
    public Type Lender => lender;

    public IReadOnlyList<string> Except => except;
}

/// <summary>Command lines for a command's help.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
internal sealed class ExamplesAttribute(params string[] lines) : Attribute
{
    public IReadOnlyList<string> Lines => lines;
}
