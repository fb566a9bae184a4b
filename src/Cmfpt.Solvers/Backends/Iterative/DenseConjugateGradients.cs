using System.Numerics;
using System.Runtime.CompilerServices;

namespace Cmfpt.Solvers;

/// <summary>
/// Conjugate gradients for nearly complete undirected graphs, such as roll calls. A walk on one mixes in a step or two,
/// so the diagonal is preconditioner enough and the product needs no indices.
/// </summary>
internal sealed unsafe class DenseConjugateGradients<TLanes, T> : KrylovSolver<TLanes, T>
    where TLanes : unmanaged, ILanes<TLanes, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly DenseRows<T> steps;
    private readonly TLanes* direction,
        image;

    public DenseConjugateGradients(WalkMatrix matrix, DenseRows<T> steps, IterationControl control)
        : base(matrix, control)
    {
        Block.Require(steps.Size, Size);
        this.steps = steps;
        direction = NewVector();
        image = NewVector();
    }

    protected override void Precondition(TLanes relaxation)
    {
        for (int row = 0; row < Size && Diagonal != null; row++)
        {
            InverseDiagonal[row] /= TLanes.Max(Diagonal[row], TLanes.All(LeastPivot));
        }
    }

    protected override void Iterate<TAbsorbs>()
    {
        TLanes norm = Begin();
        while (true)
        {
            steps.Multiply(direction, 1, image);
            TLanes length = Ratio(norm, FinishProduct()),
                nextNorm = Step(length, out TLanes largest);
            if (!GoOn(largest, length, products: 1))
            {
                return;
            }

            Turn(Ratio(nextNorm, norm));
            norm = nextNorm;
        }
    }

    /// <returns>r·r.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private TLanes Begin()
    {
        TLanes norm = default;
        for (int row = 0; row < Size; row++)
        {
            TLanes residual = direction[row] = Residual[row];
            Solution[row] = default;
            norm = TLanes.MultiplyAdd(Weight(row) * residual, residual, norm);
        }

        return norm;
    }

    /// <summary>Turns Π p into p − Π p / δ on the free nodes.</summary>
    /// <returns>p·(I − Π) p.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private TLanes FinishProduct()
    {
        TLanes energy = default;
        for (int row = 0; row < Size; row++)
        {
            TLanes product = image[row] = direction[row] - (image[row] * InverseDiagonal[row]);
            energy = TLanes.MultiplyAdd(Weight(row) * direction[row], product, energy);
        }

        return energy;
    }

    /// <returns>The new r·r.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private TLanes Step(TLanes alpha, out TLanes largestResidual)
    {
        TLanes norm = default,
            largest = default;
        for (int row = 0; row < Size; row++)
        {
            TLanes residual = Residual[row] -= alpha * image[row];
            Solution[row] = TLanes.MultiplyAdd(alpha, direction[row], Solution[row]);
            norm = TLanes.MultiplyAdd(Weight(row) * residual, residual, norm);
            largest = TLanes.Max(largest, TLanes.Abs(Diagonal == null ? residual : residual * Diagonal[row]));
        }

        largestResidual = largest;
        return norm;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Turn(TLanes beta)
    {
        for (int row = 0; row < Size; row++)
        {
            direction[row] = TLanes.MultiplyAdd(beta, direction[row], Residual[row]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private TLanes Weight(int row) =>
        Diagonal == null ? TLanes.All(Balance[row]) : TLanes.All(Balance[row]) * Diagonal[row];
}
