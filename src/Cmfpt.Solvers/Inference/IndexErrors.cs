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
        LeastForWalks = 256,
        MostFolds = 16,
        Refits = 64;

    private readonly Estimates estimates;
    private readonly List<Pull> pulls = [];
    private readonly Lazy<ClassMatrix[]> replicates;

    public IndexErrors(Estimates estimates)
    {
        this.estimates = estimates;
        Add(estimates.IsNullExact ? null : estimates.NullTally, estimates.Null, sign: -1);
        Add(estimates.Design.HasCounts ? estimates.ObservedTally : null, estimates.Observed, sign: 1);
        replicates = new(Replicate);
    }

    private int Pairs => estimates.Observed.Length;

    private bool HasWalks => estimates.Design is { Method: PassageMethod.MonteCarlo, HasCounts: false };

    private bool IsDefined => estimates is { NullTally: not null, ObservedTally: not null };

    /// <summary>Whether every sample is in a batch, which in format 1 only the first were.</summary>
    private bool IsWhole { get; set; } = true;

    /// <summary>The fewest batches of any sampled series.</summary>
    private int LeastBatches { get; set; } = int.MaxValue;

    public double Of(Func<ClassMatrix, double> index) =>
        IsDefined && LeastBatches > 1 ? Deviation(replicates.Value.Select(index)) : double.NaN;

    /// <summary>Fits an index on all but one fold of the samples, and evaluates it on that fold; for each in turn.</summary>
    public (double Value, double StandardError) CrossFit(Func<ClassMatrix, Func<ClassMatrix, double>> fit)
    {
        int folds = Math.Min(MostFolds, LeastBatches);
        if (!IsDefined || !IsWhole || HasWalks || folds < 2)
        {
            return (double.NaN, double.NaN);
        }

        ClassMatrix whole = Moved(_ => 0);
        if (pulls.Count == 0)
        {
            return (fit(whole)(whole), 0);
        }

        var random = new SeededRandom(estimates.Design.Seed, Stream, 1);
        int refits = Math.Clamp((1 << 20) / Pairs, 16, Refits);
        return (
            Fitted(_ => 1, shifts: false),
            Deviation(Enumerable.Range(0, refits).Select(_ => Fitted(_ => (2 * random.Next(2)) - 1, shifts: true)))
        );

        // With its pulls' signs drawn afresh, the run is one that another seed could have given.
        double Fitted(Func<Pull, int> signOf, bool shifts)
        {
            double[][] within = [.. Enumerable.Range(0, folds).Select(_ => new double[Pairs])];
            double[] shares = new double[folds],
                centre = new double[Pairs];
            double series = pulls.Sum(pull => pull.Share);
            foreach (Pull pull in pulls)
            {
                int sign = signOf(pull);
                shares[pull.Batch % folds] += pull.Share / series;
                for (int pair = 0; pair < Pairs; pair++)
                {
                    within[pull.Batch % folds][pair] += sign * pull.Relative[pair];
                    centre[pair] += shifts ? sign * pull.Relative[pair] : 0;
                }
            }

            return within
                .Zip(
                    shares,
                    (own, share) =>
                        share
                        * fit(Moved(pair => (centre[pair] - own[pair]) / (1 - share)))(
                            estimates.Matrix(pair => estimates.Normalised(pair) * (1 + (own[pair] / share)))
                        )
                )
                .Sum();
        }
    }

    private static double Deviation(IEnumerable<double> values) =>
        Spread.Of([.. values]) is { Count: > 0 } spread ? Math.Sqrt(spread.Squares / spread.Count) : double.NaN;

    // A time stays positive, however large its error.
    private ClassMatrix Moved(Func<int, double> relative) =>
        estimates.Matrix(pair => estimates.Normalised(pair) * Math.Max(0.01, 1 + relative(pair)));

    /// <summary>Adds the pulls of a series, scaled so that each entry keeps the very standard error that it has.</summary>
    private void Add(Tally? tally, SampledMean[] means, int sign)
    {
        if (tally is null)
        {
            return;
        }

        var (sizes, sums) = tally.Batches;
        double samples = sizes.Sum();
        Pull[] added = [.. sizes.Select((size, batch) => new Pull(batch, size / samples, new double[Pairs]))];
        double[] own = new double[added.Length];
        for (int pair = 0; pair < Pairs; pair++)
        {
            double total = 0,
                squares = 0;
            for (int batch = 0; batch < own.Length; batch++)
            {
                total += own[batch] = means[pair].Pull(sums[batch][pair]) / means[pair].Mean;
            }

            // An error that no sample shows is taken to be common to all such entries.
            bool isUnseen = Array.TrueForAll(own, pull => pull == own[0]);
            for (int batch = 0; batch < own.Length; batch++)
            {
                own[batch] = isUnseen ? (batch % 2) - 0.5 : own[batch] - (added[batch].Share * total);
                squares += own[batch] * own[batch];
            }

            double scale = sign * means[pair].StandardError / means[pair].Mean / Math.Sqrt(squares);
            for (int batch = 0; batch < own.Length && double.IsFinite(scale); batch++)
            {
                added[batch].Relative[pair] = scale * own[batch];
            }
        }

        pulls.AddRange(added);
        (IsWhole, LeastBatches) = (IsWhole && samples == tally.Samples, Math.Min(LeastBatches, added.Length));
    }

    private ClassMatrix[] Replicate()
    {
        // Column 0 of the matrix has one sign throughout, so it takes no pull.
        int count = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(pulls.Count + 1, HasWalks ? LeastForWalks : 1));
        var random = new SeededRandom(estimates.Design.Seed, Stream, 0);
        double[][] rows =
        [
            .. Enumerable
                .Range(-1, count)
                .Select(k => k >= 0 && k < pulls.Count ? Signed(pulls[k].Relative) : new double[Pairs]),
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

        return Array.ConvertAll(rows, row => Moved(pair => row[pair] + Walks(pair)));

        double[] Signed(double[] values) =>
            random.Next(2) == 0 ? [.. values] : Array.ConvertAll(values, value => -value);

        // Each entry has walks of its own, so their errors are independent.
        double Walks(int pair) =>
            HasWalks && estimates.Observed[pair] is var walked && double.IsFinite(walked.StandardError)
                ? ((2 * random.Next(2)) - 1) * walked.StandardError / walked.Mean
                : 0;
    }

    /// <summary>How far one batch, with the given share of its series, moves each τ̃ relative to its value.</summary>
    private sealed record Pull(int Batch, double Share, double[] Relative);
}
