namespace Cmfpt.Solvers;

/// <summary>Which means a series estimates for each target, and where their sums lie: as [target][slot].</summary>
/// <param name="Classes">The number of classes.</param>
/// <param name="PoolsSources">Whether the mean time of all nodes outside the target stands in for each class's.</param>
/// <param name="CountsByNode">Whether a sample counts by its nodes in the source class, and not once.</param>
internal readonly record struct MeanLayout(int Classes, bool PoolsSources, bool CountsByNode)
{
    /// <summary>Whether a target has only two means: one from all other classes, and its return time.</summary>
    public bool SharesMeans => PoolsSources && !CountsByNode;

    /// <summary>Whether the solves for one target serve as controls for the others.</summary>
    public bool SharesSolves => PoolsSources && CountsByNode;

    public int Slots => SharesMeans ? 2 : Classes;

    public int Slot(Pair pair) => !SharesMeans ? pair.Source : pair.IsReturn ? 1 : 0;

    public int At(Pair pair) => (pair.Target * Slots) + Slot(pair);

    /// <summary>A pair whose mean is in a slot.</summary>
    public Pair PairIn(int slot, int target) => new(SharesMeans ? (target + 1 - slot) % Classes : slot, target);
}
