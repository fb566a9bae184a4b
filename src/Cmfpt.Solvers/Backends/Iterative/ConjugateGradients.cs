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
        Forward(stripe =>
            IncompleteFactor<TLanes, T>.Factorise<TFetches>(
                split,
                stripe,
                Diagonal,
                InverseDiagonal,
                swept,
                relaxation,
                LeastPivot
            )
        );

    protected override void Iterate<TAbsorbs>()
    {
        Forward(stripe =>
            IncompleteFactor<TLanes, T>.Start<TFetches>(split, stripe, InverseDiagonal, Residual, Solution)
        );
        Backward(stripe => SweepBack<Yes, TAbsorbs>(stripe, default));
        TLanes norm = Total(1),
            length = default,
            beta = default;
        Action<Stripe> forward = stripe => SweepForward<TAbsorbs>(stripe, length),
            back = stripe => SweepBack<No, TAbsorbs>(stripe, beta);
        while (true)
        {
            length = Ratio(norm, Total(0));
            Forward(forward);
            if (!GoOn(Largest(1), length, products: 1))
            {
                Each(SolveLeading);
                return;
            }

            (beta, norm) = (Ratio(Total(0), norm), Total(0));
            Backward(back);
        }
    }

    /// <summary>
    /// p = r + β p and t = p + E U t. It sums t·At, which by symmetry needs only the upper triangle. On the first step
    /// p = r, and it sums the norm r·Dr too.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SweepBack<TFirst, TAbsorbs>(Stripe stripe, TLanes beta)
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
        TLanes* sums = SumsOf(stripe);
        nint row = stripe.End - 1,
            start = stripe.Start;
        for (nint leading = Math.Max(start, split.Leading); row >= leading; row--)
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

        sums[1] = norm;
        for (; row >= start; row--)
        {
            TLanes ahead = Quad<T>.Dot<TLanes, TFetches>(upper + starts[row + 1], upper + starts[row], t);
            Cache.Ahead(-1, t + row, e + row);
            TLanes u = default(TLanes) - (e[row] * ahead);
            t[row] = u;
            energy = TLanes.MultiplyAdd(TLanes.All(balance[row]) * u, ahead, energy);
        }

        sums[0] = energy;
    }

    /// <summary>x = E (b + U x) on the leading rows, whose residual still holds E b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SolveLeading(Stripe stripe)
    {
        int* starts = split.Upper.Starts;
        Quad<T>* upper = split.Upper.Quads;
        TLanes* r = Residual,
            e = InverseDiagonal,
            x = Solution;
        for (nint row = Math.Min(stripe.End, split.Leading) - 1; row >= stripe.Start; row--)
        {
            TLanes ahead = Quad<T>.Dot<TLanes, TFetches>(upper + starts[row + 1], upper + starts[row], x);
            x[row] = TLanes.MultiplyAdd(e[row], ahead, r[row]);
        }
    }

    /// <summary>x += α t and r −= α (t + u), with u written over t.</summary>
    /// <remarks>It sums the new r·Dr, and finds the largest residual.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SweepForward<TAbsorbs>(Stripe stripe, TLanes alpha)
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
        for (nint row = Math.Max(stripe.Start, split.Leading), end = stripe.End; row < end; row++)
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

        SumsOf(stripe)[0] = norm;
        SumsOf(stripe)[1] = largest;
    }
}
