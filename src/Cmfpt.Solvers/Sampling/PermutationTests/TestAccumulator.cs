namespace Cmfpt.Solvers;

/// <summary>
/// The tests of a series while threads add to them. A target that has been handed out is copied before it changes.
/// </summary>
/// <param name="start">The sums so far.</param>
/// <param name="classes">The number of classes.</param>
/// <param name="saving">Held while a state is saved. Copies wait for it, so that no state is ever held twice.</param>
internal sealed class TestAccumulator(TestSums start, int classes, Lock saving)
{
    private readonly TargetTestSums?[] targets =
        start.Targets.Length > 0 ? [.. start.Targets] : new TargetTestSums?[classes];
    private readonly bool[] isOwn = new bool[classes],
        wasOwn = new bool[classes];
    private readonly Lock[] gates = [.. Enumerable.Range(0, classes).Select(_ => new Lock())];

    /// <summary>Adds one target of a block, unless an interrupted run already has.</summary>
    public void Add(
        int target,
        int block,
        int timed,
        ReadOnlySpan<PairTest> tests,
        ReadOnlySpan<PairTest> annealed,
        NodeNulls? nodes
    )
    {
        if (!Volatile.Read(ref isOwn[target]))
        {
            saving.EnterScope().Dispose();
        }

        lock (gates[target])
        {
            TargetTestSums? sums = isOwn[target] ? targets[target] : targets[target]?.Copy();
            (targets[target], isOwn[target]) = (sums ??= new(TestColumn.OfClasses(classes)), true);
            if (!sums.Holds(block))
            {
                sums.Add((block, block + 1), timed, tests, annealed, nodes);
            }
        }
    }

    public TestSums HandOut()
    {
        var handed = new TargetTestSums?[classes];
        for (int target = 0; target < classes; target++)
        {
            lock (gates[target])
            {
                (handed[target], wasOwn[target], isOwn[target]) = (targets[target], isOwn[target], false);
            }
        }

        return Array.TrueForAll(handed, one => one is null) ? TestSums.Empty : new(handed);
    }

    /// <summary>Says that what was handed out last is no longer read.</summary>
    public void TakeBack()
    {
        for (int target = 0; target < classes; target++)
        {
            lock (gates[target])
            {
                isOwn[target] |= wasOwn[target];
            }
        }
    }
}
