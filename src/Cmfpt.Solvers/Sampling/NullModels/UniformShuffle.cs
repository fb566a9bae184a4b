namespace Cmfpt.Solvers;

/// <summary>The paper's null model: a uniform permutation of the labelled nodes, here within each stratum.</summary>
internal sealed class UniformShuffle(Membership classes, int[][] strata)
    : NullModel(strata is [var only] ? only : [.. strata.SelectMany(nodes => nodes)])
{
    // Each node's stratum, or one past the last for a node with no class. Empty if one stratum holds every node.
    private readonly int[] stratumOf = StrataOf(classes.NodeCount, strata);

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

    public override void Chances(int target, int[] wanted, double[] chances)
    {
        double[] shares = new double[strata.Length + 1];
        for (int stratum = 0; stratum < strata.Length; stratum++)
        {
            int[] nodes = strata[stratum];
            double size = strata.Length == 1 ? classes.Sizes()[target] : nodes.Sum(node => classes.Share(node, target));
            shares[stratum] = size / nodes.Length;
        }

        for (int k = 0; k < wanted.Length; k++)
        {
            chances[k] = shares[stratumOf is [] ? 0 : stratumOf[wanted[k]]];
        }
    }

    // Unless all its nodes are alike, a stratum has as many labellings as nodes at least.
    public override Enumeration? Enumerate(int limit) =>
        strata.Any(nodes => nodes.Length > limit && Movable(nodes) > 0)
            ? null
            : Enumeration.Of(this, Array.ConvertAll(strata, nodes => Array.ConvertAll(nodes, classes.ClassOf)), limit);

    private static int[] StrataOf(int nodes, int[][] strata)
    {
        if (strata is [var only] && only.Length == nodes)
        {
            return [];
        }

        int[] stratumOf = LargeArrays.Filled(nodes, strata.Length);
        for (int stratum = 0; stratum < strata.Length; stratum++)
        {
            foreach (int node in strata[stratum])
            {
                stratumOf[node] = stratum;
            }
        }

        return stratumOf;
    }

    private int Movable(int[] nodes) => nodes.All(node => classes.AreAlike(node, nodes[0])) ? 0 : nodes.Length;
}
