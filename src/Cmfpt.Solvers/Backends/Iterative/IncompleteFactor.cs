using System.Numerics;
using System.Runtime.CompilerServices;

namespace Cmfpt.Solvers;

/// <summary>
/// The preconditioner (D − L) D⁻¹ (D − U) of δ − L − U: a relaxed incomplete factorisation that changes only the
/// diagonal, which differs by lane. In Eisenstat's form one backward and one forward sweep apply it and the matrix
/// together: with E = D⁻¹, the preconditioned product of p is t + u, where
/// t = p + E U t and u = p − 2t + E (δ t + L u), and t is the direction in which the solution moves.
/// </summary>
internal static unsafe class IncompleteFactor<TLanes, T>
    where TLanes : unmanaged, ILanes<TLanes, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>d_i = δ_i − Σ_{j&lt;i} L_ij e_j ((1 − θ) U_ji + θ Σ_{k free} U_jk).</summary>
    /// <param name="matrix">L and U.</param>
    /// <param name="stripe">The rows.</param>
    /// <param name="diagonal">δ, or null for ones.</param>
    /// <param name="inverse">1 on free nodes and 0 on fixed ones; receives e = 1 / d in place of each 1.</param>
    /// <param name="onward">Scratch.</param>
    /// <param name="relaxation">The share θ of dropped fill that goes on the diagonal. At 1, row sums are kept.</param>
    /// <param name="leastPivot">Pivots are positive in exact arithmetic, and rounding must not undo that.</param>
    public static void Factorise<TFetches>(
        SplitMatrix<T> matrix,
        Stripe stripe,
        TLanes* diagonal,
        TLanes* inverse,
        TLanes* onward,
        TLanes relaxation,
        T leastPivot
    )
        where TFetches : struct
    {
        if (new ReadOnlySpan<T>(&relaxation, TLanes.Count).ContainsAnyExcept(T.Zero))
        {
            Factorise<TFetches, Yes>(matrix, stripe, diagonal, inverse, onward, relaxation, leastPivot);
        }
        else
        {
            Factorise<TFetches, No>(matrix, stripe, diagonal, inverse, onward, relaxation, leastPivot);
        }
    }

    /// <summary>Turns E r into the preconditioned residual (D − L)⁻¹ r, in place, and clears the solution.</summary>
    /// <remarks>The leading rows need neither.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Start<TFetches>(
        SplitMatrix<T> matrix,
        Stripe stripe,
        TLanes* inverse,
        TLanes* residual,
        TLanes* solution
    )
        where TFetches : struct
    {
        int* starts = matrix.Lower.Starts;
        Quad<T>* lower = matrix.Lower.Quads;
        for (nint row = Math.Max(stripe.Start, matrix.Leading), end = stripe.End; row < end; row++)
        {
            TLanes behind = Quad<T>.Dot<TLanes, TFetches>(lower + starts[row], lower + starts[row + 1], residual);
            residual[row] = TLanes.MultiplyAdd(inverse[row], behind, residual[row]);
            solution[row] = default;
        }
    }

    // With θ = 0, two of the three passes over the neighbours add nothing.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Factorise<TFetches, TRelaxes>(
        SplitMatrix<T> matrix,
        Stripe stripe,
        TLanes* diagonal,
        TLanes* inverse,
        TLanes* onward,
        TLanes relaxation,
        T leastPivot
    )
        where TFetches : struct
        where TRelaxes : struct
    {
        int* lowerStarts = matrix.Lower.Starts,
            upperStarts = matrix.Upper.Starts;
        Quad<T>* lower = matrix.Lower.Quads,
            upper = matrix.Upper.Quads,
            trips = matrix.RoundTrips.Quads;
        TLanes one = TLanes.All(T.One),
            relaxed = relaxation,
            plain = one - relaxed,
            least = TLanes.All(leastPivot);
        for (nint row = stripe.Start, end = stripe.End; row < end; row++)
        {
            TLanes pivot = diagonal == null ? one : diagonal[row];
            for (nint quad = lowerStarts[row]; quad < lowerStarts[row + 1]; quad++)
            {
                Quad<T>.Fetch<TFetches>(trips + quad, inverse);
                TLanes fill = Quad<T>.Dot(trips + quad, inverse);
                if (typeof(TRelaxes) == typeof(Yes))
                {
                    Quad<T>.Fetch<TFetches>(trips + quad, onward);
                    fill = TLanes.MultiplyAdd(plain, fill, Quad<T>.Dot(lower + quad, onward));
                }

                pivot -= fill;
            }

            TLanes own = inverse[row] / TLanes.Max(pivot, least);
            inverse[row] = own;
            if (typeof(TRelaxes) == typeof(Yes))
            {
                TLanes ahead = Quad<T>.Dot(upper + upperStarts[row + 1], upper + upperStarts[row], inverse);
                onward[row] = own * (relaxed * ahead);
            }
        }
    }
}
