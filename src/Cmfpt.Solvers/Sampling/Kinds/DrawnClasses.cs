using System.Runtime.CompilerServices;

namespace Cmfpt.Solvers;

/// <summary>
/// Class counts. Every sample draws each node's class from its shares. τ pools many such realisations, so it cannot be
/// ranked among single ones, and the shuffles are tested by the annealed time.
/// </summary>
/// <param name="counts">The counts.</param>
/// <param name="commutes">What they were made from, if the annealed time is to be that of shuffled residents.</param>
internal class DrawnClasses(ClassCounts counts, Commutes? commutes) : ClassKind(counts)
{
    private readonly SourceShares shares = new(counts);
    private readonly double[] sizes = counts.Sizes();
    private readonly SourceShares? residents = commutes is null ? null : new(commutes.Residents);
    private SparseRows[]? presence;
    private SizeLaw[]? laws;

    public override int Largest => (int)Math.Min(counts.NodeCount, sizes.Max() + (3 * Math.Sqrt(sizes.Max())));

    public override (NullModel, int) Sampling(NullModel model, AnalysisOptions options) =>
        (model, options.Realisations);

    public override LabelBlock NewLabels() => new(counts.NodeCount, sizes.Length, hasOrigins: true);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Draw(NullModel model, int sample, SeededRandom random, Span<short> labels, Span<int> owners)
    {
        model.Draw(sample, random, owners);
        for (int k = 0; k < labels.Length; k++)
        {
            ReadOnlySpan<double> row = counts.Counts(owners[k]);
            double left = random.NextDouble() * counts.Total(owners[k]);
            for (int index = 0; index < row.Length && left >= 0; index++)
            {
                // If rounding leaves something over, the last class with a count takes it.
                labels[k] = row[index] > 0 ? (short)index : labels[k];
                left -= row[index];
            }
        }
    }

    public override Statistic Tested(Statistic shuffled, BlockSolver solver, int[] order)
    {
        if (commutes is null)
        {
            return new AnnealedStatistic(solver, shares, null, shuffled);
        }

        SparseRows[] both = LazyInitializer.EnsureInitialized(ref presence, () =>
        {
            SparseRows byHome = commutes.Presence.Select(order);
            return [byHome, byHome.Transpose()];
        });
        return new AnnealedStatistic(solver, residents!, new(both[0], both[1]), shuffled);
    }

    public override ControlSet? Controls(Features features, NullModel model)
    {
        int[] order = features.Order;
        laws ??= [.. sizes.Select((_, target) => new SizeLaw(Array.ConvertAll(order, node => shares[node, target])))];
        return new(features, model, laws, sizes);
    }

    public override Func<int, Estimator> Estimators(Design design, Series series, ControlSet? set, int[] order)
    {
        MeanLayout layout = design.Layout(series);
        if (series == Series.Null && !layout.PoolsSources)
        {
            return samples => new CountsEstimator(samples, layout, set!);
        }

        var outside = new OutsideShares(shares, order, design.SourceWeights);
        return series == Series.Null
            ? samples => new PooledCountsEstimator(samples, layout, set!, outside)
            : samples => new GivenCountsEstimator(samples, layout, set!, outside);
    }
}
