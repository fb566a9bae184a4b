using System.Runtime.CompilerServices;

namespace Cmfpt.Solvers;

/// <summary>
/// The tests from each node to one target, over blocks that come in any order. They take 21 bytes a node up to
/// <see cref="NodeNull.MostShuffles"/>, and 33 beyond.
/// </summary>
/// <param name="sums">Σx of each node's times.</param>
/// <param name="earlier">Where the times of each node lie, in any shuffles that are no longer packed; or empty.</param>
internal sealed class NodeTestSums(OrderlessSums sums, PermutationTest[] earlier)
{
    // The same for the latest shuffles, of which there are no more than so many.
    private uint[] packed = [];
    private int shuffles;

    public NodeTestSums(int nodes)
        : this(new(nodes, depth: 2), []) { }

    public OrderlessSums Sums => sums;

    public int Count => sums.Tops.Length;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PermutationTest Tails(int node) =>
        NodeNull.Unpack(packed.Length > 0 ? packed[node] : 0) + (earlier.Length > 0 ? earlier[node] : default);

    public NodeTestSums Copy() => new(sums.Copy(), [.. earlier]) { packed = [.. packed], shuffles = shuffles };

    public void Add(NodeNulls block)
    {
        if (shuffles + Block.Lanes > NodeNull.MostShuffles)
        {
            earlier = earlier.Length > 0 ? earlier : LargeArrays.Filled<PermutationTest>(Count);
            for (int node = 0; node < packed.Length; node++)
            {
                (earlier[node], packed[node]) = (Tails(node), 0);
            }

            shuffles = 0;
        }

        packed = packed.Length > 0 ? packed : LargeArrays.Filled<uint>(Count);
        shuffles += Block.Lanes;
        block.Chunks.Each((first, end) =>
        {
            for (int node = first; node < end; node++)
            {
                sums.Add(node, block.ByNode[node].Steps);
                packed[node] += block.ByNode[node].Tails;
            }
        });
    }

    /// <summary>These blocks and those in new sums, unless there are no others.</summary>
    public NodeTestSums? With(NodeTestSums? other)
    {
        if (other is null)
        {
            return null;
        }

        PermutationTest[] tails = LargeArrays.Unset<PermutationTest>(Count);
        for (int node = 0; node < tails.Length; node++)
        {
            tails[node] = Tails(node) + other.Tails(node);
        }

        return new(sums.With(other.Sums), tails);
    }
}
