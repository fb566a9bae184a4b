using System.Runtime.CompilerServices;

namespace Cmfpt.Solvers;

/// <summary>
/// The residual r_i = b_i + Σ_j w_ij (x_j − x_i) / s_i of an estimate held as two doubles. In plain doubles r cannot
/// fall below about 1e-16 · max x; here the floor is near the square of that.
/// </summary>
internal static unsafe class ExtendedResidual<TLanes>
    where TLanes : unmanaged, ILanes<TLanes, double>
{
    public static void Check(WalkMatrix matrix, BlockVectors vectors, int lanes, Span<double> bounds)
    {
        Block.Require(vectors.Size, matrix.Size);
        for (int first = 0; first < Block.Lanes; first += TLanes.Count)
        {
            int wanted = lanes & Block.Range(first, TLanes.Count);
            if (wanted == 0)
            {
                continue;
            }

            var parts = new TLanes[matrix.Stripes.Count];
            matrix.Stripes.Each(
                vectors.Threads,
                stripe => parts[stripe.Index] = CheckVector(matrix, stripe, vectors, first, wanted >> first)
            );
            foreach (int lane in Block.Each(wanted))
            {
                // Math.Max keeps a NaN.
                double worst = 0;
                foreach (TLanes part in parts)
                {
                    worst = Math.Max(worst, ((double*)&part)[lane - first]);
                }

                // The margin covers the strength, the last few operations, and dropping the low part afterwards.
                double bound = (worst * (1 + (16 * Block.Roundoff))) + (16 * Block.Roundoff);
                bounds[lane] = double.IsFinite(bound) ? bound : double.PositiveInfinity;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static TLanes CheckVector(WalkMatrix matrix, Stripe stripe, BlockVectors vectors, int first, int wanted)
    {
        SparseRows rows = matrix.Weights;
        TLanes worst = default,
            fault = default;
        fixed (
            double* highs = vectors.Times,
                lows = vectors.Low,
                residuals = vectors.Residual
        )
        fixed (double* loads = vectors.HasLoad ? vectors.Load : [])
        fixed (double* absorption = vectors.Absorption)
        {
            for (int row = stripe.Start; row < stripe.End; row++)
            {
                nint at = ((nint)row * Block.Lanes) + first;
                TLanes high = *(TLanes*)(highs + at),
                    low = *(TLanes*)(lows + at),
                    negated = default(TLanes) - high;

                // The row's sum is exactly main + Σ leftovers. Only adding up the leftovers rounds, and they are tiny.
                TLanes main = default,
                    leftovers = default,
                    leftoverSize = default;
                for (int entry = rows.Starts[row]; entry < rows.Starts[row + 1]; entry++)
                {
                    nint other = ((nint)rows.Columns[entry] * Block.Lanes) + first;
                    TLanes weight = TLanes.All(rows.Values[entry]),
                        otherHigh = *(TLanes*)(highs + other);
                    TLanes difference = otherHigh + negated,
                        differenceError = SumError(otherHigh, negated, difference);
                    TLanes lowDifference = *(TLanes*)(lows + other) - low;
                    TLanes product = weight * difference,
                        productError = TLanes.ProductError(weight, difference, product);
                    TLanes sum = main + product,
                        sumError = SumError(main, product, sum);
                    main = sum;
                    leftovers += sumError + productError + (weight * (differenceError + lowDifference));
                    leftoverSize +=
                        TLanes.Abs(sumError)
                        + TLanes.Abs(productError)
                        + (weight * (TLanes.Abs(differenceError) + TLanes.Abs(lowDifference)));
                }

                if (absorption != null || matrix.HasHorizon)
                {
                    // Both are one more edge, to a node at zero. Rounding its weight moves x by no more than that.
                    TLanes absorbed = absorption == null ? default : *(TLanes*)(absorption + at),
                        quitting = TLanes.All(matrix.HasHorizon ? matrix.Quitting[row] : 0),
                        weight = (TLanes.All(matrix.Strength[row]) * absorbed) + quitting,
                        product = weight * negated,
                        productError = TLanes.ProductError(weight, negated, product),
                        sum = main + product,
                        sumError = SumError(main, product, sum);
                    main = sum;
                    leftovers += sumError + productError - (weight * low);
                    leftoverSize += TLanes.Abs(sumError) + TLanes.Abs(productError) + (weight * TLanes.Abs(low));
                }

                TLanes load = loads == null ? TLanes.All(1) : *(TLanes*)(loads + at);
                TLanes strength = TLanes.All(matrix.Strength[row] > 0 ? matrix.Strength[row] : 1);
                TLanes residual = (main + (strength * load) + leftovers) / strength;
                *(TLanes*)(residuals + at) = TLanes.Select(wanted, residual, *(TLanes*)(residuals + at));

                TLanes rounding = TLanes.All((rows.Degree(row) + 10) * Block.Roundoff) * leftoverSize / strength;
                TLanes bound = (TLanes.Abs(residual) + rounding) / load;
                worst = TLanes.Select(vectors.IsFixed[row] >> first, worst, TLanes.Max(worst, bound));
                fault +=
                    bound
                    - bound
                    + ((TLanes.Abs(high) - high) * TLanes.All(double.MaxValue) * TLanes.All(double.MaxValue));
            }
        }

        // Fault is zero, or else NaN or infinite: a value overflowed or was negative.
        return worst + fault;
    }

    /// <summary>Knuth's two-sum: left + right − sum without rounding.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TLanes SumError(TLanes left, TLanes right, TLanes sum)
    {
        TLanes taken = sum - left;
        return left - (sum - taken) + (right - taken);
    }
}
