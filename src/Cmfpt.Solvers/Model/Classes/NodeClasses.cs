using static Cmfpt.Wording;

namespace Cmfpt.Solvers;

/// <summary>One class, or none, for each node.</summary>
public sealed class NodeClasses : Membership
{
    private NodeClasses(int[] labels, IEnumerable<string> names)
        : base(names) => Labels = labels;

    /// <inheritdoc/>
    public override int NodeCount => Labels.Length;

    internal int[] Labels { get; }

    /// <summary>Takes a class name for each node; null or empty is no class.</summary>
    /// <param name="classOfNode">The class of node 0, 1, and so on.</param>
    /// <param name="order">Every class name, in the order wanted. The default is natural order: 2 before 10.</param>
    /// <exception cref="InvalidInputException">There are too many classes, or the order leaves one out.</exception>
    public static NodeClasses FromNames(IEnumerable<string?> classOfNode, IEnumerable<string>? order = null)
    {
        ArgumentNullException.ThrowIfNull(classOfNode);
        string?[] all = [.. classOfNode];
        string[] found = [.. all.OfType<string>().Where(name => name.Length > 0).Distinct(StringComparer.Ordinal)];
        CheckClassCount(found.Length);
        Array.Sort(found, NaturalOrder.Comparer);
        var classes = new NodeClasses(new int[all.Length], order ?? found);
        var index = classes.Names.Index().ToDictionary(pair => pair.Item, pair => pair.Index, StringComparer.Ordinal);
        if (!found.All(index.ContainsKey))
        {
            throw new InvalidInputException(
                $"The class order leaves out {List(found.Where(name => !index.ContainsKey(name)))}. Name every class."
            );
        }

        for (int node = 0; node < all.Length; node++)
        {
            classes.Labels[node] = all[node] is { Length: > 0 } name ? index[name] : -1;
        }

        return classes;
    }

    /// <summary>Takes an index into <paramref name="names"/> for each node; −1 is no class.</summary>
    /// <exception cref="InvalidInputException">A label is out of range, or a name is empty or repeated.</exception>
    public static NodeClasses FromLabels(ReadOnlySpan<int> labels, IEnumerable<string> names)
    {
        var classes = new NodeClasses(LargeArrays.From(labels, labels.Length), names);
        int bad = labels.IndexOfAnyExceptInRange(-1, classes.Names.Count - 1);
        return bad < 0
            ? classes
            : throw new InvalidInputException(
                Text($"Node {bad} has label {labels[bad]}, but labels run from -1 to {classes.Names.Count - 1}.")
            );
    }

    /// <inheritdoc/>
    public override double Share(int node, int index) => Labels[node] == index ? 1 : 0;

    /// <inheritdoc/>
    public override int ClassOf(int node) => Labels[node];

    internal override Membership Select(int[] nodes, int[] classes)
    {
        int[] positions = SparseRows.Positions(classes, Names.Count);
        return new NodeClasses(
            Array.ConvertAll(nodes, node => Labels[node] < 0 ? -1 : positions[Labels[node]]),
            classes.Select(index => Names[index])
        );
    }

    private protected override double[] CountSizes()
    {
        int[] counts = new int[Names.Count + 1];
        foreach (int label in Labels)
        {
            counts[label + 1]++;
        }

        return Array.ConvertAll(counts[1..], count => (double)count);
    }
}
