using System.Runtime.InteropServices;

namespace Cmfpt.Solvers;

/// <summary>
/// The one factor of a strongly connected graph with no target, made regular by a leak at the node eliminated last,
/// the ground. With a horizon any graph's is regular, and needs no leak. Z is its inverse. Vectors are in elimination
/// order. Shared by all workers.
/// </summary>
internal sealed class GroundedFactor : IDisposable
{
    /// <summary>The most nodes for which all of Z is stored: 128 MiB.</summary>
    public const int MaxStoredSize = 4096;

    public GroundedFactor(WalkMatrix matrix, FactorPattern pattern, CancellationToken cancellation)
    {
        Factor = new(pattern, sizeof(double));
        try
        {
            using var factor = new LaneFactor<OneLane, OneLane, double>(Factor);
            factor.Escape[^1] = OneLane.All(matrix.HasHorizon ? 0 : matrix.Strength[pattern.Order[^1]]);
            factor.Factorise(new ushort[matrix.Size], 0, 1, cancellation);
        }
        catch (OperationCanceledException)
        {
            Factor.Dispose();
            throw;
        }

        Potential = Array.ConvertAll(pattern.Order, row => matrix.Strength[row]);
        Substitution<OneLane, OneLane, double>.Solve(Factor, MemoryMarshal.Cast<double, OneLane>(Potential.AsSpan()));
        Balance = new double[matrix.Size];
        Balance[^1] = 1;
        Substitution<OneLane, OneLane, double>.Solve(
            Factor,
            MemoryMarshal.Cast<double, OneLane>(Balance.AsSpan()),
            transposed: true
        );
    }

    public FactorStorage Factor { get; }

    /// <summary>Z s.</summary>
    public double[] Potential { get; }

    /// <summary>
    /// The ground's row y of Z. It is the walk's left null vector: y_i s_i is the stationary distribution.
    /// </summary>
    public double[] Balance { get; }

    /// <summary>All of Z, column by column.</summary>
    public double[] Invert<TLanes>(CancellationToken cancellation)
        where TLanes : unmanaged, ILanes<TLanes, double>
    {
        int size = Balance.Length;
        double[] inverse = GC.AllocateUninitializedArray<double>(size * size);
        using var columns = new AlignedBuffer<TLanes>(size);
        Span<double> values = MemoryMarshal.Cast<TLanes, double>(columns.Span);
        for (int first = 0; first < size; first += TLanes.Count)
        {
            cancellation.ThrowIfCancellationRequested();
            int count = Math.Min(TLanes.Count, size - first);
            values.Clear();
            for (int lane = 0; lane < count; lane++)
            {
                values[((first + lane) * TLanes.Count) + lane] = 1;
            }

            Substitution<OneLane, TLanes, double>.Solve(Factor, columns.Span);
            for (int lane = 0; lane < count; lane++)
            {
                for (int row = 0; row < size; row++)
                {
                    inverse[((first + lane) * size) + row] = values[(row * TLanes.Count) + lane];
                }
            }
        }

        return inverse;
    }

    public void Dispose() => Factor.Dispose();
}
