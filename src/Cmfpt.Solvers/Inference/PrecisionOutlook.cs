namespace Cmfpt.Solvers;

/// <summary>What the errors so far say of the samples that a precision needs.</summary>
/// <remarks>
/// A variance is taken to fall as 1 / samples, and a little faster at first, and the waves of
/// <see cref="AnalysisOptions.Precision"/> are played through on that. It tends to ask for too many samples.
/// </remarks>
public sealed class PrecisionOutlook
{
    // The squared relative error of each τ̃ is Fixed + PerSample × Decay(samples). By target.
    private readonly (double Fixed, double PerSample, bool IsTrusted)[][] variances;
    private readonly int[] samplesSoFar;
    private readonly int series;
    private readonly int mostSamples;

    private PrecisionOutlook(SampleState state)
    {
        var estimates = new Estimates(state);
        int[] targets = [.. Enumerable.Range(0, estimates.Sizes.Length).Except(state.Goal.Stopped)];
        SampleSums? realised = state.Design.IsRealised ? estimates.ObservedSums : null;
        SampleSums shuffled = estimates.NullSums!;
        (series, mostSamples) = (realised is null ? 1 : 2, state.Design.MostSamples);
        samplesSoFar = Array.ConvertAll(targets, target => shuffled.Solved[target]);
        variances = Array.ConvertAll(targets, target =>
            Enumerable.Range(0, estimates.Sizes.Length).Select(source => Variance(new(source, target))).ToArray()
        );

        (double, double, bool) Variance(Pair pair)
        {
            var (time, chance) = (estimates.Observed(pair), estimates.Null(pair));
            if (double.IsInfinity(time.Mean) || double.IsInfinity(chance.Mean))
            {
                return (0, 0, true);
            }

            double ofTime = Math.Pow(time.StandardError / time.Mean, 2),
                ofChance = Math.Pow(chance.StandardError / chance.Mean, 2) / Decay(shuffled.Solved[pair.Target]);
            return realised is null
                ? (ofTime, ofChance, estimates.IsTrusted(pair))
                : (0, ofChance + (ofTime / Decay(realised.Solved[pair.Target])), estimates.IsTrusted(pair));
        }
    }

    /// <summary>
    /// The permutations and realisations together that a run to this precision would take, within this analysis's
    /// limits. Classes stop one by one, so it is the mean over those that have not yet stopped.
    /// </summary>
    public double SamplesFor(double precision)
    {
        List<int> open = [.. Enumerable.Range(0, variances.Length)];
        double total = 0;
        for (int samples = Math.Min(PrecisionGoal.FirstWave, mostSamples); ;)
        {
            total += (double)samples * open.RemoveAll(target => Shortfall(target, samples, precision) <= 1);
            if (open.Count == 0 || samples == mostSamples)
            {
                return series * (total + ((double)samples * open.Count)) / variances.Length;
            }

            double nearest = open.Min(target => Shortfall(target, samples, precision));
            samples = PrecisionGoal.NextWave(samples, nearest, mostSamples);
        }
    }

    /// <summary>Null while a series has too few samples to judge by, and where a precision is of no use.</summary>
    internal static PrecisionOutlook? Of(SampleState state)
    {
        Design design = state.Design;
        if (
            design.IsNullExact
            || state.ShardCount > 1
            || state.Goal.Stopped.Count == design.Classes.Names.Count
            || state.Null.Samples < ErrorInflation.FewSamples
            || (design.IsRealised && state.Observed.Samples < Math.Min(ErrorInflation.FewSamples, design.Realisations))
        )
        {
            return null;
        }

        // Adding up the nodes' sums would take as much memory again, and they have no part in these errors.
        return new(design.IsRealised ? state with { Observed = WithoutNodes(state.Observed) } : state);
    }

    /// <summary>Few samples fit their controls badly. Tuned on lattices and on the tracts of Suffolk County.</summary>
    private static double Decay(double samples) => (1 + Math.Pow(24 / samples, 2)) / samples;

    private static SumTree WithoutNodes(SumTree tree) =>
        new(tree.Nodes.ConvertAll(node => node with { Sums = node.Sums with { Nodes = NodeSums.None } }));

    /// <summary>An error that is not trusted now is taken to need four times the samples before it is.</summary>
    private double Shortfall(int target, int samples, double precision) =>
        variances[target]
            .Max(pair =>
                PrecisionGoal.Caution(
                    Math.Sqrt(pair.Fixed + (pair.PerSample * Decay(samples))) is var error && double.IsNaN(error)
                        ? double.PositiveInfinity
                        : error / precision,
                    pair.IsTrusted || samples >= 4L * samplesSoFar[target],
                    samples
                )
            );
}
