using System.Runtime.CompilerServices;

namespace Cmfpt.Solvers;

/// <summary>τ and its null mean for each pair, from the samples that a state holds.</summary>
internal sealed class Estimates
{
    private readonly double labelled,
        meanWeight;
    private readonly Precomputed? precomputed;
    private readonly ILookup<(Series, int, bool), RareEvent> rareEvents;

    public Estimates(SampleState state)
    {
        Design = state.Design;
        Sizes = Design.Classes.Sizes();
        (labelled, precomputed) = (Sizes.Sum(), state.Precomputed);
        meanWeight = Design.SourceWeights.DefaultIfEmpty(1).Average();
        rareEvents = (precomputed?.RareEvents ?? [])
            .OrderByDescending(rare => rare.Size)
            .ToLookup(rare => (rare.Series, rare.Target, rare.IsReturn));
        ObservedSums = state.Tree(Series.Observed).Total();
        NullSums = state.Tree(Series.Null).Total();
        (ObservedTests, NullTests) = (state.ObservedTests, state.NullTests);
        IsNullExact = Design.IsNullExact && NullSums?.Samples == Design.Permutations;
        Observed =
            Design.IsRealised || ObservedSums is null ? Means(Series.Observed, ObservedSums) : Given(ObservedSums);
        Null = Means(Series.Null, NullSums);
    }

    public Design Design { get; }

    public double[] Sizes { get; }

    public IEnumerable<Pair> Pairs => Pair.All(Sizes.Length);

    public SampleSums? ObservedSums { get; }

    public SampleSums? NullSums { get; }

    public TestSums ObservedTests { get; }

    public TestSums NullTests { get; }

    public bool IsNullExact { get; }

    public Func<Pair, SampledMean> Observed { get; }

    public Func<Pair, SampledMean> Null { get; }

    /// <summary>A finite time over an infinite null says nothing, so it is undefined and not zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Normalise(double time, double nullTime) =>
        double.IsInfinity(nullTime) ? double.NaN : time / nullTime;

    public double Normalised(Pair pair) => Normalise(Observed(pair).Mean, Null(pair).Mean);

    /// <summary>The relative standard error of τ̃. The two series are independent.</summary>
    public double RelativeError(Pair pair) =>
        double.Hypot(Observed(pair).StandardError / Observed(pair).Mean, Null(pair).StandardError / Null(pair).Mean);

    public ClassMatrix Matrix(Func<Pair, double> ofPair) =>
        new(Design.Classes.Names, (source, target) => ofPair(new(source, target)));

    /// <summary>The same for values that are cheap to find again, so that many classes take no memory.</summary>
    public ClassMatrix View(Func<Pair, double> ofPair) =>
        ClassMatrix.View(Design.Classes.Names, (source, target) => ofPair(new(source, target)));

    public bool IsTrusted(Pair pair) => Observed(pair).IsTrusted && Null(pair).IsTrusted;

    /// <summary>The null mean and deviation of a pair whose target was tried in every place; otherwise null.</summary>
    public (double Mean, double Deviation)? Enumerated(Pair pair) =>
        Array.Find(precomputed?.ExactNulls ?? [], one => one.Nodes == Sizes[pair.Target]) is { Nodes: > 0 } exact
            ? pair.IsReturn ? (exact.Return, exact.ReturnDeviation) : (exact.Hitting, exact.HittingDeviation)
            : null;

    private Func<Pair, SampledMean> Means(Series series, SampleSums? sums)
    {
        if (sums is null)
        {
            return _ => SampledMean.Undefined;
        }

        MeanLayout layout = Design.Layout(series);
        var means = new SampledMean[sums.Means.Length];
        for (int target = 0; target < layout.Classes; target++)
        {
            Regression hitting = new(sums.Batches[target], layout, isReturn: false),
                returning = layout.CountsByNode ? new(sums.Batches[target], layout, isReturn: true) : hitting;
            for (int slot = 0; slot < layout.Slots; slot++)
            {
                Pair pair = layout.PairIn(slot, target);
                means[layout.At(pair)] = Mean(series, sums, pair.IsReturn ? returning : hitting, pair);
            }
        }

        return pair => means[layout.At(pair)];
    }

    /// <summary>The times of the classes as given, which have no error unless they were simulated.</summary>
    private Func<Pair, SampledMean> Given(SampleSums given)
    {
        double[]? errors = Design.IsWalked ? WalkErrors(given.Nodes) : null;
        return pair =>
        {
            double time = given.OfPair(pair).Ratio;
            return new(time, errors?[pair.At(Sizes.Length)] ?? (double.IsFinite(time) ? 0 : double.NaN));
        };
    }

    private SampledMean Mean(Series series, SampleSums sums, Regression regression, Pair pair)
    {
        if (series == Series.Null && Design.NullInfinity.IsInfinite(labelled - Sizes[pair.Target], pair.IsReturn))
        {
            return SampledMean.Infinite;
        }

        if (series == Series.Null && Enumerated(pair) is { } exact)
        {
            return SampledMean.Known(exact.Mean);
        }

        MeanLayout layout = Design.Layout(series);
        RatioSums own = sums.Means[layout.At(pair)];
        SampledMean mean = SampledMean.OfRatio(own);
        return !double.IsFinite(mean.Mean) ? mean
            : series == Series.Null && IsNullExact ? SampledMean.Known(mean.Mean)
            : ErrorInflation.Of(
                regression.Correct(layout.Slot(pair), mean, WeakSlope(sums, own, pair)),
                sums.Solved[pair.Target],
                layout.SharesMeans
                    ? own.Terms.Count
                    : (series == Series.Null ? NullTests : ObservedTests).Tails(pair).Tested,
                sums.Record.ErrorBound,
                rareEvents[(series, pair.Target, pair.IsReturn)]
            );
    }

    /// <summary>
    /// The time to one weak node is 1 / Σ visits, and a sample's a is that times its b. For counts, b is then the
    /// weight of that node, or of the sources among all the others, which are more than a target usually leaves.
    /// </summary>
    private double WeakSlope(SampleSums sums, in RatioSums own, Pair pair)
    {
        double usualSize = Sizes[pair.Target] * sums.Solved[pair.Target] / sums.TargetSamples[pair.Target];
        return !Design.IsRealised ? 1
            : pair.IsReturn ? meanWeight
            : own.Terms.MeanB * (labelled - 1) / Math.Max(1, labelled - usualSize);
    }

    /// <summary>
    /// Every node has its own walks, so the variance of a class mean is the weighted sum of its nodes'.
    /// </summary>
    private double[] WalkErrors(NodeSums walks)
    {
        int nodes = Design.Classes.NodeCount;
        double[] variances = new double[Sizes.Length * Sizes.Length],
            weights = new double[Sizes.Length];
        for (int node = 0; node < nodes; node++)
        {
            double weight = Design.SourceWeights.Length == 0 ? 1 : Design.SourceWeights[node];
            if (Design.Classes.ClassOf(node) is >= 0 and int source && weight > 0)
            {
                weights[source] += weight;
                for (int target = 0, at = node; target < Sizes.Length; target++, at += nodes)
                {
                    double spread = Math.Max(0, walks.Squares[at] - (walks.Steps[at] * walks.Steps[at]));
                    variances[(target * Sizes.Length) + source] +=
                        weight * weight * spread / (Design.WalksPerSample - 1);
                }
            }
        }

        return [.. variances.Select((variance, at) => Math.Sqrt(variance) / weights[at % Sizes.Length])];
    }
}
