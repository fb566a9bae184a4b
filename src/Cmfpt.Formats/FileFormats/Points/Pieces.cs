namespace Cmfpt.Formats;

/// <summary>The pieces of a graph whose edges come one at a time.</summary>
internal sealed class Pieces(int nodes)
{
    // A node's parent, or for a root minus the size of its piece.
    private readonly int[] parents = [.. Enumerable.Repeat(-1, nodes)];

    public int Count { get; private set; } = nodes;

    public int Largest => -parents.Min();

    public bool AreApart(int one, int other) => Root(one) != Root(other);

    /// <summary>Whether the edge joins two pieces.</summary>
    public bool Unite(int one, int other)
    {
        (one, other) = (Root(one), Root(other));
        if (one != other)
        {
            var (large, small) = parents[one] < parents[other] ? (one, other) : (other, one);
            (parents[large], parents[small], Count) = (parents[large] + parents[small], large, Count - 1);
        }

        return one != other;
    }

    private int Root(int node) => parents[node] < 0 ? node : parents[node] = Root(parents[node]);
}
