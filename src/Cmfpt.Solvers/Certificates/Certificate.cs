using System.Numerics;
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

    public Certificate(WalkMatrix matrix, int threads)
    {
        this.matrix = matrix;
        SparseRows rows = matrix.Weights;
        if (matrix.IsDense)
        {
            dense = new(rows, Step);
        }
        else
        {
            const int NodeBytes = Block.Lanes * sizeof(double);
            sparse = new(rows, NodeBytes, row => (rows.Starts[row], rows.Degree(row), 1), Step, threads);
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

    private static int Registers => Block.Lanes / TLanes.Count;

    public void Check(BlockVectors vectors, int lanes, Span<double> bounds, Span<double> floors)
    {
        Block.Require(vectors.Size, matrix.Size);
        Worst* worst = stackalloc Worst[matrix.Stripes.Count * Registers];

        // Up to four registers at a time, so that each index and weight is read once for all that a solver covers.
        int wanted = (int)BitOperations.RoundUpToPowerOf2(uint.PopCount((uint)lanes)),
            width = Math.Clamp(wanted, TLanes.Count, 4 * TLanes.Count);
        matrix.Stripes.Each(vectors.Threads, stripe =>
        {
            // Every row updates these, so they are the thread's own, and none straddles two cache lines.
            Worst* room = stackalloc Worst[Registers + 2],
                own = (Worst*)(((nint)room + Cache.Line - 1) & -Cache.Line);
            for (int first = 0; first < Block.Lanes; first += width)
            {
                if ((lanes & Block.Range(first, width)) != 0)
                {
                    Check(vectors, stripe, first, width, lanes >> first, own + (first / TLanes.Count));
                }
            }

            new Span<Worst>(own, Registers).CopyTo(new(worst + (stripe.Index * Registers), Registers));
        });

        foreach (int lane in Block.Each(lanes))
        {
            var (residual, rounding, fault, k) = (0.0, 0.0, 0.0, lane % TLanes.Count);
            for (int stripe = 0; stripe < matrix.Stripes.Count; stripe++)
            {
                Worst* part = worst + (stripe * Registers) + (lane / TLanes.Count);
                residual = Math.Max(residual, ((double*)&part->Residual)[k]);
                rounding = Math.Max(rounding, ((double*)&part->Rounding)[k]);
                fault += ((double*)&part->Fault)[k];
            }

            floors[lane] = rounding + returnRounding;
            bounds[lane] = fault == 0 ? residual + floors[lane] : double.PositiveInfinity;
        }
    }

    public void CheckExtended(BlockVectors vectors, int lanes, Span<double> bounds) =>
        ExtendedResidual<TLanes>.Check(matrix, vectors, lanes, bounds);

    public void InsertReturnTimes(BlockVectors vectors) =>
        vectors.InParts((start, end) => InsertReturnTimes(vectors, start, end));

    public void Dispose()
    {
        sparse?.Dispose();
        dense?.Dispose();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void InsertReturnTimes(BlockVectors vectors, int start, int end)
    {
        fixed (
            double* times = vectors.Times[start..end],
                residual = vectors.Residual[start..end]
        )
        {
            TLanes* time = (TLanes*)times,
                returned = (TLanes*)residual;
            foreach (ushort isFixed in vectors.IsFixed.AsSpan((start / Block.Lanes)..(end / Block.Lanes)))
            {
                for (int first = 0; first < Block.Lanes; first += TLanes.Count, time++, returned++)
                {
                    *time = TLanes.Select(isFixed >> first, *returned, *time);
                }
            }
        }
    }

    private void Check(BlockVectors vectors, Stripe stripe, int first, int width, int wanted, Worst* result)
    {
        fixed (
            double* times = vectors.Times,
                residual = vectors.Residual,
                load = vectors.HasLoad ? vectors.Load : [],
                absorption = vectors.Absorption
        )
        fixed (
            double* products = dense is null ? [] : vectors.Product,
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
                for (int part = 0; part < width / TLanes.Count; part++)
                {
                    dense.Multiply(
                        (TLanes*)(times + first) + part,
                        Block.Lanes / TLanes.Count,
                        (TLanes*)products + part
                    );
                    result[part] = Finish(rows, matrix.Size, part, products);
                }
            }
            else if (width > 2 * TLanes.Count)
            {
                Sweep<Yes, Yes>(rows, stripe, result);
            }
            else if (width > TLanes.Count)
            {
                Sweep<Yes, No>(rows, stripe, result);
            }
            else
            {
                Sweep<No, No>(rows, stripe, result);
            }
        }
    }

    private void Sweep<TTwo, TFour>(in Rows rows, Stripe stripe, Worst* result)
        where TTwo : struct
        where TFour : struct
    {
        if (matrix.IsScattered)
        {
            Sweep<TTwo, TFour, Yes>(rows, stripe, sparse!, result);
        }
        else
        {
            Sweep<TTwo, TFour, No>(rows, stripe, sparse!, result);
        }
    }

    /// <summary>Takes the products of a dense matrix to their residuals.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static Worst Finish(in Rows rows, nint size, int part, double* products)
    {
        Worst worst = default;
        int shift = part * TLanes.Count;
        for (nint row = 0, at = shift; row < size; row++, at += Block.Lanes)
        {
            worst.Add(rows, row, at, shift, *(TLanes*)(products + at));
        }

        return worst;
    }

    // The worst values stay in memory, since there are too many for the registers.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Sweep<TTwo, TFour, TFetches>(in Rows rows, Stripe stripe, QuadRows<double> steps, Worst* worst)
        where TTwo : struct
        where TFour : struct
        where TFetches : struct
    {
        TLanes* times = (TLanes*)rows.Times;
        int* starts = steps.Starts;
        Quad<double>* quads = steps.Quads;
        int count =
            typeof(TFour) == typeof(Yes) ? 4
            : typeof(TTwo) == typeof(Yes) ? 2
            : 1;
        new Span<Worst>(worst, count).Clear();
        for (nint row = stripe.Start, last = stripe.End, at = row * Block.Lanes; row < last; row++, at += Block.Lanes)
        {
            TLanes first = default,
                second = default,
                third = default,
                fourth = default;
            Cache.Ahead(1, rows.Times + at, rows.Residual + at);
            if (count * sizeof(TLanes) > Cache.Line)
            {
                Cache.Ahead(1, (byte*)(rows.Times + at) + Cache.Line, (byte*)(rows.Residual + at) + Cache.Line);
            }

            Quad<double>* quad = quads + starts[row],
                end = quads + starts[row + 1];
            do
            {
                Quad<double>.Fetch<TFetches>(quad, times);
                if (count * sizeof(TLanes) > Cache.Line)
                {
                    Quad<double>.Fetch<TFetches>(quad, (byte*)times + Cache.Line);
                }

                first += Quad<double>.Dot(quad, times);
                second = count > 1 ? second + Quad<double>.Dot(quad, times + 1) : second;
                if (typeof(TFour) == typeof(Yes))
                {
                    third += Quad<double>.Dot(quad, times + 2);
                    fourth += Quad<double>.Dot(quad, times + 3);
                }
            } while (++quad < end);

            worst[0].Add(rows, row, at, 0, first);
            if (typeof(TTwo) == typeof(Yes))
            {
                worst[1].Add(rows, row, at + TLanes.Count, TLanes.Count, second);
            }

            if (typeof(TFour) == typeof(Yes))
            {
                worst[2].Add(rows, row, at + (2 * TLanes.Count), 2 * TLanes.Count, third);
                worst[3].Add(rows, row, at + (3 * TLanes.Count), 3 * TLanes.Count, fourth);
            }
        }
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
            TLanes* stored = (TLanes*)(rows.Residual + at);
            *stored = rows.Wanted == Block.AllLanes ? residual : TLanes.Select(rows.Wanted >> shift, residual, *stored);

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

            Residual = TLanes.Max(Residual, TLanes.Select(isFixed, default, size));
            Rounding = TLanes.Max(Rounding, TLanes.Select(isFixed, default, error));
        }
    }
}
