using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Cmfpt.Solvers;

/// <summary>
/// The moments of the logarithm of each matrix row's time to one class, in the shuffles behind its
/// <see cref="NodeScores"/>.
/// </summary>
/// <param name="room">Holds them, until the scores are made.</param>
internal sealed class NodePilot(NodeNulls room)
{
    // A node's variance is moderated by the median one, as if by so many more shuffles (Smyth). Tuned on enclaves
    // planted in lattices, tracts and blogs: maps gain from more, and graphs with hubs from less.
    private const double PriorShuffles = 5;

    private readonly int rows = room.ByNode.Length;
    private int shuffles;

    private Span<double> Means => room.Numbers[..rows];

    private Span<double> Squares => room.Numbers[rows..];

    /// <summary>The blocks of a pilot. Four find more enclaves than two, but would outlast a short run.</summary>
    public static int Blocks(Design design) => design is { Precision: null, Permutations: >= 256 } ? 4 : 2;

    /// <summary>Adds a block's times, as [matrix row][lane].</summary>
    public void Add(ReadOnlySpan<double> times)
    {
        room.Chunks.Each(times, Add);
        shuffles += Block.Lanes;
    }

    /// <summary>Ends the pilot.</summary>
    /// <param name="tolerance">The relative error of the times, which is kept within a quarter of a bin.</param>
    public NodeScores Scores(double tolerance)
    {
        var (centres, scales) = (LargeArrays.Unset<int>(rows), LargeArrays.Unset<float>(rows));
        room.Chunks.Each((first, end) =>
        {
            Span<double> means = Means,
                squares = Squares;
            for (int row = first; row < end; row++)
            {
                centres[row] = (int)means[row];
                means[row] = squares[row] /= shuffles - 1;
            }
        });

        // The variances are now in both places, so that one copy may be reordered.
        double usual = Selection.At(Means, rows / 2),
            least = 4 * ScorePool.PerDeviation * (1 + (tolerance * (1 << 24))),
            weight = PriorShuffles / (PriorShuffles + shuffles - 1);
        room.Chunks.Each((first, end) =>
        {
            Span<double> variances = Squares;
            for (int row = first; row < end; row++)
            {
                double deviation = Math.Sqrt(variances[row] + (weight * (usual - variances[row])));
                scales[row] = (float)(ScorePool.PerDeviation / Math.Max(least, deviation));
            }
        });
        return new(centres, scales);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(int first, int end, ReadOnlySpan<double> block)
    {
        Span<double> means = Means,
            squares = Squares;
        for (int row = first; row < end; row++)
        {
            ReadOnlySpan<double> times = block.Slice(row * Block.Lanes, Block.Lanes);
            var (a, b) = Logarithms(times);
            var (c, d) = Logarithms(times[8..]);
            var mean = Vector256.Create(Sum(a + b + c + d) / Block.Lanes);
            (a, b, c, d) = (a - mean, b - mean, c - mean, d - mean);
            Moments all =
                new Moments(shuffles, means[row], squares[row])
                + new Moments(Block.Lanes, mean[0], Sum((a * a) + (b * b) + (c * c) + (d * d)));
            (means[row], squares[row]) = (all.Mean, all.Squares);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector256<double>, Vector256<double>) Logarithms(ReadOnlySpan<double> eight)
    {
        var (first, second) = Vector256.Widen(NodeScores.Logs(Vector256.Create(eight), Vector256.Create(eight[4..])));
        return (Vector256.ConvertToDouble(first), Vector256.ConvertToDouble(second));
    }

    // In one order on every processor.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Sum(Vector256<double> four) => four[0] + four[1] + (four[2] + four[3]);
}
