namespace Cmfpt.Solvers;

/// <summary>τ and its null mean for each [source][target], from the samples that a state holds.</summary>
internal sealed class Estimates
{
    private readonly Groundwork? groundwork;
    private readonly ILookup<(Series, int, bool), Hazard> hazards;

    public Estimates(SampleState state)
    {
        Design = state.Design;
        Sizes = Design.Classes.Sizes();
        groundwork = state.Groundwork;
        hazards = (groundwork?.Hazards ?? []).ToLookup(hazard => (hazard.Series, hazard.Target, hazard.IsReturn));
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

    public SampledMean[] Observed { get; }

    public SampledMean[] Null { get; }

    /// <summary>A finite time over an infinite null says nothing, so it is undefined and not zero.</summary>
    public static double Normalise(double time, double nullTime) =>
        double.IsInfinity(nullTime) ? double.NaN : time / nullTime;

    public double Normalised(int pair) => Normalise(Observed[pair].Mean, Null[pair].Mean);

    /// <summary>The relative standard error of τ̃. The two series are independent.</summary>
    public double RelativeError(int pair) =>
        double.Hypot(Observed[pair].StandardError / Observed[pair].Mean, Null[pair].StandardError / Null[pair].Mean);

    public ClassMatrix Matrix(Func<int, double> ofPair) =>
        new(Design.Classes.Names, (source, target) => ofPair((source * Sizes.Length) + target));

    public bool IsTrusted(int pair) => Observed[pair].IsTrusted && Null[pair].IsTrusted;

    /// <summary>The null mean and deviation of a pair whose target was tried in every place; otherwise null.</summary>
    public (double Mean, double Deviation)? Enumerated(int pair)
    {
        var (source, target) = Math.DivRem(pair, Sizes.Length);
        return Array.Find(groundwork?.ExactNulls ?? [], one => one.Nodes == Sizes[target]) is { Nodes: > 0 } exact
            ? source == target ? (exact.Return, exact.ReturnDeviation) : (exact.Hitting, exact.HittingDeviation)
            : null;
    }

    private SampledMean Checked(SampledMean estimate, Series series, Tally tally, int pair) =>
        Scrutiny.Of(estimate, tally, pair, hazards[(series, pair % Sizes.Length, pair % (Sizes.Length + 1) == 0)]);

    private SampledMean EstimateObserved(int pair)
    {
        SampledMean estimate = ObservedTally is null
            ? SampledMean.Undefined
            : SampledMean.OfRatio(ObservedTally.Pairs[pair]);
        return !double.IsFinite(estimate.Mean) ? estimate
            : Design.HasCounts ? Checked(estimate, Series.Observed, ObservedTally!, pair)
            : SampledMean.Known(estimate.Mean);
    }

    private SampledMean EstimateNull(int pair, double labelled)
    {
        var (source, target) = Math.DivRem(pair, Sizes.Length);
        if (NullTally is null || Design.NullInfinity.IsInfinite(labelled - Sizes[target], source == target))
        {
            return NullTally is null ? SampledMean.Undefined : SampledMean.Infinite;
        }

        if (Enumerated(pair) is { } exact)
        {
            return SampledMean.Known(exact.Mean);
        }

        // The control is a class's share of a total of 1. Its mean holds only if no sample was left out as undefined.
        PairTally tally = NullTally.Pairs[pair];
        double control = groundwork is { ControlMeans: [_, ..] means } ? means[target] : Sizes[target] / labelled;
        SampledMean estimate = Design.HasControl(Series.Null, source, target)
            ? SampledMean.OfControlled(tally, IsNullExact || tally.Defined < NullTally.Samples ? double.NaN : control)
            : SampledMean.OfRatio(tally);
        return IsNullExact && double.IsFinite(estimate.Mean)
            ? SampledMean.Known(estimate.Mean)
            : Checked(estimate, Series.Null, NullTally, pair);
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
