using System.Numerics;
using System.Runtime.CompilerServices;

namespace Cmfpt.Solvers;

/// <summary>
/// Conjugate gradients for undirected graphs, preconditioned by <see cref="IncompleteFactor{TLanes, T}"/>. All vector
/// updates and inner products ride on the two sweeps, so a step passes over memory twice.
/// </summary>
/// <remarks>
/// The preconditioner is exact on the leading rows. So once they are solved, their residual and direction stay zero and
/// u = −t. They hold only that, and their solution is found from the others' at the end.
/// </remarks>
internal sealed unsafe class ConjugateGradients<TLanes, T, TFetches> : KrylovSolver<TLanes, T>
    where TFetches : struct
    where TLanes : unmanaged, ILanes<TLanes, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly SplitMatrix<T> split;
    private readonly TLanes* direction,
        swept;

    // Keeps r² / e at zero on fixed nodes, where both are zero.
    private readonly T tinyPivot = T.CreateTruncating(1e-30f);

    public ConjugateGradients(WalkMatrix matrix, SplitMatrix<T> split, IterationControl control)
        : base(matrix, control)
    {
        this.split = split;
        direction = NewVector();
        swept = NewVector();
    }

    protected override void Precondition(TLanes relaxation) =>
        IncompleteFactor<TLanes, T>.Factorise<TFetches>(
            split,
            Diagonal,
            InverseDiagonal,
            swept,
            relaxation,
            LeastPivot
        );

    protected override void Iterate<TAbsorbs>()
    {
        IncompleteFactor<TLanes, T>.Start<TFetches>(split, InverseDiagonal, Residual, Solution);
        TLanes energy = SweepBack<Yes, TAbsorbs>(default, out TLanes norm);
        while (true)
        {
            TLanes length = Ratio(norm, energy),
                nextNorm = SweepForward<TAbsorbs>(length, out TLanes largest);
            if (!GoOn(largest, length, products: 1))
            {
                SolveLeading();
                return;
            }

            energy = SweepBack<No, TAbsorbs>(Ratio(nextNorm, norm), out _);
            norm = nextNorm;
        }
    }

    /// <summary>p = r + β p and t = p + E U t. On the first step p = r, and the norm r·Dr is found too.</summary>
    /// <returns>t·At, which by symmetry needs only the upper triangle.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private TLanes SweepBack<TFirst, TAbsorbs>(TLanes beta, out TLanes firstNorm)
        where TFirst : struct
        where TAbsorbs : struct
    {
        int* starts = split.Upper.Starts;
        Quad<T>* upper = split.Upper.Quads;
        TLanes* r = Residual,
            p = direction,
            t = swept,
            delta = Diagonal,
            e = InverseDiagonal;
        T* balance = Balance;
        TLanes energy = default,
            norm = default,
            tiny = TLanes.All(tinyPivot);
        nint row = Size - 1;
        for (nint leading = split.Leading; row >= leading; row--)
        {
            TLanes ahead = Quad<T>.Dot<TLanes, TFetches>(upper + starts[row + 1], upper + starts[row], t);
            Cache.Ahead(-1, r + row, p + row);
            Cache.Ahead(-1, t + row, e + row);
            TLanes along = typeof(TFirst) == typeof(Yes) ? r[row] : TLanes.MultiplyAdd(beta, p[row], r[row]);
            TLanes move = TLanes.MultiplyAdd(e[row], ahead, along),
                weight = TLanes.All(balance[row]);
            p[row] = along;
            t[row] = move;
            TLanes held = typeof(TAbsorbs) == typeof(Yes) ? delta[row] * move : move;
            energy = TLanes.MultiplyAdd(weight * move, held - ahead - ahead, energy);
            if (typeof(TFirst) == typeof(Yes))
            {
                norm = TLanes.MultiplyAdd(weight * along, along / (e[row] + tiny), norm);
            }
        }

        firstNorm = norm;
        for (; row >= 0; row--)
        {
            TLanes ahead = Quad<T>.Dot<TLanes, TFetches>(upper + starts[row + 1], upper + starts[row], t);
            Cache.Ahead(-1, t + row, e + row);
            TLanes u = default(TLanes) - (e[row] * ahead);
            t[row] = u;
            energy = TLanes.MultiplyAdd(TLanes.All(balance[row]) * u, ahead, energy);
        }

        return energy;
    }

    /// <summary>x = E (b + U x) on the leading rows, whose residual still holds E b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SolveLeading()
    {
        int* starts = split.Upper.Starts;
        Quad<T>* upper = split.Upper.Quads;
        TLanes* r = Residual,
            e = InverseDiagonal,
            x = Solution;
        for (nint row = split.Leading - 1; row >= 0; row--)
        {
            TLanes ahead = Quad<T>.Dot<TLanes, TFetches>(upper + starts[row + 1], upper + starts[row], x);
            x[row] = TLanes.MultiplyAdd(e[row], ahead, r[row]);
        }
    }

    /// <summary>x += α t and r −= α (t + u), with u written over t.</summary>
    /// <returns>The new r·Dr.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private TLanes SweepForward<TAbsorbs>(TLanes alpha, out TLanes largestResidual)
        where TAbsorbs : struct
    {
        int* starts = split.Lower.Starts;
        Quad<T>* lower = split.Lower.Quads;
        TLanes* r = Residual,
            p = direction,
            t = swept,
            delta = Diagonal,
            e = InverseDiagonal,
            x = Solution;
        T* balance = Balance;
        TLanes norm = default,
            largest = default,
            minusAlpha = default(TLanes) - alpha,
            tiny = TLanes.All(tinyPivot);
        for (nint row = split.Leading, size = Size; row < size; row++)
        {
            Cache.Ahead(1, r + row, p + row);
            Cache.Ahead(1, t + row, e + row);
            Cache.Ahead(1, x + row, lower + starts[row]);
            TLanes behind = Quad<T>.Dot<TLanes, TFetches>(lower + starts[row], lower + starts[row + 1], t);
            TLanes move = t[row],
                held = typeof(TAbsorbs) == typeof(Yes) ? delta[row] * move : move,
                inverse = e[row];
            TLanes u = TLanes.MultiplyAdd(inverse, behind, TLanes.MultiplyAdd(inverse, held, p[row] - move - move));
            TLanes residual = TLanes.MultiplyAdd(minusAlpha, move + u, r[row]);
            t[row] = u;
            r[row] = residual;
            x[row] = TLanes.MultiplyAdd(alpha, move, x[row]);
            TLanes scaled = residual / (inverse + tiny);
            norm = TLanes.MultiplyAdd(TLanes.All(balance[row]) * residual, scaled, norm);
            largest = TLanes.Max(largest, TLanes.Abs(scaled));
        }

        largestResidual = largest;
        return norm;
    }
}
