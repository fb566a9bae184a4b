namespace Cmfpt.Solvers;

/// <summary>An option that a <see cref="Notice"/> refers to, most often as the way out.</summary>
/// <param name="Option">The type and property, such as <c>ReadOptions.WeightColumn</c>.</param>
/// <param name="Value">What to set it to, in the property's type; null if that is left to the user.</param>
public sealed record Remedy(string Option, object? Value = null)
{
    /// <summary>The option, and any value as C# assigns it.</summary>
    public override string ToString() =>
        Value switch
        {
            null => Option,
            string text => $"{Option} = \"{text}\"",
            IEnumerable<string> items => $"{Option} = [\"{string.Join("\", \"", items)}\"]",
            bool isOn => $"{Option} = {(isOn ? "true" : "false")}",
            Enum member => $"{Option} = {member.GetType().Name}.{member}",
            _ => Wording.Text($"{Option} = {Value}"),
        };
}
