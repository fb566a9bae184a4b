using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Cmfpt.Solvers;

/// <summary>
/// Spreads the residents' shares r over the places where they are by day: p = Aᵀ r, with A the
/// <see cref="Commutes.Presence"/>. A sum over places is taken at the homes, as Σ_i p_i x_i = Σ_j r_j (A x)_j, so no
/// table of the day's shares is made. Values lie as [matrix row][lane]. One instance serves one thread.
/// </summary>
/// <param name="byHome">A, by matrix row.</param>
/// <param name="byPlace">Its transpose.</param>
internal sealed class DaytimeShares(SparseRows byHome, SparseRows byPlace)
{
    private readonly double[] input = new double[byHome.Size * Block.Lanes],
        output = new double[byHome.Size * Block.Lanes];

    /// <summary>The day's share of each lane's target, until the next call.</summary>
    public ReadOnlySpan<double> Of(SourceShares residents, LabelBlock labels, short[] targets)
    {
        residents.Gather(labels, targets, 0, labels.Size, input);
        return Product(byPlace);
    }

    /// <summary>A (w x), until the next call. An empty x or a null w is all ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<double> AtHomes(ReadOnlySpan<double> values, double[]? weights)
    {
        for (int at = 0; at < input.Length; at++)
        {
            double weight = weights is null ? 1 : weights[at / Block.Lanes];
            input[at] = values.IsEmpty || weight == 0 ? weight : weight * values[at];
        }

        return Product(byHome);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Product(SparseRows matrix)
    {
        for (int row = 0; row < matrix.Size; row++)
        {
            ReadOnlySpan<int> columns = matrix.ColumnsOf(row);
            ReadOnlySpan<double> values = matrix.ValuesOf(row);
            Vector512<double> low = default,
                high = default;
            for (int k = 0; k < columns.Length; k++)
            {
                ReadOnlySpan<double> lanes = input.AsSpan(columns[k] * Block.Lanes, Block.Lanes);
                low += values[k] * Vector512.Create(lanes);
                high += values[k] * Vector512.Create(lanes[8..]);
            }

            low.CopyTo(output, row * Block.Lanes);
            high.CopyTo(output, (row * Block.Lanes) + 8);
        }

        return output;
    }
}
