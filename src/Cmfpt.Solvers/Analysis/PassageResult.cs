using System.Runtime.CompilerServices;

namespace Cmfpt.Solvers;

/// <summary>
/// Class mean first passage times and their null model. In every matrix, row = source and column = target, and the
/// diagonal holds return times. NaN is undefined, as are all null model values where it was skipped. Nodes are
/// numbered as in the graph that was given, before trimming.
/// </summary>
public sealed class PassageResult
{
    private readonly Estimates estimates;
    private readonly Significance significance;
    private readonly Lazy<IndexErrors> errors;
    private readonly int[] positions;

    // Tables read these for every node and class.
    private readonly int nodes,
        classes;
    private readonly Lazy<double[]> nullTimes;

    internal PassageResult(SampleState state)
    {
        Design design = state.Design;
        estimates = new(state);
        (nodes, classes) = (design.Nodes.Length, design.Classes.Names.Count);
        nullTimes = new(() => Pair.Table(classes, pair => estimates.Null(pair).Mean));
        positions = SparseRows.Positions(design.Nodes, design.Nodes.Length + design.DroppedNodes);
        (ClassSizes, Nodes) = (Array.AsReadOnly(estimates.Sizes), Array.AsReadOnly(design.Nodes));
        (Membership, DroppedNodes, Seed, Method) = (design.Classes, design.DroppedNodes, design.Seed, design.Method);

        SolveRecord record =
            (estimates.ObservedSums?.Record ?? default)
            + (estimates.NullSums?.Record ?? default)
            + (state.Precomputed?.Record ?? default);
        (ErrorBound, IsCertified, IsNullExact) = (record.ErrorBound, record.Uncertified == 0, estimates.IsNullExact);
        Solvers = [.. Enum.GetValues<SolverKind>().Where(kind => (record.Solvers & (1 << (int)kind)) != 0)];
        Permutations = estimates.NullSums?.Samples ?? 0;
        Realisations = state.Realisations;
        Warnings = [.. design.Warnings, .. ResultWarnings.Of(state, estimates, record)];

        bool isSampled = design.IsRealised || design.IsWalked;
        Tau = estimates.Matrix(pair => estimates.Observed(pair).Mean);
        Horizon = design.Horizon;
        MeetingChance = Horizon is { } horizon ? estimates.Matrix(pair => Meeting(pair, horizon)) : null;
        TauStandardError = isSampled ? estimates.Matrix(pair => estimates.Observed(pair).StandardError) : null;
        TauDeviation = design.StandardDeviations ? estimates.Matrix(PairDeviation) : null;
        RealisationsUsed = design.IsRealised
            ? estimates.Matrix(pair => Realisations > 0 ? estimates.ObservedTests.Tails(pair).Tested : 0)
            : null;

        significance = new(estimates, state.ObservedStatistic);
        errors = new(() => new(estimates));
        TauNull = estimates.View(pair => estimates.Null(pair).Mean);
        TauNullStandardError = estimates.View(pair => estimates.Null(pair).StandardError);
        TauNullDeviation = estimates.Matrix(significance.Deviation);
        TauNormalised = estimates.Matrix(estimates.Normalised);
        TauNormalisedStandardError = estimates.Matrix(pair =>
            estimates.Normalised(pair) * estimates.RelativeError(pair)
        );
        Z = estimates.Matrix(significance.Z);
        PGreater = estimates.View(pair => significance.Test(pair).PGreater(IsNullExact));
        PLess = estimates.View(pair => significance.Test(pair).PLess(IsNullExact));
        PAdjusted = estimates.View(significance.Adjusted);
        PGlobal = estimates.Pairs.Select(significance.Adjusted).Where(double.IsFinite).DefaultIfEmpty(double.NaN).Min();
        TauTested = estimates.View(significance.Tested);
        TauTestedNull = estimates.View(significance.TestedNull);
        TauTestedNormalised = estimates.View(pair =>
            Estimates.Normalise(significance.Tested(pair), significance.TestedNull(pair))
        );
        IsAnnealed = significance.IsAnnealed || Method == PassageMethod.Annealed;
        double[][] kept = estimates.NullSums?.Kept ?? [];
        NullSamples = [.. kept.Select(sample => estimates.Matrix(pair => sample[pair.At(Classes.Count)]))];
        NodeTests = estimates is { NullSums: not null, NullTests.HasNodes: true, ObservedSums: not null }
            ? new(estimates, positions, state.Precomputed?.TestedNodes ?? [])
            : null;
        MeanStrengths = [.. design.MeanStrengths.Length > 0 ? design.MeanStrengths : Classes.Select(_ => double.NaN)];
        (StratumCount, ShufflesResidents) = (design.StratumCount, design.ShufflesResidents);
        PermutationsUsed = estimates.View(pair => estimates.NullSums?.Solved[pair.Target] ?? 0);
        JointPermutations = estimates.NullSums?.MaxT?.Shuffles ?? 0;
    }

    /// <summary>The class names, in the order of every matrix.</summary>
    public IReadOnlyList<string> Classes => Tau.Classes;

    /// <summary>The number of nodes in each class; for class counts, the expected number.</summary>
    public IReadOnlyList<double> ClassSizes { get; }

    /// <summary>The nodes that were analysed, in ascending order.</summary>
    public IReadOnlyList<int> Nodes { get; }

    /// <summary>The classes of the analysed nodes: its node k is <see cref="Nodes"/>[k].</summary>
    public Membership Membership { get; }

    /// <summary>The number of nodes lost to trimming.</summary>
    public int DroppedNodes { get; }

    /// <summary>τ: the mean number of steps from a node of the source class to the target class.</summary>
    public ClassMatrix Tau { get; }

    /// <summary>The <see cref="AnalysisOptions.Horizon"/> of every time here; null if there was none.</summary>
    public double? Horizon { get; }

    /// <summary>
    /// With a horizon, the chance of arriving before giving up, (H − τ) / (H − 1); otherwise null.
    /// </summary>
    public ClassMatrix? MeetingChance { get; }

    /// <summary>The standard error of τ where it is sampled (class counts, Monte Carlo); otherwise null.</summary>
    public ClassMatrix? TauStandardError { get; }

    /// <summary>The standard deviation of a single walk's length, if it was asked for; otherwise null.</summary>
    public ClassMatrix? TauDeviation { get; }

    /// <summary>For class counts, the number of realisations that held both classes; otherwise null.</summary>
    public ClassMatrix? RealisationsUsed { get; }

    /// <summary>The mean of τ when the classes are shuffled.</summary>
    public ClassMatrix TauNull { get; }

    /// <summary>The standard error of <see cref="TauNull"/>; zero where the null is exact.</summary>
    public ClassMatrix TauNullStandardError { get; }

    /// <summary>The standard deviation of τ from one shuffle to the next.</summary>
    public ClassMatrix TauNullDeviation { get; }

    /// <summary>τ̃ = τ / null τ. Above 1, the target is harder to reach than by chance.</summary>
    public ClassMatrix TauNormalised { get; }

    /// <summary>The standard error of τ̃.</summary>
    public ClassMatrix TauNormalisedStandardError { get; }

    /// <summary>
    /// z = (τ − null τ) / <see cref="TauNullDeviation"/>; for class counts, the same of the annealed time.
    /// </summary>
    public ClassMatrix Z { get; }

    /// <summary>The p-value of a <see cref="TauTested"/> at least this large. Ties count.</summary>
    public ClassMatrix PGreater { get; }

    /// <summary>The p-value of one at most this large. Ties count.</summary>
    public ClassMatrix PLess { get; }

    /// <summary>
    /// The two-sided p-value of each pair of different classes, with all such pairs allowed for (max-T). NaN on the
    /// diagonal and for a pair with an infinite time.
    /// </summary>
    public ClassMatrix PAdjusted { get; }

    /// <summary>
    /// The least of <see cref="PAdjusted"/>: the p-value that no time between classes differs from chance.
    /// </summary>
    public double PGlobal { get; }

    /// <summary>
    /// What the shuffles are set against: τ as solved, or the annealed time if <see cref="IsAnnealed"/>.
    /// </summary>
    public ClassMatrix TauTested { get; }

    /// <summary>The mean of <see cref="TauTested"/> in the shuffles that it is set against.</summary>
    public ClassMatrix TauTestedNull { get; }

    /// <summary><see cref="TauTested"/> over that mean: the normalised time that the p-values belong to.</summary>
    public ClassMatrix TauTestedNormalised { get; }

    /// <summary>
    /// Whether class counts were tested by the time in which every visit draws a node's class afresh.
    /// </summary>
    public bool IsAnnealed { get; }

    /// <summary>
    /// Each node against its own null; null unless <see cref="AnalysisOptions.TestsNodes"/> was set throughout.
    /// </summary>
    public NodeTests? NodeTests { get; }

    /// <summary>The mean strength of each class's nodes; on a directed graph, their mean inflow Σ_j π_ji.</summary>
    public IReadOnlyList<double> MeanStrengths { get; }

    /// <summary>The number of strata that the classes were shuffled within; 1 for none.</summary>
    public int StratumCount { get; }

    /// <summary>
    /// Whether the tests, the nodes' among them, rest on <see cref="CommutingNull.Residents"/>. So does τ̃ where the
    /// method is <see cref="PassageMethod.Annealed"/>; otherwise it is normalised by the paper's shuffle.
    /// </summary>
    public bool ShufflesResidents { get; }

    /// <summary>
    /// τ in the first shuffles, for plots: up to 1,024 of them, and fewer where there are many classes.
    /// </summary>
    public IReadOnlyList<ClassMatrix> NullSamples { get; }

    /// <summary>The largest certified relative error of any solve behind this result.</summary>
    public double ErrorBound { get; }

    /// <summary>Whether every solve met its tolerance: 1e-10 for observed times, 1e-8 for sampled ones, or a
    /// hundredth of the precision if that is larger.</summary>
    public bool IsCertified { get; }

    /// <summary>Whether every distinct labelling was used once, so that the null has no sampling error.</summary>
    public bool IsNullExact { get; }

    /// <summary>The shuffles behind each entry. With a precision, each target class stops on its own.</summary>
    public ClassMatrix PermutationsUsed { get; }

    /// <summary>
    /// The shuffles that were solved for every class, which are those behind <see cref="PAdjusted"/>.
    /// </summary>
    public int JointPermutations { get; }

    /// <summary>The number of shuffles that were solved, for at least one class.</summary>
    public int Permutations { get; }

    /// <summary>The number of realisations that were solved; 0 for fixed classes and for annealed times.</summary>
    public int Realisations { get; }

    /// <summary>The seed.</summary>
    public ulong Seed { get; }

    /// <summary>How the times were found.</summary>
    public PassageMethod Method { get; }

    /// <summary>The solvers whose answers were used.</summary>
    public IReadOnlyList<SolverKind> Solvers { get; }

    /// <summary>Every warning, those of the graph and its trimming included.</summary>
    public IReadOnlyList<AnalysisWarning> Warnings { get; }

    /// <summary>
    /// The mean number of steps, at least one, from a node to a class: the hitting time from outside the class and the
    /// return time from inside. For class counts, the mean of that over realisations. NaN for a dropped node.
    /// </summary>
    public double NodeTime(int node, int target) => NodeMean(node, target, estimates.ObservedSums?.Nodes.Steps);

    /// <summary>T: as <see cref="NodeTime"/>, but zero on nodes that are wholly of the target class.</summary>
    public double HittingTime(int node, int target) =>
        Position(node) is >= 0 and int kept && Membership.Share(kept, target) == 1 ? 0 : NodeTime(node, target);

    /// <summary>R: the <see cref="NodeTime"/> to the node's own class. NaN for a node without one.</summary>
    public double ReturnTime(int node) =>
        Position(node) is >= 0 and int kept
        && Membership.ClassOf(kept) is >= 0 and int own
        && Membership.Share(kept, own) == 1
            ? NodeTime(node, own)
            : double.NaN;

    /// <summary>T̃: <see cref="NodeTime"/> over the null τ from the node's class. Its class mean is τ̃.</summary>
    public double NormalisedNodeTime(int node, int target)
    {
        if (Position(node) is not (>= 0 and int kept) || Membership.ClassOf(kept) is not (>= 0 and int own))
        {
            return double.NaN;
        }

        // A mixed node is set against the null of its own mix of classes.
        double time = NodeTime(node, target);
        ReadOnlySpan<double> fromClass = nullTimes.Value.AsSpan(target * classes, classes);
        double expected = Membership is NodeClasses ? fromClass[own] : 0;
        for (int source = 0; Membership is ClassCounts counts && source < classes; source++)
        {
            expected += counts.Share(kept, source) is > 0 and double share ? share * fromClass[source] : 0;
        }

        return Estimates.Normalise(time, expected);
    }

    /// <summary>
    /// The standard deviation of the walks behind <see cref="NodeTime"/>; NaN unless it was asked for.
    /// </summary>
    public double NodeDeviation(int node, int target) =>
        TauDeviation is null
            ? double.NaN
            : Deviation(NodeTime(node, target), NodeMean(node, target, estimates.ObservedSums?.Nodes.Squares));

    /// <summary>
    /// The standard error of any index computed from τ̃, with the correlation between entries taken into account.
    /// Zero where nothing was sampled, and NaN where the null was skipped.
    /// </summary>
    public double StandardErrorOf(Func<ClassMatrix, double> index)
    {
        ArgumentNullException.ThrowIfNull(index);
        return errors.Value.Of(index);
    }

    /// <summary>
    /// Estimates an index that makes choices, such as signs or medians, without the bias that noise gives it when the
    /// same samples choose and evaluate. 
    /// </summary>
    /// <param name="fit">
    /// Makes the choices on τ̃ from most of the samples, and returns the linear index that they leave.
    /// </param>
    public (double Value, double StandardError) CrossFit(Func<ClassMatrix, Func<ClassMatrix, double>> fit)
    {
        ArgumentNullException.ThrowIfNull(fit);
        return errors.Value.CrossFit(fit);
    }

    /// <summary>Tests any index of τ̃ against its values in the shuffles.</summary>
    public IndexTest TestOf(Func<ClassMatrix, double> index)
    {
        ArgumentNullException.ThrowIfNull(index);
        return significance.Of(index);
    }

    /// <summary>
    /// False where the samples behind a pair are too few, or its mean is ruled by labellings that are seldom drawn. Its
    /// standard error may then be far too small.
    /// </summary>
    public bool IsErrorTrusted(int source, int target) => estimates.IsTrusted(PairOf(source, target));

    /// <summary>A pair's <see cref="TauTested"/> in the first shuffles, to six digits, for plots.</summary>
    public IReadOnlyList<double> TestedSamples(int source, int target) =>
        [.. significance.Shuffles(PairOf(source, target))];

    private Pair PairOf(int source, int target)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)source, (uint)Classes.Count, nameof(source));
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)target, (uint)Classes.Count, nameof(target));
        return new(source, target);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Position(int node) =>
        (uint)node < positions.Length ? positions[node] : throw new ArgumentOutOfRangeException(nameof(node));

    private double NodeMean(int node, int target, double[]? sums)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)target, (uint)classes, nameof(target));
        return Position(node) is >= 0 and int kept && sums is not null
            ? sums[(target * nodes) + kept] / estimates.ObservedSums!.TargetSamples[target]
            : double.NaN;
    }

    // A gap to the horizon within the error bound is none. Sampling too can take τ outside the range from 1 to H.
    private double Meeting(Pair pair, double horizon)
    {
        double gap = horizon - estimates.Observed(pair).Mean,
            noise = horizon * Ties.Slack(estimates.ObservedSums?.Record.ErrorBound ?? 0, 0, Nodes.Count);
        return horizon - 1 <= noise ? double.NaN
            : gap <= noise ? 0
            : Math.Min(1, gap / (horizon - 1));
    }

    private double PairDeviation(Pair pair) =>
        estimates.ObservedSums?.OfPair(pair) is { } sums
            ? Deviation(estimates.Observed(pair).Mean, sums.Squares / (sums.Terms.Count * sums.Terms.MeanB))
            : double.NaN;

    // A variance within the error bounds of its two terms is zero, not the square root of their noise.
    private double Deviation(double mean, double meanSquare)
    {
        double variance = meanSquare - (mean * mean),
            noise = 3 * (estimates.ObservedSums?.Record.ErrorBound ?? 0) * meanSquare;
        return double.IsInfinity(mean) ? mean
            : variance <= noise ? 0
            : Math.Sqrt(variance);
    }
}
