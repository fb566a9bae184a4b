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
    private readonly int* starts;
    private readonly Quad<T>* quads;
    private readonly TLanes* correction,
        direction,
        image;

    // Keeps 0 / 0 from a fixed node that has no edges.
    private readonly T tiny = typeof(T) == typeof(float) ? T.CreateTruncating(1e-30f) : T.CreateTruncating(1e-290);

    public LaneLevel(Hierarchy<T>.Level shared, Func<nint> newVector, TLanes* free, TLanes* residual, TLanes* solution)
    {
        Shared = shared;
        starts = shared.Weights.Starts;
        quads = shared.Weights.Quads;
        Free = free == null ? (TLanes*)newVector() : free;
        Residual = residual == null ? (TLanes*)newVector() : residual;
        Solution = solution == null ? (TLanes*)newVector() : solution;
        Leak = (TLanes*)newVector();
        correction = (TLanes*)newVector();
        direction = (TLanes*)newVector();
        image = (TLanes*)newVector();
    }

    public Hierarchy<T>.Level Shared { get; }

    /// <summary>1 on free nodes, and 0 on fixed ones.</summary>
    public TLanes* Free { get; }

    public TLanes* Leak { get; }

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
                free = TLanes.Max(free, Free[row]);
                escape = TLanes.MultiplyAdd(Free[row], Product(row, Free), escape);
            }

            coarse.Free[aggregate] = free;
            coarse.Leak[aggregate] = escape;
        }
    }

    /// <summary>Takes out of the leaks what the edges to fixed aggregates already carry.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void DiscountFixedNeighbours(Stripe stripe)
    {
        for (nint row = stripe.Start; row < stripe.End; row++)
        {
            Leak[row] = Free[row] * TLanes.Max(Leak[row] - Outflow(row, Free), default);
        }
    }

    /// <summary>Gauss–Seidel on A z = r, up the rows or down.</summary>
    /// <remarks>On the way down it sums z·q, where q is the image of the last direction.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Smooth<TDown>(Stripe stripe, TLanes* sums)
        where TDown : struct
    {
        TLanes* z = correction;
        T* rowSums = Shared.Sums.Start;
        TLanes overlap = default,
            least = TLanes.All(tiny);
        nint step = typeof(TDown) == typeof(Yes) ? -1 : 1,
            row = step < 0 ? stripe.End - 1 : stripe.Start;
        for (nint end = step < 0 ? stripe.Start - 1 : stripe.End; row != end; row += step)
        {
            TLanes inverse = Free[row] / (Leak[row] + TLanes.All(rowSums[row]) + least),
                pulled = Residual[row] + Quad<T>.Dot(quads + starts[row], quads + starts[row + 1], z);
            z[row] = inverse * pulled;
            if (typeof(TDown) == typeof(Yes))
            {
                overlap = TLanes.MultiplyAdd(z[row], image[row], overlap);
            }
        }

        sums[0] = overlap;
    }

    /// <summary>Sums r − A z over each of some aggregates.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Restrict(Stripe stripe, LaneLevel<TLanes, T> coarse)
    {
        var (firsts, members) = (Shared.Groups!.Starts, Shared.Groups.Members);
        for (int aggregate = stripe.Start; aggregate < stripe.End; aggregate++)
        {
            TLanes sum = default;
            for (int member = firsts[aggregate], end = firsts[aggregate + 1]; member < end; member++)
            {
                int row = members[member];
                sum = TLanes.MultiplyAdd(Free[row], Residual[row] - Product(row, correction), sum);
            }

            coarse.Residual[aggregate] = sum;
        }
    }

    /// <summary>Adds each aggregate's solution to z on its free nodes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Prolong(Stripe stripe, LaneLevel<TLanes, T> coarse)
    {
        int[] of = Shared.Groups!.Of;
        for (int row = stripe.Start; row < stripe.End; row++)
        {
            if (of[row] != Aggregates.None)
            {
                correction[row] = TLanes.MultiplyAdd(Free[row], coarse.Solution[of[row]], correction[row]);
            }
        }
    }

    /// <summary>p = z − β p and q = A z − β q, or on a first step z and A z. It sums p·q and p·r.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Turn(Stripe stripe, bool isFirst, TLanes minusBeta, TLanes* sums)
    {
        TLanes energy = default,
            overlap = default;
        for (nint row = stripe.Start, end = stripe.End; row < end; row++)
        {
            TLanes p = correction[row],
                q = Free[row] * Product(row, correction);
            if (!isFirst)
            {
                p = TLanes.MultiplyAdd(minusBeta, direction[row], p);
                q = TLanes.MultiplyAdd(minusBeta, image[row], q);
            }

            direction[row] = p;
            image[row] = q;
            energy = TLanes.MultiplyAdd(p, q, energy);
            overlap = TLanes.MultiplyAdd(p, Residual[row], overlap);
        }

        sums[0] = energy;
        sums[1] = overlap;
    }

    /// <summary>x += α p and r −= α q. It clears z, and finds the largest r over the diagonal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(Stripe stripe, bool isFirst, TLanes alpha, T* diagonal, TLanes* sums)
    {
        TLanes largest = default;
        for (nint row = stripe.Start, end = stripe.End; row < end; row++)
        {
            Solution[row] = isFirst ? alpha * direction[row] : TLanes.MultiplyAdd(alpha, direction[row], Solution[row]);
            TLanes residual = Residual[row] -= alpha * image[row];
            correction[row] = default;
            if (diagonal != null)
            {
                largest = TLanes.Max(largest, TLanes.Abs(residual) * TLanes.All(T.One / (diagonal[row] + tiny)));
            }
        }

        sums[0] = largest;
    }

    /// <summary>(A x)_i, if the row is free.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private TLanes Product(nint row, TLanes* x) => TLanes.MultiplyAdd(Leak[row], x[row], Outflow(row, x));

    /// <summary>Σ_j w_ij (x_i − x_j).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private TLanes Outflow(nint row, TLanes* x)
    {
        TLanes own = x[row],
            sum = default;
        long* words = (long*)x;
        Quad<T>* quad = quads + starts[row],
            end = quads + starts[row + 1];
        do
        {
            sum = TLanes.MultiplyAdd(TLanes.All(quad->Weight0), own - *(TLanes*)(words + quad->Place0), sum);
            sum = TLanes.MultiplyAdd(TLanes.All(quad->Weight1), own - *(TLanes*)(words + quad->Place1), sum);
            sum = TLanes.MultiplyAdd(TLanes.All(quad->Weight2), own - *(TLanes*)(words + quad->Place2), sum);
            sum = TLanes.MultiplyAdd(TLanes.All(quad->Weight3), own - *(TLanes*)(words + quad->Place3), sum);
        } while (++quad < end);

        return sum;
    }
}
