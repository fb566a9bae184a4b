using System.Numerics;

namespace Cmfpt.Solvers;

/// <summary>
/// The sampling error of any index of τ̃. Each batch of samples pulls on all entries at once. Adding the pulls up with
/// the signs of a Hadamard matrix gives replicates of τ̃ whose errors have the real size and correlations, and for a
/// linear index exactly the variance of the delta method (balanced repeated replication).
/// </summary>
internal sealed class IndexErrors
{
    private const int Stream = 3,
        LeastForWalks = 256;

    // The splits behind a cross-fitted value, the reruns behind its error, and the splits of each of those.
    private const int Splits = 64,
        Reruns = 32,
        RerunSplits = 8;

    private readonly Estimates estimates;
    private readonly SeededRandom random;

    // How far each replicate moves each τ̃, relative to its value. None if some error is unknown.
    private readonly double[][] replicates;

    public IndexErrors(Estimates estimates)
    {
        (this.estimates, random) = (estimates, new(estimates.Design.Seed, Stream, 0));
        double[][]? shuffled = estimates.NullSums is null ? null : Pulls(estimates.Null),
            observed = estimates.ObservedSums is null ? null : Pulls(estimates.Observed);
        replicates = shuffled is null or [_] || observed is null or [_] ? [] : Replicate([.. shuffled, .. observed]);
    }

    private int Classes => estimates.Sizes.Length;

    private int Pairs => Classes * Classes;

    public double Of(Func<ClassMatrix, double> index) =>
        Deviation(replicates.Select(moves => index(Moved(pair => moves[pair]))));

    /// <summary>
    /// With r the move of a replicate, τ̃ + r / 2 and τ̃ − 2r have independent errors, as the means of four fifths of
    /// the batches and of the rest do. So an index is fitted on the one and evaluated on the other. That leaves it a
    /// little low, since some choices are wrong, and the error allows for a share of its gap to the plain value.
    /// </summary>
    /// <remarks>Here r has the size of the noise alone. A wider one would take out noise that is not there.</remarks>
    public (double Value, double StandardError) CrossFit(Func<ClassMatrix, Func<ClassMatrix, double>> fit)
    {
        if (replicates.Length == 0)
        {
            return (double.NaN, double.NaN);
        }

        // A run whose centre is a replicate is one that another seed could have given.
        int reruns = Math.Min(Reruns, replicates.Length);
        double[] shares = Pair.Table(Classes, NoiseShare);
        ClassMatrix whole = Moved(_ => 0);
        double value = Fitted(new double[Pairs], 0, Splits),
            spread = Deviation(
                Enumerable
                    .Range(0, reruns)
                    .Select(run => Fitted(replicates[^(run + 1)], run * RerunSplits, RerunSplits))
            );
        return (value, double.Hypot(spread, (fit(whole)(whole) - value) / 2));

        double Fitted(double[] centre, int first, int splits) =>
            (
                from split in Enumerable.Range(first, Math.Min(splits, replicates.Length))
                let moves = replicates[split % replicates.Length]
                from sign in (int[])[1, -1]
                select fit(Moved(pair => centre[pair] + (sign * shares[pair] * moves[pair] / 2)))(
                    Moved(pair => centre[pair] - (2 * sign * shares[pair] * moves[pair]))
                )
            ).Average();
    }

    private static double Deviation(IEnumerable<double> values) =>
        Moments.Of([.. values]) is { Count: > 0 } spread ? Math.Sqrt(spread.Squares / spread.Count) : double.NaN;

    private double NoiseShare(Pair pair)
    {
        var (observed, shuffled) = (estimates.Observed(pair), estimates.Null(pair));
        double noise = double.Hypot(observed.Noise / observed.Mean, shuffled.Noise / shuffled.Mean);
        return noise < estimates.RelativeError(pair) ? noise / estimates.RelativeError(pair) : 1;
    }

    // A time stays positive, however large its error.
    private ClassMatrix Moved(Func<int, double> relative) =>
        estimates.Matrix(pair => estimates.Normalised(pair) * Math.Max(0.01, 1 + relative(pair.At(Classes))));

    /// <summary>
    /// The relative pulls of a series as [batch][pair], scaled so that each entry keeps the very standard error that it
    /// has. Batches are folded together where the pairs are many.
    /// </summary>
    private double[][] Pulls(Func<Pair, SampledMean> means)
    {
        int batches = estimates.Pairs.Max(pair => means(pair).Pulls.Length);
        double[] own = new double[Math.Min(batches, Math.Max(2, (1 << 20) / Pairs))];
        double[][] pulls = [.. own.Select(_ => new double[Pairs])];
        foreach (Pair pair in own.Length > 0 ? estimates.Pairs : [])
        {
            SampledMean mean = means(pair);
            double centre = mean.Pulls.DefaultIfEmpty().Average();
            Array.Clear(own);
            for (int batch = 0; batch < mean.Pulls.Length; batch++)
            {
                own[batch % own.Length] += (mean.Pulls[batch] - centre) / mean.Mean;
            }

            // An error that no sample shows is taken to be common to all such entries.
            if (Array.TrueForAll(own, pull => pull == 0))
            {
                own = [.. own.Select((_, batch) => (batch % 2) - 0.5)];
            }

            double scale = mean.StandardError / mean.Mean / Math.Sqrt(own.Sum(pull => pull * pull));
            for (int batch = 0; batch < own.Length && double.IsFinite(scale); batch++)
            {
                pulls[batch][pair.At(Classes)] = scale * own[batch];
            }
        }

        return pulls;
    }

    private double[][] Replicate(double[][] pulls)
    {
        // Column 0 of the matrix has one sign throughout, so it takes no pull.
        int least = Math.Max(pulls.Length + 1, estimates.Design.IsWalked ? LeastForWalks : 1),
            count = (int)BitOperations.RoundUpToPowerOf2((uint)least);
        double[][] rows =
        [
            .. Enumerable
                .Range(-1, count)
                .Select(k => k >= 0 && k < pulls.Length ? Signed(pulls[k]) : new double[Pairs]),
        ];
        for (int half = 1; half < count; half *= 2)
        {
            foreach (int row in Enumerable.Range(0, count).Where(row => (row & half) == 0))
            {
                var (one, other) = (rows[row], rows[row + half]);
                for (int pair = 0; pair < Pairs; pair++)
                {
                    (one[pair], other[pair]) = (one[pair] + other[pair], one[pair] - other[pair]);
                }
            }
        }

        // In random order any few rows are a fair sample. Each entry has walks of its own, with an independent error.
        random.Shuffle(rows.AsSpan());
        foreach (double[] row in estimates.Design.IsWalked ? rows : [])
        {
            foreach (Pair pair in estimates.Pairs)
            {
                var (mean, error) = estimates.Observed(pair);
                row[pair.At(Classes)] += double.IsFinite(error) ? Sign() * error / mean : 0;
            }
        }

        return rows;

        int Sign() => (2 * random.Next(2)) - 1;

        double[] Signed(double[] values) => Sign() > 0 ? values : Array.ConvertAll(values, value => -value);
    }
}
