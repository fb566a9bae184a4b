using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Cmfpt.Solvers;

/// <summary>
/// Turns each node's time to one class into the z of its logarithm, as a bin of a <see cref="ScorePool"/>. The means
/// and deviations come from a pilot of shuffles that serve nothing else, so the observed classes and every other
/// shuffle stay exchangeable however rough those are.
/// </summary>
/// <remarks>The bits of a float stand in for its logarithm: they are free, and the same on every machine.</remarks>
internal sealed class NodeScores
{
    // A node's variance is moderated by the median one, as if by so many more shuffles (Smyth). Tuned on enclaves
    // planted in lattices, tracts and blogs: maps gain from more, and graphs with hubs from less.
    private const double PriorShuffles = 5;

    // Bins are a sixteenth of a deviation wide at the centre, and wider further out.
    private const float Reach = (ScorePool.Bins / 2) - 1;

    // By matrix row.
    private readonly int[] centres;
    private readonly float[] scales;

    /// <param name="pilot">The moments of each matrix row's logarithms, from <see cref="Add"/>.</param>
    /// <param name="tolerance">The relative error of the times, which is kept within a quarter of a bin.</param>
    public NodeScores(Moments[] pilot, double tolerance)
    {
        (centres, scales) = (Array.ConvertAll(pilot, logs => (int)logs.Mean), new float[pilot.Length]);
        double[] variances = Array.ConvertAll(pilot, logs => logs.Squares / (logs.Count - 1));
        double usual = variances.Order().ElementAt(variances.Length / 2),
            least = 4 * ScorePool.PerDeviation * (1 + (tolerance * (1 << 24)));
        for (int row = 0; row < centres.Length; row++)
        {
            double weight = PriorShuffles / (PriorShuffles + pilot[row].Count - 1),
                deviation = Math.Sqrt(variances[row] + (weight * (usual - variances[row])));
            scales[row] = (float)(ScorePool.PerDeviation / Math.Max(least, deviation));
        }
    }

    /// <summary>The blocks of a pilot. Four find more enclaves than two, but would outlast a short run.</summary>
    public static int PilotBlocks(Design design) => design is { Precision: null, Permutations: >= 256 } ? 4 : 2;

    /// <summary>Adds a block's times, as [matrix row][lane], to a pilot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(ReadOnlySpan<double> times, Moments[] pilot)
    {
        Span<double> logs = stackalloc double[Block.Lanes];
        for (int row = 0; row < pilot.Length; row++)
        {
            for (int lane = 0; lane < logs.Length; lane++)
            {
                logs[lane] = BitConverter.SingleToInt32Bits((float)times[(row * Block.Lanes) + lane]);
            }

            pilot[row] += Moments.Of(logs);
        }
    }

    /// <summary>The bins of eight times of one row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<int> Bins(int row, Vector256<double> first, Vector256<double> second)
    {
        Vector256<int> logs = Vector256.Narrow(first, second).AsInt32();
        Vector256<float> z = Vector256.ConvertToSingle(logs - Vector256.Create(centres[row])) * scales[row],
            within = z * Reach / (Vector256.Abs(z) + Vector256.Create(Reach));
        return Vector256.ConvertToInt32Native(within + Vector256.Create(Reach + 0.5f));
    }
}
