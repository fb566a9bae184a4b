using static Cmfpt.Wording;

namespace Cmfpt.Solvers;

/// <summary>
/// Who lives on each node: one class (<see cref="NodeClasses"/>) or a mix (<see cref="ClassCounts"/>).
/// </summary>
public abstract class Membership
{
    private double[]? sizes;

    private protected Membership(IEnumerable<string> names)
    {
        ArgumentNullException.ThrowIfNull(names);
        Names = Array.AsReadOnly([.. names]);
        CheckClassCount(Names.Count);
        var seen = new HashSet<string>(StringComparer.Ordinal);
        foreach (string name in Names)
        {
            if (string.IsNullOrEmpty(name) || !seen.Add(name))
            {
                throw new InvalidInputException($"Class names must be distinct and not empty, but \"{name}\" is not.");
            }
        }
    }

    /// <summary>The most classes that an analysis takes. Each costs one solve per permutation.</summary>
    public static int MaxClasses => 1000;

    /// <summary>The class names, in the order of every matrix.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>The number of nodes, with or without a class.</summary>
    public abstract int NodeCount { get; }

    /// <summary>The probability that <paramref name="node"/> is of class <paramref name="index"/>.</summary>
    public abstract double Share(int node, int index);

    /// <summary>The class with the largest share of <paramref name="node"/>, or −1 if the node has none.</summary>
    public abstract int ClassOf(int node);

    /// <summary>The (expected) number of nodes in each class.</summary>
    internal double[] Sizes() => [.. sizes ??= CountSizes()];

    /// <summary>Whether two nodes have the same shares.</summary>
    internal virtual bool AreAlike(int one, int other) => ClassOf(one) == ClassOf(other);

    /// <summary>The given nodes and classes, renumbered in that order.</summary>
    internal abstract Membership Select(int[] nodes, int[] classes);

    private protected abstract double[] CountSizes();

    private protected static void CheckClassCount(int count)
    {
        if (count > MaxClasses)
        {
            throw new TooManyClassesException(
                Text($"Too many classes: {count:N0}, where the limit is {MaxClasses:N0}.")
            );
        }
    }
}
