using System.Numerics;
using System.Runtime.CompilerServices;

namespace Cmfpt.Solvers;

/// <summary>
/// One worker's vectors on one level of a <see cref="Hierarchy{T}"/>, and the passes over them. The matrix of a lane is
/// (A x)_i = leak_i x_i + Σ_j w_ij (x_i − x_j) on its free nodes, with x = 0 on the others.
/// </summary>
/// <remarks>
/// Products take that form. In floats, a rounded diagonal would swamp the escape from a region of a million nodes.
/// </remarks>
internal sealed unsafe class LaneLevel<TLanes, T>
    where TLanes : unmanaged, ILanes<TLanes, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // An aggregate's members are scattered, so they are fetched this far ahead.
    private const int Lookahead = 32;

    private readonly Rows rows;
    private readonly TLanes* correction,
        direction,
        image;

    // Keeps 0 / 0 from a fixed node that has no edges.
    private readonly T tiny = typeof(T) == typeof(float) ? T.CreateTruncating(1e-30f) : T.CreateTruncating(1e-290);

    public LaneLevel(Hierarchy<T>.Level shared, Func<nint> newVector, TLanes* free, TLanes* residual, TLanes* solution)
    {
        Shared = shared;
        rows = new(shared.Weights, free == null ? (TLanes*)newVector() : free, (TLanes*)newVector());
        Residual = residual == null ? (TLanes*)newVector() : residual;
        Solution = solution == null ? (TLanes*)newVector() : solution;
        correction = (TLanes*)newVector();
        direction = (TLanes*)newVector();
        image = (TLanes*)newVector();
    }

    public Hierarchy<T>.Level Shared { get; }

    public TLanes* Leak => rows.Leak;

    public TLanes* Residual { get; }

    public TLanes* Solution { get; }

    /// <summary>
    /// An aggregate is free if any of its nodes is, and escapes by all that they do: their leaks, and their edges to
    /// fixed nodes. That goes to its <see cref="Leak"/>, for <see cref="DiscountFixedNeighbours"/> to finish.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Coarsen(Stripe stripe, LaneLevel<TLanes, T> coarse)
    {
        var (firsts, members) = (Shared.Groups!.Starts, Shared.Groups.Members);
        for (int aggregate = stripe.Start; aggregate < stripe.End; aggregate++)
        {
            TLanes free = default,
                escape = default;
            for (int member = firsts[aggregate]; member < firsts[aggregate + 1]; member++)
            {
                int row = members[member];
                free = TLanes.Max(free, rows.Free[row]);
                escape = TLanes.MultiplyAdd(rows.Free[row], rows.Product(row, rows.Free), escape);
            }

            coarse.rows.Free[aggregate] = free;
            coarse.Leak[aggregate] = escape;
        }
    }

    /// <summary>Takes out of the leaks what the edges to fixed aggregates already carry.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void DiscountFixedNeighbours(Stripe stripe)
    {
        for (nint row = stripe.Start; row < stripe.End; row++)
        {
            TLanes free = rows.Free[row],
                toFixed = Quad<T>.Outflow(rows.Quads, rows.Starts + row, free, rows.Free);
            Leak[row] = free * TLanes.Max(Leak[row] - toFixed, default);
        }
    }

    /// <summary>Gauss–Seidel on A z = r, up the rows or down.</summary>
    /// <remarks>On the way down it sums z·q, where q is the image of the last direction.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Smooth<TDown>(Stripe stripe, TLanes* sums)
        where TDown : struct
    {
        Rows a = rows;
        TLanes* z = correction,
            r = Residual,
            q = image;
        T* rowSums = Shared.Sums.Start;
        TLanes overlap = default,
            least = TLanes.All(tiny);
        nint step = typeof(TDown) == typeof(Yes) ? -1 : 1,
            row = step < 0 ? stripe.End - 1 : stripe.Start;
        for (nint end = step < 0 ? stripe.Start - 1 : stripe.End; row != end; row += step)
        {
            TLanes inverse = a.Free[row] / (a.Leak[row] + TLanes.All(rowSums[row]) + least),
                pulled = Quad<T>.Dot(a.Quads + a.Starts[row], a.Quads + a.Starts[row + 1], z),
                own = z[row] = TLanes.MultiplyAdd(inverse, pulled, inverse * r[row]);
            if (typeof(TDown) == typeof(Yes))
            {
                overlap = TLanes.MultiplyAdd(own, q[row], overlap);
            }
        }

        sums[0] = overlap;
    }

    /// <summary>Sums r − A z over each of some aggregates.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Restrict(Stripe stripe, LaneLevel<TLanes, T> coarse)
    {
        var (a, firsts, members) = (rows, Shared.Groups!.Starts, Shared.Groups.Members);
        TLanes* z = correction,
            r = Residual,
            sums = coarse.Residual;
        for (int aggregate = stripe.Start, member = firsts[aggregate]; aggregate < stripe.End; aggregate++)
        {
            TLanes sum = default;
            for (int end = firsts[aggregate + 1]; member < end; member++)
            {
                nint row = members[member],
                    later = members[Math.Min(member + Lookahead, members.Length - 1)];
                Cache.Fetch(a.Quads + a.Starts[later]);
                Cache.Fetch(a.Free + later);
                Cache.Fetch(a.Leak + later);
                Cache.Fetch(r + later);
                Cache.Fetch(z + later);
                sum = TLanes.MultiplyAdd(a.Free[row], r[row] - a.Product(row, z), sum);
            }

            sums[aggregate] = sum;
        }
    }

    /// <summary>Adds each aggregate's solution to z on its free nodes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Prolong(Stripe stripe, LaneLevel<TLanes, T> coarse)
    {
        int[] of = Shared.Groups!.Of;
        TLanes* z = correction,
            free = rows.Free,
            solved = coarse.Solution;
        for (int row = stripe.Start; row < stripe.End; row++)
        {
            if (of[row] != Aggregates.None)
            {
                z[row] = TLanes.MultiplyAdd(free[row], solved[of[row]], z[row]);
            }
        }
    }

    /// <summary>p = z − β p and q = A z − β q, or on a first step z and A z. It sums p·q and p·r.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Turn(Stripe stripe, bool isFirst, TLanes minusBeta, TLanes* sums)
    {
        Rows a = rows;
        TLanes* z = correction,
            r = Residual,
            p = direction,
            q = image;
        TLanes energy = default,
            overlap = default;
        for (nint row = stripe.Start, end = stripe.End; row < end; row++)
        {
            TLanes along = z[row],
                product = a.Free[row] * a.Product(row, z);
            if (!isFirst)
            {
                along = TLanes.MultiplyAdd(minusBeta, p[row], along);
                product = TLanes.MultiplyAdd(minusBeta, q[row], product);
            }

            p[row] = along;
            q[row] = product;
            energy = TLanes.MultiplyAdd(along, product, energy);
            overlap = TLanes.MultiplyAdd(along, r[row], overlap);
        }

        sums[0] = energy;
        sums[1] = overlap;
    }

    /// <summary>x += α p and r −= α q. It clears z, and finds the largest r over any diagonal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(Stripe stripe, bool isFirst, TLanes alpha, T* diagonal, TLanes* sums)
    {
        TLanes* z = correction,
            r = Residual,
            x = Solution,
            p = direction,
            q = image;
        TLanes largest = default;
        T least = tiny;
        for (nint row = stripe.Start, end = stripe.End; row < end; row++)
        {
            x[row] = TLanes.MultiplyAdd(alpha, p[row], isFirst ? default : x[row]);
            TLanes residual = r[row] -= alpha * q[row];
            z[row] = default;
            if (diagonal != null)
            {
                largest = TLanes.Max(largest, TLanes.Abs(residual) / TLanes.All(diagonal[row] + least));
            }
        }

        sums[0] = largest;
    }

    /// <summary>The lanes' matrix. A pass takes its own copy, which then stays in registers.</summary>
    private readonly struct Rows(QuadRows<T> weights, TLanes* free, TLanes* leak)
    {
        public readonly int* Starts = weights.Starts;
        public readonly Quad<T>* Quads = weights.Quads;

        // Free is 1 on free nodes, and 0 on fixed ones.
        public readonly TLanes* Free = free,
            Leak = leak;

        /// <summary>(A x)_i, if the row is free.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public TLanes Product(nint row, TLanes* x) =>
            TLanes.MultiplyAdd(Leak[row], x[row], Quad<T>.Outflow(Quads, Starts + row, x[row], x));
    }
}
