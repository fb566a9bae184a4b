using System.Numerics;

namespace Cmfpt.Solvers;

/// <summary>
/// The walk in one working precision, precomputed out for the iterative method that suits it. Shared by all workers.
/// </summary>
internal sealed class IterationMatrix<T> : IDisposable
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly WalkMatrix matrix;
    private readonly DenseRows<T>? dense;
    private readonly SplitMatrix<T>? split;

    public IterationMatrix(WalkMatrix matrix, int vectorBytes)
    {
        this.matrix = matrix;
        if (matrix.IsDense && matrix.IsSymmetric)
        {
            dense = new(matrix.Weights, (row, entry) => matrix.Weights.Values[entry] / matrix.Leaving[row]);
        }
        else
        {
            split = new(matrix, vectorBytes);
        }
    }

    /// <summary>A solver for one worker, in the vectors that this matrix was precomputed out for.</summary>
    /// <summary>The dense kernel holds eight sums at once, which in pairs of registers would spill.</summary>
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
