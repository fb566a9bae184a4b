using System.Collections.Immutable;

namespace Cmfpt.Solvers;

/// <summary>The sums of the 2^Level blocks from First, which is a multiple of that.</summary>
internal sealed record Subtree(int First, int Level, SampleSums Sums)
{
    public int End => First + (1 << Level);
}

/// <summary>
/// The blocks of a series that are done. Blocks are added in pairs, pairs in fours, and so on, up one fixed binary tree.
/// So the sums have the same bits in whatever order, and on whatever machines, the blocks were solved, and a run of k
/// blocks is held in about log k nodes. Immutable.
/// </summary>
internal sealed class SumTree(ImmutableList<Subtree> nodes)
{
    public static SumTree Empty { get; } = new([]);

    /// <summary>The largest complete subtrees, in order.</summary>
    public ImmutableList<Subtree> Nodes => nodes;

    public int Samples => nodes.Sum(node => node.Sums.Samples);

    public bool Overlaps(int first, int end) => nodes.Exists(node => node.First < end && first < node.End);

    public SumTree With(Subtree added, ArrayRecycler arrays)
    {
        ImmutableList<Subtree> rest = nodes;
        while (
            rest.Find(node => node.Level == added.Level && node.First == (added.First ^ (1 << added.Level)))
                is { } sibling
        )
        {
            var (left, right) = sibling.First < added.First ? (sibling, added) : (added, sibling);
            rest = rest.Remove(sibling, ReferenceEqualityComparer.Instance);
            added = new(left.First, left.Level + 1, left.Sums.Then(right.Sums, arrays));
        }

        return new(rest.Insert(rest.Count(node => node.First < added.First), added));
    }

    /// <summary>All that is done, or null if nothing is.</summary>
    public SampleSums? Total()
    {
        var arrays = new ArrayRecycler();
        return nodes.Aggregate((SampleSums?)null, (sum, node) => sum?.Then(node.Sums, arrays) ?? node.Sums);
    }
}
