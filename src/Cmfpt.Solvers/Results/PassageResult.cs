namespace Cmfpt.Solvers;

/// <summary>
/// Class mean first passage times and their null model. In every matrix, row = source and column = target, and the
/// diagonal holds return times. NaN is undefined, as are all null model values where it was skipped. Nodes are
/// numbered as in the graph that was given, before trimming.
/// </summary>
public sealed class PassageResult
{
    internal PassageResult()
    {
    }

    /// <summary>The class names, in the order of every matrix.</summary>
    public IReadOnlyList<string> Classes => Tau.Classes;

    /// <summary>The number of nodes in each class; for class counts, the expected number.</summary>
    public IReadOnlyList<double> ClassSizes { get; internal init; } = [];

    /// <summary>The nodes that were analysed, in ascending order.</summary>
    public IReadOnlyList<int> Nodes { get; internal init; } = [];

    /// <summary>The classes of the analysed nodes: its node k is <see cref="Nodes"/>[k].</summary>
    public Membership Membership { get; internal init; } = null!;

    /// <summary>The number of nodes lost to trimming.</summary>
    public int DroppedNodes { get; internal init; }

    /// <summary>τ: the mean number of steps from a node of the source class to the target class.</summary>
    public ClassMatrix Tau { get; internal init; } = null!;

    /// <summary>The standard error of τ where it is sampled (class counts, Monte Carlo); otherwise null.</summary>
    public ClassMatrix? TauStandardError { get; internal init; }

    /// <summary>The standard deviation of a single walk's length, if it was asked for; otherwise null.</summary>
    public ClassMatrix? TauDeviation { get; internal init; }

    /// <summary>For class counts, the number of realisations that held both classes; otherwise null.</summary>
    public ClassMatrix? RealisationsUsed { get; internal init; }

    /// <summary>The mean of τ when the classes are shuffled.</summary>
    public ClassMatrix TauNull { get; internal init; } = null!;

    /// <summary>The standard error of <see cref="TauNull"/>; zero where the null is exact.</summary>
    public ClassMatrix TauNullStandardError { get; internal init; } = null!;

    /// <summary>The standard deviation of τ from one shuffle to the next.</summary>
    public ClassMatrix TauNullDeviation { get; internal init; } = null!;

    /// <summary>τ̃ = τ / null τ. Above 1, the target is harder to reach than by chance.</summary>
    public ClassMatrix TauNormalised { get; internal init; } = null!;

    /// <summary>The standard error of τ̃.</summary>
    public ClassMatrix TauNormalisedStandardError { get; internal init; } = null!;

    /// <summary>z = (τ − null τ) / <see cref="TauNullDeviation"/>.</summary>
    public ClassMatrix Z { get; internal init; } = null!;

    /// <summary>The p-value of a τ at least this large. Ties count.</summary>
    public ClassMatrix PGreater { get; internal init; } = null!;

    /// <summary>The p-value of a τ at most this large. Ties count.</summary>
    public ClassMatrix PLess { get; internal init; } = null!;

    /// <summary>τ in the first shuffles, for plots: up to 1,024 of them, and fewer where there are many classes.</summary>
    public IReadOnlyList<ClassMatrix> NullSamples { get; internal init; } = [];

    /// <summary>The largest certified relative error of any solve behind this result.</summary>
    public double ErrorBound { get; internal init; }

    /// <summary>Whether every solve met its tolerance: 1e-10 for observed times, 1e-8 for sampled ones.</summary>
    public bool IsCertified { get; internal init; }

    /// <summary>Whether every distinct labelling was used once, so that the null has no sampling error.</summary>
    public bool IsNullExact { get; internal init; }

    /// <summary>The number of shuffles that were solved.</summary>
    public int Permutations { get; internal init; }

    /// <summary>The number of realisations that were solved; 0 unless the classes are counts.</summary>
    public int Realisations { get; internal init; }

    /// <summary>The seed.</summary>
    public ulong Seed { get; internal init; }

    /// <summary>How the times were found.</summary>
    public PassageMethod Method { get; internal init; }

    /// <summary>The solvers whose answers were used.</summary>
    public IReadOnlyList<SolverKind> Solvers { get; internal init; } = [];

    /// <summary>Every warning, those of the graph and its trimming included.</summary>
    public IReadOnlyList<AnalysisWarning> Warnings { get; internal init; } = [];

    /// <summary>
    /// The mean number of steps, at least one, from a node to a class: the hitting time from outside the class and the
    /// return time from inside. For class counts, the mean of that over realisations. NaN for a dropped node.
    /// </summary>
    public double NodeTime(int node, int target) => throw new NotImplementedException();

    /// <summary>T: as <see cref="NodeTime"/>, but zero on the nodes of the target class.</summary>
    public double HittingTime(int node, int target) => throw new NotImplementedException();

    /// <summary>R: the <see cref="NodeTime"/> to the node's own class. NaN for a node without one.</summary>
    public double ReturnTime(int node) => throw new NotImplementedException();

    /// <summary>T̃: <see cref="NodeTime"/> over the null τ from the node's class. Its class mean is τ̃.</summary>
    public double NormalisedNodeTime(int node, int target) => throw new NotImplementedException();

    /// <summary>The standard deviation of the walks behind <see cref="NodeTime"/>; NaN unless it was asked for.</summary>
    public double NodeDeviation(int node, int target) => throw new NotImplementedException();

    /// <summary>
    /// The standard error of any index computed from τ̃, with the correlation between entries taken into account.
    /// Zero where nothing was sampled, and NaN where the null was skipped.
    /// </summary>
    public double StandardErrorOf(Func<ClassMatrix, double> index) => throw new NotImplementedException();
}
