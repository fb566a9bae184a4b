namespace Cmfpt.Formats;

/// <summary>A column of a wide table, or a variable of a long one, that may hold the counts of a class.</summary>
/// <param name="Index">Its column, or its number.</param>
/// <param name="Name">Its name in the file.</param>
/// <param name="Sample">Its values on the first rows or nodes, with 0 for what is no number.</param>
internal sealed record CountVariable(int Index, string Name, double[] Sample)
{
    /// <summary>Its words in the second header row of a census export, or else its name.</summary>
    public string Description { get; init; } = Name;

    public string Label => Description == Name ? Name : CensusCodes.Label(Description);

    public bool IsNumeric { get; init; } = true;

    /// <summary>What it seems to be instead of a count, or null.</summary>
    public string? Doubt { get; init; }

    /// <summary>What the codes of its census table start with, or null.</summary>
    public string? Table { get; init; }

    public double Total { get; } = Sample.Sum();
}
