using System.Runtime.CompilerServices;

namespace Cmfpt.Solvers;

/// <inheritdoc cref="ICertificate"/>
internal sealed unsafe class Certificate<TLanes> : ICertificate
    where TLanes : unmanaged, ILanes<TLanes, double>
{
    // Beside a row's running sum: the roundings within a quad, of π and the diagonal, and of the last few operations.
    private const int OtherRoundings = 20;

    private readonly WalkMatrix matrix;
    private readonly QuadRows<double>? sparse;
    private readonly DenseRows<double>? dense;
    private readonly double[] leavingShare,
        roundings;
    private readonly double returnRounding;

    public Certificate(WalkMatrix matrix)
    {
        this.matrix = matrix;
        SparseRows rows = matrix.Weights;
        if (matrix.IsDense)
        {
            dense = new(rows, Step);
        }
        else
        {
            sparse = new(rows, Block.Lanes * sizeof(double), row => (rows.Starts[row], rows.Degree(row), 1), Step);
        }

        (leavingShare, roundings) = (new double[matrix.Size], new double[matrix.Size]);
        for (int row = 0; row < matrix.Size; row++)
        {
            int additions = matrix.IsDense ? rows.Degree(row) : QuadRows<double>.QuadsFor(rows.Degree(row));
            leavingShare[row] = matrix.Strength[row] > 0 ? matrix.Leaving[row] / matrix.Strength[row] : 0;
            roundings[row] = (additions + OtherRoundings) * Block.Roundoff;
            returnRounding = Math.Max(returnRounding, roundings[row]);
        }

        double Step(int row, int entry) => rows.Values[entry] / matrix.Strength[row];
    }

    public void Check(BlockVectors vectors, int lanes, Span<double> bounds, Span<double> floors)
    {
        Block.Require(vectors.Size, matrix.Size);
        Worst* worst = stackalloc Worst[2];
        for (int first = 0; first < Block.Lanes; first += 2 * TLanes.Count)
        {
            int wanted = lanes & Block.Range(first, 2 * TLanes.Count);
            if (wanted != 0)
            {
                CheckTwoVectors(vectors, first, wanted >> first, worst);
            }

            foreach (int lane in Block.Each(wanted))
            {
                Worst* half = worst + ((lane - first) / TLanes.Count);
                int k = lane % TLanes.Count;
                floors[lane] = ((double*)&half->Rounding)[k] + returnRounding;
                bounds[lane] =
                    ((double*)&half->Fault)[k] == 0
                        ? ((double*)&half->Residual)[k] + floors[lane]
                        : double.PositiveInfinity;
            }
        }
    }

    public void CheckExtended(BlockVectors vectors, int lanes, Span<double> bounds) =>
        ExtendedResidual<TLanes>.Check(matrix, vectors, lanes, bounds);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void InsertReturnTimes(BlockVectors vectors)
    {
        fixed (
            double* times = vectors.Times,
                residual = vectors.Residual
        )
        {
            TLanes* time = (TLanes*)times,
                returned = (TLanes*)residual;
            foreach (ushort isFixed in vectors.IsFixed)
            {
                for (int first = 0; first < Block.Lanes; first += TLanes.Count, time++, returned++)
                {
                    *time = TLanes.Select(isFixed >> first, *returned, *time);
                }
            }
        }
    }

    public void Dispose()
    {
        sparse?.Dispose();
        dense?.Dispose();
    }

    // Two vectors at a time, so that each index and weight is read once for as many lanes as a float solve covers.
    private void CheckTwoVectors(BlockVectors vectors, int first, int wanted, Worst* result)
    {
        fixed (
            double* times = vectors.Times,
                residual = vectors.Residual,
                load = vectors.HasLoad ? vectors.Load : [],
                absorption = vectors.Absorption
        )
        fixed (
            double* products = dense is null ? [] : vectors.Correction,
                shares = leavingShare,
                rounding = roundings
        )
        fixed (ushort* isFixed = vectors.IsFixed)
        {
            var rows = new Rows(
                times + first,
                residual + first,
                load == null ? null : load + first,
                absorption == null ? null : absorption + first,
                isFixed,
                shares,
                rounding,
                first,
                wanted
            );
            if (dense is not null)
            {
                dense.Multiply((TLanes*)(times + first), Block.Lanes / TLanes.Count, (TLanes*)products);
                dense.Multiply((TLanes*)(times + first) + 1, Block.Lanes / TLanes.Count, (TLanes*)products + 1);
                Sweep<Yes, No>(rows, matrix.Size, null, null, products, result);
            }
            else if (matrix.IsScattered)
            {
                Sweep<No, Yes>(rows, matrix.Size, sparse!.Starts, sparse.Quads, null, result);
            }
            else
            {
                Sweep<No, No>(rows, matrix.Size, sparse!.Starts, sparse.Quads, null, result);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Sweep<TDense, TFetches>(
        in Rows rows,
        nint size,
        int* starts,
        Quad<double>* quads,
        double* products,
        Worst* result
    )
        where TDense : struct
        where TFetches : struct
    {
        Worst low = default,
            high = default;
        TLanes* lowTimes = (TLanes*)rows.Times,
            highTimes = lowTimes + 1;
        for (nint row = 0, at = 0; row < size; row++, at += Block.Lanes)
        {
            TLanes lowSum = default,
                highSum = default;
            if (typeof(TDense) == typeof(Yes))
            {
                (lowSum, highSum) = (*(TLanes*)(products + at), *((TLanes*)(products + at) + 1));
            }
            else
            {
                Quad<double>* quad = quads + starts[row],
                    end = quads + starts[row + 1];
                do
                {
                    Quad<double>.Fetch<TFetches>(quad, lowTimes);
                    lowSum += Quad<double>.Dot(quad, lowTimes);
                    highSum += Quad<double>.Dot(quad, highTimes);
                } while (++quad < end);
            }

            low.Add(rows, row, at, 0, lowSum);
            high.Add(rows, row, at + TLanes.Count, TLanes.Count, highSum);
        }

        (result[0], result[1]) = (low, high);
    }

    /// <summary>A block's vectors from one lane on, with what is known of each row.</summary>
    private readonly struct Rows(
        double* times,
        double* residual,
        double* load,
        double* absorption,
        ushort* isFixed,
        double* shares,
        double* roundings,
        int first,
        int wanted
    )
    {
        public readonly double* Times = times,
            Residual = residual,
            Load = load,
            Absorption = absorption,
            Shares = shares,
            Roundings = roundings;
        public readonly ushort* IsFixed = isFixed;
        public readonly int First = first,
            Wanted = wanted;
    }

    /// <summary>
    /// The largest residual and rounding so far. Fault stays zero unless a value is negative or not finite.
    /// </summary>
    private struct Worst
    {
        public TLanes Residual,
            Rounding,
            Fault;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(in Rows rows, nint row, nint at, int shift, TLanes sum)
        {
            TLanes own = *(TLanes*)(rows.Times + at),
                right = rows.Load == null ? TLanes.All(1) : *(TLanes*)(rows.Load + at);
            TLanes leaving = TLanes.All(rows.Shares[row]);
            TLanes gained = right + sum,
                lost = (rows.Absorption == null ? leaving : leaving + *(TLanes*)(rows.Absorption + at)) * own,
                residual = gained - lost;
            *(TLanes*)(rows.Residual + at) = TLanes.Select(
                rows.Wanted >> shift,
                residual,
                *(TLanes*)(rows.Residual + at)
            );

            // All terms are non-negative, so their sum scales the rounding error.
            TLanes size = TLanes.Abs(residual),
                error = TLanes.All(rows.Roundings[row]) * (gained + lost);
            int isFixed = rows.IsFixed[row] >> (rows.First + shift);
            Fault += TLanes.Abs(own) - own + (size - size);
            if (rows.Load != null)
            {
                size /= right;
                error /= right;
            }

            Residual = TLanes.Select(isFixed, Residual, TLanes.Max(Residual, size));
            Rounding = TLanes.Select(isFixed, Rounding, TLanes.Max(Rounding, error));
        }
    }
}
