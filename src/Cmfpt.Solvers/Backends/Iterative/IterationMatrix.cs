using System.Numerics;

namespace Cmfpt.Solvers;

/// <summary>
/// The walk in one working precision, laid out for the iterative method that suits it. Shared by all workers.
/// </summary>
internal sealed class IterationMatrix<T> : IDisposable
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly WalkMatrix matrix;
    private readonly DenseRows<T>? dense;
    private readonly SplitMatrix<T>? split;

    public IterationMatrix(WalkMatrix matrix, int vectorBytes, int threads)
    {
        (this.matrix, NodeBytes) = (matrix, vectorBytes);
        if (matrix.IsDense && matrix.IsSymmetric)
        {
            dense = new(matrix.Weights, (row, entry) => matrix.Weights.Values[entry] / matrix.Leaving[row]);
        }
        else
        {
            split = new(matrix, vectorBytes, threads);
        }
    }

    public int NodeBytes { get; }

    /// <summary>A solver for one worker, in the vectors that this matrix was laid out for.</summary>
    /// <remarks>The dense kernel holds eight sums at once, which in pairs of registers would spill.</remarks>
    public ILaneSolver NewSolver<TSingle, TLanes>(IterationControl control)
        where TSingle : unmanaged, ILanes<TSingle, T>
        where TLanes : unmanaged, ILanes<TLanes, T> =>
        split is null ? new DenseConjugateGradients<TSingle, T>(matrix, dense!, control)
        : matrix.IsScattered ? Sweeping<TLanes, Yes>(control)
        : Sweeping<TLanes, No>(control);

    public void Dispose()
    {
        dense?.Dispose();
        split?.Dispose();
    }

    private ILaneSolver Sweeping<TLanes, TFetches>(IterationControl control)
        where TLanes : unmanaged, ILanes<TLanes, T>
        where TFetches : struct =>
        matrix.IsSymmetric
            ? new ConjugateGradients<TLanes, T, TFetches>(matrix, split!, control)
            : new StabilisedBiconjugateGradients<TLanes, T, TFetches>(matrix, split!, control);
}
