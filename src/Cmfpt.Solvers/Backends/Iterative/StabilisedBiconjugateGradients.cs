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
        IncompleteFactor<TLanes, T>.Factorise<TFetches>(
            split,
            Diagonal,
            InverseDiagonal,
            sweptBack,
            relaxation,
            LeastPivot
        );

    protected override void Iterate<TAbsorbs>()
    {
        IncompleteFactor<TLanes, T>.Start<TFetches>(split, InverseDiagonal, Residual, Solution);
        TLanes overlap = Begin();
        while (true)
        {
            TLanes alpha = Ratio(overlap, SweepForward<No, TAbsorbs>(direction).ShadowImage);
            if (!GoOn(SweepBack<No>(alpha, default), alpha, products: 1))
            {
                return;
            }

            Products products = SweepForward<Yes, TAbsorbs>(Residual);
            TLanes omega = Ratio(products.ImageInput, products.ImageImage);
            TLanes nextOverlap = products.ShadowInput - (omega * products.ShadowImage);
            if (!GoOn(SweepBack<Yes>(omega, Ratio(nextOverlap * alpha, overlap * omega)), omega, products: 1))
            {
                return;
            }

            overlap = nextOverlap;
        }
    }

    /// <summary>Starts the direction and the shadow residual at r, and sweeps the direction back.</summary>
    /// <returns>r·r.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private TLanes Begin()
    {
        int* starts = split.Upper.Starts;
        Quad<T>* upper = split.Upper.Quads;
        TLanes* r = Residual,
            p = direction,
            t = sweptBack,
            e = InverseDiagonal,
            first = shadow;
        TLanes norm = default;
        for (nint row = Size - 1; row >= 0; row--)
        {
            TLanes residual = p[row] = first[row] = r[row];
            t[row] = TLanes.MultiplyAdd(
                e[row],
                Quad<T>.Dot<TLanes, TFetches>(upper + starts[row + 1], upper + starts[row], t),
                residual
            );
            norm = TLanes.MultiplyAdd(residual, residual, norm);
        }

        return norm;
    }

    /// <summary>
    /// Takes a step: x += length · t and r −= length · (t + u). Then sweeps back the next input, which is r after the
    /// first half step, and p = r + β (p − ω v) after the second.
    /// </summary>
    /// <returns>The largest entry of the new residual.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private TLanes SweepBack<TSecondHalf>(TLanes length, TLanes beta)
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
        for (nint row = Size - 1; row >= 0; row--)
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

        return largest;
    }

    /// <summary>
    /// Completes the image t + u of the input that was swept back, with the inner products that it enters.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Products SweepForward<TSecondHalf, TAbsorbs>(TLanes* input)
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
        for (nint row = 0, size = Size; row < size; row++)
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

        return new(shadowImage, shadowInput, imageInput, imageImage);
    }

    private readonly record struct Products(
        TLanes ShadowImage,
        TLanes ShadowInput,
        TLanes ImageInput,
        TLanes ImageImage
    );
}
