using System.Numerics;
using System.Runtime.CompilerServices;

namespace Cmfpt.Solvers;

/// <summary>
/// What the iterative methods share: converting to and from the working precision, deciding how far one round goes,
/// and freezing each lane as it gets there, so that its answer does not depend on its neighbours.
/// </summary>
/// <remarks>
/// No sweep may contain a call: the JIT would then keep its vectors on the stack and not in registers.
/// </remarks>
internal abstract unsafe class KrylovSolver<TLanes, T> : ILaneSolver
    where TLanes : unmanaged, ILanes<TLanes, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // The iteration watches a preconditioned residual, which the true one can exceed.
    private const double Margin = 0.8;

    private const int SumsEach = 4;

    private readonly Stripes stripes;
    private readonly TLanes* sums;
    private readonly IterationControl control;
    private readonly AlignedBuffer<T> dwell,
        balance;
    private readonly double[] goals = new double[TLanes.Count],
        best = new double[TLanes.Count];
    private readonly int[] sinceBest = new int[TLanes.Count];
    private readonly double[] leaving;
    private TLanes* diagonal;
    private int firstLane,
        givenUp;

    protected KrylovSolver(WalkMatrix matrix, IterationControl control)
    {
        this.control = control;
        (Size, stripes) = (matrix.Size, matrix.Stripes);
        sums = NewVector(SumsEach * stripes.Count);
        Buffers.AddRange([dwell = new(Size), balance = new(Size)]);
        leaving = matrix.Leaving;
        double largest = matrix.LargestDiagonal;
        for (int row = 0; row < Size; row++)
        {
            dwell.Start[row] = T.CreateTruncating(Divisor(row) > 0 ? matrix.Strength[row] / Divisor(row) : 0);
            balance.Start[row] = T.CreateTruncating(Divisor(row) / largest);
        }

        InverseDiagonal = NewVector();
        Residual = NewVector();
        Solution = NewVector();

        // A node with only a self-loop is free if it absorbs.
        double Divisor(int row) => leaving[row] > 0 ? leaving[row] : matrix.Strength[row];
    }

    public int Width => TLanes.Count;

    public virtual SolverKind Kind => SolverKind.LanesIterative;

    protected List<IDisposable> Buffers { get; } = [];

    protected int Size { get; }

    protected int Threads { get; private set; } = 1;

    /// <summary>
    /// The preconditioner's inverse pivots. They are zero on fixed nodes, which masks those out of every product.
    /// </summary>
    protected TLanes* InverseDiagonal { get; }

    /// <summary>
    /// δ, the diagonal that absorption leaves once rows are divided by their leaving weight. Null for ones.
    /// </summary>
    protected TLanes* Diagonal { get; private set; }

    protected TLanes* Residual { get; }

    protected TLanes* Solution { get; }

    /// <summary>The weights of the inner product in which an undirected walk's matrix is symmetric.</summary>
    protected T* Balance => balance.Start;

    /// <summary>The lanes still iterating, counted from the start of the batch.</summary>
    protected int Active { get; private set; }

    protected static T LeastPivot => T.CreateTruncating(typeof(T) == typeof(float) ? 1e-6 : 1e-14);

    // The products that a lane gets to halve its best residual. Past that it is lost in its own rounding.
    private static int Patience => typeof(T) == typeof(float) ? 50 : 5000;

    // About the most that the working precision can take off a residual before it needs recomputing in doubles.
    private static double RoundLimit => typeof(T) == typeof(float) ? 1e-5 : 1e-12;

    public void UseThreads(int threads) => Threads = threads;

    public virtual void Prepare(ReadOnlySpan<ushort> isFixed, ReadOnlySpan<double> absorption, int firstLane, int lanes)
    {
        Block.Require(isFixed.Length, Size);
        this.firstLane = firstLane;
        fixed (ushort* pinned = isFixed)
        {
            ushort* marks = pinned;
            Each(stripe => MarkFreeNodes(stripe, marks, ~lanes));
        }

        Diagonal = absorption.IsEmpty ? null : ReadDiagonal(absorption);
        fixed (double* relaxation = control.Relaxation)
        {
            Precondition(TLanes.FromDoubles(relaxation + firstLane));
        }
    }

    public int Correct(
        ReadOnlySpan<double> right,
        int lanes,
        ReadOnlySpan<double> sizes,
        double tolerance,
        Span<double> times
    )
    {
        Block.Require(times.Length, (long)Size * Block.Lanes);
        Block.Require(right.Length, right.IsEmpty ? 0 : times.Length);
        (Active, givenUp) = (lanes >> firstLane, 0);
        TLanes scale = TLanes.All(T.One);
        foreach (int lane in Block.Each(Active))
        {
            // Rounds of equal depth cost the fewest steps.
            double wanted = Math.Min(0.1, Margin * tolerance / sizes[firstLane + lane]);
            goals[lane] = Math.Pow(wanted, 1 / Math.Ceiling(Math.Log(wanted) / Math.Log(RoundLimit)));
            (best[lane], sinceBest[lane]) = (double.PositiveInfinity, 0);
            ((T*)&scale)[lane] = T.CreateTruncating(sizes[firstLane + lane]);
        }

        TLanes size = scale;
        fixed (double* pinned = right)
        {
            double* start = pinned;
            Each(stripe => ReadRight(stripe, start, TLanes.All(T.One) / size, T.CreateTruncating(1e30)));
        }

        if (Diagonal == null)
        {
            Iterate<No>();
        }
        else
        {
            Iterate<Yes>();
        }

        fixed (double* pinned = times)
        {
            double* start = pinned;
            Each(stripe => AddSolution(stripe, size, lanes >> firstLane, start));
        }

        return givenUp << firstLane;
    }

    public void Dispose() => Buffers.ForEach(buffer => buffer.Dispose());

    /// <summary>Turns <see cref="InverseDiagonal"/> from 1 on each free node into the inverse pivots.</summary>
    protected abstract void Precondition(TLanes relaxation);

    /// <summary>
    /// Solves for the right side in <see cref="Residual"/>, from a <see cref="Solution"/> that it must clear.
    /// </summary>
    /// <typeparam name="TAbsorbs">Whether there is a <see cref="Diagonal"/>.</typeparam>
    protected abstract void Iterate<TAbsorbs>()
        where TAbsorbs : struct;

    /// <summary>A vector with one more node than the matrix, which stays zero.</summary>
    protected TLanes* NewVector(int? size = null)
    {
        var buffer = new AlignedBuffer<TLanes>((size ?? Size) + 1L);
        Buffers.Add(buffer);
        return buffer.Start;
    }

    protected void Each(Action<Stripe> work) => stripes.Each(Threads, work);

    protected void Forward(Action<Stripe> work) => stripes.Sweep(Threads, 1, work);

    protected void Backward(Action<Stripe> work) => stripes.Sweep(Threads, -1, work);

    /// <summary>Where a sweep leaves one stripe's part of its inner products.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected TLanes* SumsOf(Stripe stripe) => sums + (SumsEach * stripe.Index);

    /// <summary>Adds the stripes' parts in their order, whichever threads found them.</summary>
    protected TLanes Total(int sum, Stripes? of = null)
    {
        TLanes total = sums[sum];
        for (int stripe = 1; stripe < (of ?? stripes).Count; stripe++)
        {
            total += sums[(SumsEach * stripe) + sum];
        }

        return total;
    }

    protected TLanes Largest(int sum)
    {
        TLanes largest = sums[sum];
        for (int stripe = 1; stripe < stripes.Count; stripe++)
        {
            largest = TLanes.Max(largest, sums[(SumsEach * stripe) + sum]);
        }

        return largest;
    }

    /// <summary>numerator / denominator in the active lanes, and zero elsewhere and where it is not finite.</summary>
    protected TLanes Ratio(TLanes numerator, TLanes denominator)
    {
        TLanes ratio = TLanes.Select(Active, numerator / denominator, default);
        foreach (int lane in Block.Each(Active))
        {
            ((T*)&ratio)[lane] = T.IsFinite(((T*)&ratio)[lane]) ? ((T*)&ratio)[lane] : T.Zero;
        }

        return ratio;
    }

    /// <summary>
    /// Ends a step. Freezes the lanes that have reached their goal, stagnated, broken down or run out of steps.
    /// </summary>
    /// <param name="largestResidual">The largest entry of each lane's residual.</param>
    /// <param name="stepLength">The last step's length: zero means that the method can go no further.</param>
    /// <param name="products">The products with the matrix that the step took.</param>
    /// <returns>Whether any lane goes on.</returns>
    protected bool GoOn(TLanes largestResidual, TLanes stepLength, int products)
    {
        int exhausted = control.Spend(Active << firstLane, products) >> firstLane;
        foreach (int lane in Block.Each(Active))
        {
            double residual = double.CreateTruncating(((T*)&largestResidual)[lane]);
            (best[lane], sinceBest[lane]) =
                residual < best[lane] / 2 ? (residual, 0) : (best[lane], sinceBest[lane] + products);
            bool isOver = !(residual > goals[lane] && residual < 1e12) || ((T*)&stepLength)[lane] == T.Zero;
            givenUp |= !isOver && (Block.Has(exhausted, lane) || sinceBest[lane] > Patience) ? 1 << lane : 0;
            Active &= isOver ? ~(1 << lane) : ~givenUp;
            if (residual <= goals[lane])
            {
                control.Finish(firstLane + lane);
            }
        }

        return Active != 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MarkFreeNodes(Stripe stripe, ushort* isFixed, int unused)
    {
        TLanes* free = InverseDiagonal;
        int first = firstLane;
        for (nint row = stripe.Start, end = stripe.End; row < end; row++)
        {
            free[row] = TLanes.Select((isFixed[row] | unused) >> first, default, TLanes.All(T.One));
        }
    }

    private TLanes* ReadDiagonal(ReadOnlySpan<double> absorption)
    {
        Block.Require(absorption.Length, (long)Size * Block.Lanes);
        diagonal = diagonal == null ? NewVector() : diagonal;
        fixed (double* pinned = absorption)
        {
            double* start = pinned;
            Each(stripe => ReadDiagonal(stripe, start));
        }

        return diagonal;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadDiagonal(Stripe stripe, double* absorption)
    {
        double* source = absorption + ((nint)stripe.Start * Block.Lanes) + firstLane;
        for (int row = stripe.Start; row < stripe.End; row++, source += Block.Lanes)
        {
            TLanes own = TLanes.All(leaving[row] > 0 ? T.One : T.Zero);
            diagonal[row] = TLanes.MultiplyAdd(TLanes.FromDoubles(source), TLanes.All(dwell.Start[row]), own);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadRight(Stripe stripe, double* right, TLanes scale, T cap)
    {
        TLanes* residual = Residual,
            inverse = InverseDiagonal;
        T* stay = dwell.Start;
        int active = Active;
        TLanes huge = TLanes.All(cap);
        double* source = right + ((nint)stripe.Start * Block.Lanes) + firstLane;
        for (nint row = stripe.Start, end = stripe.End; row < end; row++, source += Block.Lanes)
        {
            // Fixed nodes hold return times. Capping keeps those finite, so that a zero pivot can cancel them.
            TLanes value = (right == null ? scale : TLanes.FromDoubles(source) * scale) * TLanes.All(stay[row]);
            value = default(TLanes) - TLanes.Max(default(TLanes) - value, default(TLanes) - huge);
            residual[row] = TLanes.Select(active, value * inverse[row], default);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddSolution(Stripe stripe, TLanes scale, int lanes, double* times)
    {
        TLanes* solution = Solution;
        double* destination = times + ((nint)stripe.Start * Block.Lanes) + firstLane;
        for (nint row = stripe.Start, end = stripe.End; row < end; row++, destination += Block.Lanes)
        {
            TLanes.AddToDoubles(TLanes.Select(lanes, solution[row] * scale, default), destination);
        }
    }
}
