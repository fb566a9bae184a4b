namespace Cmfpt.Solvers;

/// <summary>Sets held as trees in an array, where each item points to its parent and a root to itself.</summary>
internal static class DisjointSets
{
    /// <summary>The root of an item's set. It halves the path on the way.</summary>
    public static int Root(int[] joined, int item)
    {
        while (joined[item] != item)
        {
            item = joined[item] = joined[joined[item]];
        }

        return item;
    }
}
