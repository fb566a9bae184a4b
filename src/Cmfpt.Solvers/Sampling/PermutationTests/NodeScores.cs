using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Cmfpt.Solvers;

/// <summary>
/// Turns each node's time to one class into the z of its logarithm, as a bin of a <see cref="ScorePool"/>. The means
/// and deviations come from a <see cref="NodePilot"/> of shuffles that serve nothing else, so the observed classes and
/// every other shuffle stay exchangeable however rough those are.
/// </summary>
/// <param name="centres">The mean logarithm of each matrix row.</param>
/// <param name="scales">Its bins to a unit of the logarithm, at the centre.</param>
internal sealed class NodeScores(int[] centres, float[] scales)
{
    // Bins are a sixteenth of a deviation wide at the centre, and wider further out.
    private const float Reach = (ScorePool.Bins / 2) - 1;

    /// <summary>The bits of a float stand in for its logarithm: they are free, and the same on every machine.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<int> Logs(Vector256<double> first, Vector256<double> second) =>
        Vector256.Narrow(first, second).AsInt32();

    /// <summary>The bins of eight times of one row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<int> Bins(int row, Vector256<double> first, Vector256<double> second)
    {
        Vector256<int> gaps = Logs(first, second) - Vector256.Create(centres[row]);
        Vector256<float> z = Vector256.ConvertToSingle(gaps) * scales[row],
            within = z * Reach / (Vector256.Abs(z) + Vector256.Create(Reach));
        return Vector256.ConvertToInt32Native(within + Vector256.Create(Reach + 0.5f));
    }

    /// <summary>The same for one time.</summary>
    public int Bin(int row, double time)
    {
        float z = (BitConverter.SingleToInt32Bits((float)time) - centres[row]) * scales[row];
        return (int)((z * Reach / (Math.Abs(z) + Reach)) + (Reach + 0.5f));
    }
}
