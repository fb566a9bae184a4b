namespace Cmfpt.Solvers;

/// <summary>
/// The tests of one target class. They are most of a state, so they are summed in place and in any order, and take the
/// same room after any number of samples. A part that any block lacks, as those of format 1 do, is null for all.
/// </summary>
internal sealed class TargetTestSums(TestColumn plain)
{
    /// <summary>The blocks that are in the sums, as rising runs that do not touch.</summary>
    public (int First, int End)[] Blocks { get; set; } = [];

    /// <summary>The samples in which the target had a node.</summary>
    public int Timed { get; set; }

    /// <summary>Each sample's own τ.</summary>
    public TestColumn Plain => plain;

    /// <summary>For shuffled class counts, the annealed times.</summary>
    public TestColumn? Annealed { get; set; }

    public NodeTestSums? Nodes { get; set; }

    public ScorePool? Pool { get; set; }

    public bool Holds(int block) => Array.Exists(Blocks, run => run.First <= block && block < run.End);

    public TargetTestSums Copy() =>
        new(plain.Copy())
        {
            Blocks = Blocks,
            Timed = Timed,
            Annealed = Annealed?.Copy(),
            Nodes = Nodes?.Copy(),
            Pool = Pool?.Copy(),
        };

    /// <summary>Adds the tests of a run of blocks. An empty span, or null, is a part that they lack.</summary>
    public void Add(
        (int First, int End) blocks,
        int timed,
        ReadOnlySpan<PairTest> tests,
        ReadOnlySpan<PairTest> annealed,
        NodeNulls? nodes
    )
    {
        bool isFirst = Blocks.Length == 0;
        Annealed = annealed.IsEmpty ? null : isFirst ? TestColumn.OfClasses(annealed.Length) : Annealed;
        Nodes = nodes is null ? null : isFirst ? new(nodes.ByNode.Length) : Nodes;
        Pool = nodes is null ? null : isFirst ? new(nodes.ObservedBins, new long[2 * ScorePool.Bins]) : Pool;
        plain.Add(tests);
        Annealed?.Add(annealed);
        if (nodes is not null)
        {
            Nodes?.Add(nodes);
            Pool?.Add(nodes.ScoreCounts);
        }

        Include([blocks], timed);
    }

    /// <summary>These blocks and those, in a new object.</summary>
    public TargetTestSums With(TargetTestSums other)
    {
        var both = new TargetTestSums(plain.With(other.Plain)!)
        {
            Blocks = Blocks,
            Timed = Timed,
            Annealed = Annealed?.With(other.Annealed),
            Nodes = Nodes?.With(other.Nodes),
            Pool = other.Pool is null ? null : Pool?.Copy().Add(other.Pool.Counts),
        };
        both.Include(other.Blocks, other.Timed);
        return both;
    }

    private void Include((int First, int End)[] added, int timed)
    {
        (int First, int End)[] runs = [.. Blocks, .. added];
        Array.Sort(runs);
        int count = 0;
        foreach (var run in runs)
        {
            bool touches = count > 0 && runs[count - 1].End == run.First;
            count += touches ? 0 : 1;
            runs[count - 1] = (touches ? runs[count - 1].First : run.First, run.End);
        }

        (Blocks, Timed) = (runs[..count], Timed + timed);
    }
}
