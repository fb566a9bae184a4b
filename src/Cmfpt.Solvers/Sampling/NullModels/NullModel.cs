namespace Cmfpt.Solvers;

/// <summary>What is known of where a model puts a class. The more, the more controls have known means.</summary>
internal enum Placing
{
    /// <summary>On any set of its size with the same chance. The nodes outside it are then alike, and pooled.</summary>
    Exchangeable,

    /// <summary>On each node with a known chance.</summary>
    Marginal,

    /// <summary>The same, by a draw of the node's own.</summary>
    Independent,
}

/// <summary>
/// A way to deal out the classes by chance. It serves fixed classes and counts alike, by moving whatever the labelled
/// nodes hold. Safe to share among threads.
/// </summary>
/// <param name="nodes">The labelled nodes, in an order that no solver's ordering changes.</param>
internal abstract class NullModel(int[] nodes)
{
    public int[] Nodes => nodes;

    public abstract Placing Placing { get; }

    /// <summary>The number of groups that the classes stay within.</summary>
    public virtual int StratumCount => 1;

    public virtual IEnumerable<AnalysisWarning> Warnings => [];

    /// <summary>Makes one sample, as a pure function of its number and its generator.</summary>
    /// <param name="sample">Its number.</param>
    /// <param name="random">Its generator.</param>
    /// <param name="held">The label, or the row of shares, of each node: as given, and then as drawn.</param>
    public abstract void Draw<T>(int sample, SeededRandom random, Span<T> held);

    /// <summary>Writes, for each of some nodes, the chance that a sample makes it of a class.</summary>
    public abstract void Chances(int target, int[] wanted, double[] chances);

    /// <summary>The same model with each distinct labelling once, if it can list them and they are no more.</summary>
    public virtual Enumeration? Enumerate(int limit) => null;
}
