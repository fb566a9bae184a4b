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
    private const int NodesAhead = 32;

    private readonly SourceShares shares = new(counts);
    private readonly double[] sizes = counts.Sizes();
    private readonly SourceShares? residents = commutes is null ? null : new(commutes.Residents);

    // Nodes that are alike by day may differ in their residents, so commuters have none.
    private readonly int[]? standIns = commutes is null ? RepeatedCounts.StandIns(counts) : null;
    private SparseRows[]? presence;
    private SizeLaw[]? laws;
    private OutsideShares? outside;

    public override int Largest => (int)Math.Min(counts.NodeCount, sizes.Max() + (3 * Math.Sqrt(sizes.Max())));

    public override (NullModel, int) Sampling(NullModel model, AnalysisOptions options) =>
        (model, options.Realisations);

    public override LabelBlock NewLabels(int threads) => new(counts.NodeCount, sizes.Length, hasOrigins: true, threads);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override unsafe void Draw(
        NullModel model,
        int sample,
        SeededRandom random,
        int[] nodes,
        Span<short> labels,
        Span<int> owners
    )
    {
        for (int k = 0; k < nodes.Length; k++)
        {
            owners[k] = standIns?[nodes[k]] ?? nodes[k];
        }

        model.Draw(sample, random, owners);
        var (table, totals, classes) = (counts.Table, counts.Totals, sizes.Length);
        for (int k = 0; k < owners.Length; k++)
        {
            int ahead = owners[Math.Min(k + NodesAhead, owners.Length - 1)];
            Cache.Fetch(Unsafe.AsPointer(ref totals[ahead]));
            Cache.Fetch(Unsafe.AsPointer(ref table[ahead * classes]));
            Cache.Fetch(Unsafe.AsPointer(ref table[(ahead * classes) + classes - 1]));

            // The classes that are passed are counted by the sign, since a branch on them would be guessed wrong.
            ReadOnlySpan<double> row = table.AsSpan(owners[k] * classes, classes);
            double left = random.NextDouble() * totals[owners[k]];
            long passed = classes;
            foreach (double count in row)
            {
                left -= count;
                passed += BitConverter.DoubleToInt64Bits(left) >> 63;
            }

            // If rounding leaves something over, the last class with a count takes it.
            labels[k] = (short)(passed < classes ? passed : row.LastIndexOfAnyExcept(0.0));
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
        laws ??= [.. sizes.Select((_, target) => SizeLaw.Of(shares, target))];
        return new(features, model, laws, sizes);
    }

    public override Func<int, Estimator> Estimators(Design design, Series series, ControlSet? set, int[] order)
    {
        MeanLayout layout = design.Layout(series);
        if (series == Series.Null && !layout.PoolsSources)
        {
            return samples => new CountsEstimator(samples, layout, set!);
        }

        outside ??= new(shares, order, design.SourceWeights);
        return series == Series.Null
            ? samples => new PooledCountsEstimator(samples, layout, set!, outside)
            : samples => new GivenCountsEstimator(samples, layout, set!, outside);
    }
}
