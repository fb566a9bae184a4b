namespace Cmfpt.Solvers;

/// <summary>The paper's null model: a uniform permutation of the labelled nodes, here within each stratum.</summary>
internal sealed class UniformShuffle(Membership classes, int[][] strata)
    : NullModel([.. strata.SelectMany(nodes => nodes)])
{
    public override Placing Placing => strata.Length == 1 ? Placing.Exchangeable : Placing.Marginal;

    public override int StratumCount => strata.Length;

    public override IEnumerable<AnalysisWarning> Warnings =>
        strata.Length > 1 && strata.Sum(Movable) is var movable && 2 * movable < Nodes.Length
            ?
            [
                new(
                    WarningKind.NarrowStrata,
                    Wording.Text(
                        $"Within these strata a shuffle can change only {movable:N0} of the {Nodes.Length:N0} nodes, "
                    ) + "so the null model is close to the observed classes and can show little."
                ),
            ]
            : [];

    public override void Draw<T>(int sample, SeededRandom random, Span<T> held)
    {
        for (int stratum = 0, start = 0; stratum < strata.Length; start += strata[stratum++].Length)
        {
            random.Shuffle(held.Slice(start, strata[stratum].Length));
        }
    }

    public override double[] Chances(int target, int[] wanted)
    {
        double[] chances = new double[classes.NodeCount];
        foreach (int[] nodes in strata)
        {
            double share = nodes.Sum(node => classes.Share(node, target)) / nodes.Length;
            Array.ForEach(nodes, node => chances[node] = share);
        }

        return Array.ConvertAll(wanted, node => chances[node]);
    }

    public override Enumeration? Enumerate(int limit) =>
        Enumeration.Of(this, Array.ConvertAll(strata, nodes => Array.ConvertAll(nodes, classes.ClassOf)), limit);

    private int Movable(int[] nodes) => nodes.All(node => classes.AreAlike(node, nodes[0])) ? 0 : nodes.Length;
}
