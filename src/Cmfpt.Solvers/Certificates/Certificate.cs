using System.Runtime.CompilerServices;
using Cmfpt.Solvers.Lanes;
using Cmfpt.Solvers.Linear;

namespace Cmfpt.Solvers.Certificates;

/// <inheritdoc cref="ICertificate"/>
internal sealed unsafe class Certificate<TLanes> : ICertificate
    where TLanes : unmanaged, ILanes<TLanes, double>
{
    // Beside one addition per quad: the roundings within a quad, of π and the diagonal, and of the last few operations.
    private const int OtherRoundings = 20;

    private readonly WalkMatrix matrix;
    private readonly QuadRows<double> steps;
    private readonly double[] leavingShare;
    private readonly double returnRounding;

    public Certificate(WalkMatrix matrix)
    {
        this.matrix = matrix;
        SparseRows rows = matrix.Weights;
        steps = new(
            rows,
            Block.Lanes * sizeof(double),
            row => (rows.Starts[row], rows.Degree(row), 1),
            (row, entry) => rows.Values[entry] / matrix.Strength[row]);
        leavingShare = new double[matrix.Size];
        for (int row = 0; row < matrix.Size; row++)
        {
            leavingShare[row] = matrix.Strength[row] > 0 ? matrix.Leaving[row] / matrix.Strength[row] : 0;
            returnRounding = Math.Max(returnRounding, Rounding(QuadRows<double>.QuadsFor(rows.Degree(row))));
        }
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
                bounds[lane] = ((double*)&half->Fault)[k] == 0 ? ((double*)&half->Residual)[k] + floors[lane] : double.PositiveInfinity;
            }
        }
    }

    public void CheckExtended(BlockVectors vectors, int lanes, Span<double> bounds) =>
        ExtendedResidual<TLanes>.Check(matrix, vectors, lanes, bounds);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void InsertReturnTimes(BlockVectors vectors)
    {
        fixed (double* times = vectors.Times, residual = vectors.Residual)
        {
            TLanes* time = (TLanes*)times, returned = (TLanes*)residual;
            foreach (ushort isFixed in vectors.IsFixed)
            {
                for (int first = 0; first < Block.Lanes; first += TLanes.Count, time++, returned++)
                {
                    *time = TLanes.Select(isFixed >> first, *returned, *time);
                }
            }
        }
    }

    public void Dispose() => steps.Dispose();

    private static double Rounding(int quads) => (quads + OtherRoundings) * Block.Roundoff;

    // Two vectors at a time, so that each index and weight is read once for as many lanes as a float solve covers.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CheckTwoVectors(BlockVectors vectors, int first, int wanted, Worst* result)
    {
        Worst low = default, high = default;
        int* starts = steps.Starts;
        Quad<double>* quads = steps.Quads;
        fixed (double* times = vectors.Times, residual = vectors.Residual, load = vectors.HasLoad ? vectors.Load : [])
        {
            TLanes* lowTimes = (TLanes*)(times + first), highTimes = lowTimes + 1;
            ReadOnlySpan<ushort> isFixed = vectors.IsFixed;
            double[] leaving = leavingShare;
            for (int row = 0; row < isFixed.Length; row++)
            {
                Quad<double>* quad = quads + starts[row], end = quads + starts[row + 1];
                TLanes lowSum = Quad<double>.Dot(quad, lowTimes), highSum = Quad<double>.Dot(quad, highTimes);
                while (++quad < end)
                {
                    lowSum += Quad<double>.Dot(quad, lowTimes);
                    highSum += Quad<double>.Dot(quad, highTimes);
                }

                nint at = ((nint)row * Block.Lanes) + first, next = at + TLanes.Count;
                TLanes share = TLanes.All(leaving[row]), rounding = TLanes.All(Rounding(starts[row + 1] - starts[row]));
                int fixedHere = isFixed[row] >> first;
                low.Add(lowSum, share, rounding, times + at, load == null ? null : load + at, residual + at, fixedHere, wanted);
                high.Add(
                    highSum, share, rounding, times + next, load == null ? null : load + next, residual + next,
                    fixedHere >> TLanes.Count, wanted >> TLanes.Count);
            }
        }

        (result[0], result[1]) = (low, high);
    }

    /// <summary>The largest residual and rounding so far. Fault stays zero unless a value is negative or not finite.</summary>
    private struct Worst
    {
        public TLanes Residual, Rounding, Fault;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(TLanes sum, TLanes share, TLanes rounding, double* time, double* load, double* output, int isFixed, int wanted)
        {
            TLanes own = *(TLanes*)time, right = load == null ? TLanes.All(1) : *(TLanes*)load;
            TLanes gained = right + sum, lost = share * own, residual = gained - lost;
            *(TLanes*)output = TLanes.Select(wanted, residual, *(TLanes*)output);

            // All terms are non-negative, so their sum scales the rounding error.
            TLanes size = TLanes.Abs(residual), error = rounding * (gained + lost);
            Fault += TLanes.Abs(own) - own + (size - size);
            if (load != null)
            {
                size /= right;
                error /= right;
            }

            Residual = TLanes.Select(isFixed, Residual, TLanes.Max(Residual, size));
            Rounding = TLanes.Select(isFixed, Rounding, TLanes.Max(Rounding, error));
        }
    }
}
