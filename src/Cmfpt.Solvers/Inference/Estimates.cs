namespace Cmfpt.Solvers;

/// <summary>τ and its null mean for each [source][target], from the samples that a state holds.</summary>
internal sealed class Estimates
{
    private const int IndependentDraws = 256,
        Stream = 3;

    public Estimates(SampleState state)
    {
        Design = state.Design;
        Sizes = Design.Classes.Sizes();
        ObservedTally = state.Tree(Series.Observed).Total();
        NullTally = state.Tree(Series.Null).Total();
        IsNullExact = Design.IsNullExact && NullTally?.Samples == Design.Permutations;
        double labelled = Sizes.Sum();
        Observed = [.. Enumerable.Range(0, Sizes.Length * Sizes.Length).Select(EstimateObserved)];
        Null = [.. Enumerable.Range(0, Observed.Length).Select(pair => EstimateNull(pair, labelled))];
        if (Design.Method == PassageMethod.MonteCarlo && !Design.HasCounts && ObservedTally is not null)
        {
            AddWalkErrors(ObservedTally);
        }
    }

    public Design Design { get; }

    public double[] Sizes { get; }

    public Tally? ObservedTally { get; }

    public Tally? NullTally { get; }

    public bool IsNullExact { get; }

    public Estimate[] Observed { get; }

    public Estimate[] Null { get; }

    /// <summary>A finite time over an infinite null says nothing, so it is undefined and not zero.</summary>
    public static double Normalise(double time, double nullTime) =>
        double.IsInfinity(nullTime) ? double.NaN : time / nullTime;

    public double Normalised(int pair) => Normalise(Observed[pair].Mean, Null[pair].Mean);

    /// <summary>The relative standard error of τ̃. The two series are independent.</summary>
    public double RelativeError(int pair) =>
        double.Hypot(Observed[pair].StandardError / Observed[pair].Mean, Null[pair].StandardError / Null[pair].Mean);

    public ClassMatrix Matrix(Func<int, double> ofPair) =>
        new(Design.Classes.Names, (source, target) => ofPair((source * Sizes.Length) + target));

    /// <summary>
    /// Moves all entries together by each kept sample's pull, which has the size and the correlations of their true
    /// errors, and takes the spread of the index.
    /// </summary>
    public double StandardErrorOf(Func<ClassMatrix, double> index)
    {
        if (NullTally is null || ObservedTally is null)
        {
            return double.NaN;
        }

        double variance = IsNullExact
            ? 0
            : Variance(
                NullTally.Kept.Select(sample =>
                    index(
                        Matrix(pair =>
                            Normalise(
                                Observed[pair].Mean,
                                Null[pair].Mean + Null[pair].Pull(sample[pair], NullTally.Samples)
                            )
                        )
                    )
                )
            );
        if (Design.HasCounts)
        {
            variance += Variance(
                ObservedTally.Kept.Select(sample =>
                    Moved(pair => Observed[pair].Pull(sample[pair], ObservedTally.Samples))
                )
            );
        }
        else if (Design.Method == PassageMethod.MonteCarlo)
        {
            // Each entry has walks of its own, so their errors are independent.
            var random = new SeededRandom(Design.Seed, Stream, 0);
            variance += Variance(
                Enumerable
                    .Range(0, IndependentDraws)
                    .Select(_ => Moved(pair => ((2 * random.Next(2)) - 1) * Observed[pair].StandardError))
            );
        }

        return Math.Sqrt(variance);

        double Moved(Func<int, double> shift) =>
            index(Matrix(pair => Normalise(Observed[pair].Mean + shift(pair), Null[pair].Mean)));
    }

    private static double Variance(IEnumerable<double> values)
    {
        Moments moments = Moments.Of([.. values.Select(value => (value, 0.0))]);
        return moments.Count > 1 ? moments.SumAA / (moments.Count - 1) : double.NaN;
    }

    private Estimate EstimateObserved(int pair)
    {
        Estimate estimate = ObservedTally is null ? Estimate.Undefined : Estimate.OfRatio(ObservedTally.Pairs[pair]);
        return Design.HasCounts || !double.IsFinite(estimate.Mean) ? estimate : Estimate.Known(estimate.Mean);
    }

    private Estimate EstimateNull(int pair, double labelled)
    {
        var (source, target) = Math.DivRem(pair, Sizes.Length);
        if (NullTally is null || Design.NullInfinity.IsInfinite(labelled - Sizes[target], source == target))
        {
            return NullTally is null ? Estimate.Undefined : Estimate.Infinite;
        }

        // The control is a class's share of a total of 1. Its mean holds only if no sample was left out as undefined.
        PairTally tally = NullTally.Pairs[pair];
        Estimate estimate = Design.HasControl(Series.Null, source, target)
            ? Estimate.OfControlled(
                tally,
                IsNullExact || tally.Defined < NullTally.Samples ? double.NaN : Sizes[target] / labelled
            )
            : Estimate.OfRatio(tally);
        return IsNullExact && double.IsFinite(estimate.Mean) ? Estimate.Known(estimate.Mean) : estimate;
    }

    /// <summary>Every node has its own walks, so the variance of a class mean is the weighted sum of its nodes'.</summary>
    private void AddWalkErrors(Tally walks)
    {
        int nodes = Design.Classes.NodeCount;
        double[] variances = new double[Observed.Length],
            weights = new double[Sizes.Length];
        for (int node = 0; node < nodes; node++)
        {
            double weight = Design.SourceWeights.Length == 0 ? 1 : Design.SourceWeights[node];
            if (Design.Classes.ClassOf(node) is >= 0 and int source && weight > 0)
            {
                weights[source] += weight;
                for (int target = 0, at = node; target < Sizes.Length; target++, at += nodes)
                {
                    double spread = Math.Max(0, walks.NodeSquares[at] - (walks.NodeSteps[at] * walks.NodeSteps[at]));
                    variances[(source * Sizes.Length) + target] +=
                        weight * weight * spread / (Design.WalksPerSample - 1);
                }
            }
        }

        for (int pair = 0; pair < Observed.Length; pair++)
        {
            Observed[pair] = Observed[pair] with
            {
                StandardError = Math.Sqrt(variances[pair]) / weights[pair / Sizes.Length],
            };
        }
    }
}
