using System.Numerics;
using System.Runtime.CompilerServices;

namespace Cmfpt.Solvers;

/// <summary>
/// Van der Vorst's BiCGSTAB for directed graphs, preconditioned by <see cref="IncompleteFactor{TLanes, T}"/>. Each
/// half step is a backward sweep, which also applies the updates of the half step before, and a forward one.
/// </summary>
internal sealed unsafe class StabilisedBiconjugateGradients<TLanes, T, TFetches> : KrylovSolver<TLanes, T>
    where TFetches : struct
    where TLanes : unmanaged, ILanes<TLanes, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // The inner products of a forward sweep.
    private const int ShadowImage = 0,
        ShadowInput = 1,
        ImageInput = 2,
        ImageImage = 3;

    private readonly SplitMatrix<T> split;
    private readonly TLanes* direction,
        image,
        shadow,
        sweptBack,
        sweptForward;

    public StabilisedBiconjugateGradients(WalkMatrix matrix, SplitMatrix<T> split, IterationControl control)
        : base(matrix, control)
    {
        this.split = split;
        direction = NewVector();
        image = NewVector();
        shadow = NewVector();
        sweptBack = NewVector();
        sweptForward = NewVector();
    }

    protected override void Precondition(TLanes relaxation) =>
        Forward(stripe =>
            IncompleteFactor<TLanes, T>.Factorise<TFetches>(
                split,
                stripe,
                Diagonal,
                InverseDiagonal,
                sweptBack,
                relaxation,
                LeastPivot
            )
        );

    protected override void Iterate<TAbsorbs>()
    {
        Forward(stripe =>
            IncompleteFactor<TLanes, T>.Start<TFetches>(split, stripe, InverseDiagonal, Residual, Solution)
        );
        Backward(Begin);
        TLanes overlap = Total(0),
            alpha = default,
            omega = default,
            beta = default;
        Action<Stripe> firstForward = stripe => SweepForward<No, TAbsorbs>(stripe, direction),
            firstBack = stripe => SweepBack<No>(stripe, alpha, default),
            secondForward = stripe => SweepForward<Yes, TAbsorbs>(stripe, Residual),
            secondBack = stripe => SweepBack<Yes>(stripe, omega, beta);
        while (true)
        {
            Forward(firstForward);
            alpha = Ratio(overlap, Total(ShadowImage));
            Backward(firstBack);
            if (!GoOn(Largest(0), alpha, products: 1))
            {
                return;
            }

            Forward(secondForward);
            omega = Ratio(Total(ImageInput), Total(ImageImage));
            TLanes nextOverlap = Total(ShadowInput) - (omega * Total(ShadowImage));
            (beta, overlap) = (Ratio(nextOverlap * alpha, overlap * omega), nextOverlap);
            Backward(secondBack);
            if (!GoOn(Largest(0), omega, products: 1))
            {
                return;
            }
        }
    }

    /// <summary>Starts the direction and the shadow residual at r, sweeps the direction back, and sums r·r.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Begin(Stripe stripe)
    {
        int* starts = split.Upper.Starts;
        Quad<T>* upper = split.Upper.Quads;
        TLanes* r = Residual,
            p = direction,
            t = sweptBack,
            e = InverseDiagonal,
            first = shadow;
        TLanes norm = default;
        for (nint row = stripe.End - 1, start = stripe.Start; row >= start; row--)
        {
            TLanes residual = p[row] = first[row] = r[row];
            t[row] = TLanes.MultiplyAdd(
                e[row],
                Quad<T>.Dot<TLanes, TFetches>(upper + starts[row + 1], upper + starts[row], t),
                residual
            );
            norm = TLanes.MultiplyAdd(residual, residual, norm);
        }

        SumsOf(stripe)[0] = norm;
    }

    /// <summary>
    /// Takes a step: x += length · t and r −= length · (t + u). Then sweeps back the next input, which is r after the
    /// first half step, and p = r + β (p − ω v) after the second. It finds the largest entry of the new residual.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SweepBack<TSecondHalf>(Stripe stripe, TLanes length, TLanes beta)
        where TSecondHalf : struct
    {
        int* starts = split.Upper.Starts;
        Quad<T>* upper = split.Upper.Quads;
        TLanes* r = Residual,
            p = direction,
            v = image,
            t = sweptBack,
            u = sweptForward,
            e = InverseDiagonal,
            x = Solution;
        TLanes largest = default,
            minusLength = default(TLanes) - length;
        for (nint row = stripe.End - 1, start = stripe.Start; row >= start; row--)
        {
            Cache.Ahead(-1, r + row, x + row);
            Cache.Ahead(-1, t + row, u + row);
            Cache.Ahead(-1, v + row, e + row);
            TLanes move = t[row],
                product = move + u[row];
            TLanes input = r[row] = TLanes.MultiplyAdd(minusLength, product, r[row]);
            x[row] = TLanes.MultiplyAdd(length, move, x[row]);
            largest = TLanes.Max(largest, TLanes.Abs(input));
            if (typeof(TSecondHalf) == typeof(Yes))
            {
                input = p[row] = TLanes.MultiplyAdd(beta, TLanes.MultiplyAdd(minusLength, v[row], p[row]), input);
            }
            else
            {
                v[row] = product;
            }

            t[row] = TLanes.MultiplyAdd(
                e[row],
                Quad<T>.Dot<TLanes, TFetches>(upper + starts[row + 1], upper + starts[row], t),
                input
            );
        }

        SumsOf(stripe)[0] = largest;
    }

    /// <summary>
    /// Completes the image t + u of the input that was swept back, with the inner products that it enters.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SweepForward<TSecondHalf, TAbsorbs>(Stripe stripe, TLanes* input)
        where TSecondHalf : struct
        where TAbsorbs : struct
    {
        int* starts = split.Lower.Starts;
        Quad<T>* lower = split.Lower.Quads;
        TLanes* t = sweptBack,
            u = sweptForward,
            e = InverseDiagonal,
            delta = Diagonal,
            first = shadow;
        TLanes shadowImage = default,
            shadowInput = default,
            imageInput = default,
            imageImage = default;
        for (nint row = stripe.Start, end = stripe.End; row < end; row++)
        {
            Cache.Ahead(1, t + row, u + row);
            Cache.Ahead(1, e + row, first + row);
            Cache.Ahead(1, input + row, lower + starts[row]);
            TLanes behind = Quad<T>.Dot<TLanes, TFetches>(lower + starts[row], lower + starts[row + 1], u);
            TLanes move = t[row],
                held = typeof(TAbsorbs) == typeof(Yes) ? delta[row] * move : move,
                given = input[row];
            TLanes rest = u[row] = TLanes.MultiplyAdd(
                e[row],
                behind,
                TLanes.MultiplyAdd(e[row], held, given - move - move)
            );
            TLanes product = move + rest;
            shadowImage = TLanes.MultiplyAdd(first[row], product, shadowImage);
            if (typeof(TSecondHalf) == typeof(Yes))
            {
                shadowInput = TLanes.MultiplyAdd(first[row], given, shadowInput);
                imageInput = TLanes.MultiplyAdd(product, given, imageInput);
                imageImage = TLanes.MultiplyAdd(product, product, imageImage);
            }
        }

        TLanes* sums = SumsOf(stripe);
        sums[ShadowImage] = shadowImage;
        sums[ShadowInput] = shadowInput;
        sums[ImageInput] = imageInput;
        sums[ImageImage] = imageImage;
    }
}
