using System.Numerics;
using System.Runtime.CompilerServices;

namespace Cmfpt.Solvers;

/// <summary>
/// Flexible conjugate gradients for undirected graphs, preconditioned by Notay and Vassilevski's K-cycle: a sweep of
/// Gauss–Seidel, two such steps on the graph of the aggregates, and a sweep back. Its steps do not grow with the graph.
/// </summary>
internal sealed unsafe class MultilevelSolver<TLanes, T> : KrylovSolver<TLanes, T>
    where TLanes : unmanaged, ILanes<TLanes, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly WalkMatrix matrix;
    private readonly double scale;
    private readonly LaneLevel<TLanes, T>[] levels;

    /// <summary>Takes over the hierarchy, and frees it with its own vectors.</summary>
    public MultilevelSolver(Hierarchy<T> hierarchy, IterationControl control)
        : base(hierarchy.Matrix, control)
    {
        Buffers.Add(hierarchy);
        Block.Require(hierarchy.NodeBytes, sizeof(TLanes));
        (matrix, scale) = (hierarchy.Matrix, hierarchy.Scale);
        levels = new LaneLevel<TLanes, T>[hierarchy.Levels.Count];
        for (int depth = 0; depth < levels.Length; depth++)
        {
            Hierarchy<T>.Level shared = hierarchy.Levels[depth];
            Func<nint> newVector = () => (nint)NewVector(shared.Size);
            levels[depth] =
                depth == 0
                    ? new(shared, newVector, InverseDiagonal, Residual, Solution)
                    : new(shared, newVector, null, null, null);
        }
    }

    public override SolverKind Kind => SolverKind.LanesMultilevel;

    public override void Prepare(
        ReadOnlySpan<ushort> isFixed,
        ReadOnlySpan<double> absorption,
        int firstLane,
        int lanes
    )
    {
        Block.Require(absorption.Length, absorption.IsEmpty ? 0 : (long)Size * Block.Lanes);
        fixed (double* pinned = absorption)
        {
            double* start = absorption.IsEmpty ? null : pinned + firstLane;
            Each(stripe => ReadLeaks(stripe, start));
        }

        base.Prepare(isFixed, [], firstLane, lanes);
    }

    // The finest level's inverse pivots stay 1 on each free node.
    protected override void Precondition(TLanes relaxation)
    {
        foreach (var (fine, coarse) in levels.Zip(levels.Skip(1)))
        {
            coarse.Shared.Stripes.Each(Threads, stripe => fine.Coarsen(stripe, coarse));
            coarse.Shared.Stripes.Each(Threads, coarse.DiscountFixedNeighbours);
        }
    }

    protected override void Iterate<TAbsorbs>()
    {
        Each(Symmetrise);
        TLanes energy = default,
            length = Step(0, isFirst: true, ref energy);
        while (GoOn(Largest(0), length, products: 1))
        {
            length = Step(0, isFirst: false, ref energy);
        }
    }

    /// <summary>One step on a level, whose direction is made conjugate to the last one only.</summary>
    /// <returns>Its length.</returns>
    private TLanes Step(int depth, bool isFirst, ref TLanes energy)
    {
        LaneLevel<TLanes, T> level = levels[depth];
        Stripes stripes = level.Shared.Stripes;
        stripes.SweepByColour(Threads, 1, stripe => level.Smooth<No>(stripe, SumsOf(stripe)));
        if (depth + 1 < levels.Length)
        {
            LaneLevel<TLanes, T> coarse = levels[depth + 1];
            coarse.Shared.Stripes.Each(Threads, stripe => level.Restrict(stripe, coarse));
            TLanes coarseEnergy = default;
            for (int step = 0; step < coarse.Shared.Steps; step++)
            {
                Step(depth + 1, step == 0, ref coarseEnergy);
            }

            stripes.Each(Threads, stripe => level.Prolong(stripe, coarse));
        }

        stripes.SweepByColour(Threads, -1, stripe => level.Smooth<Yes>(stripe, SumsOf(stripe)));
        TLanes minusBeta = isFirst ? default : default(TLanes) - Ratio(Total(0, stripes), energy);
        stripes.Each(Threads, stripe => level.Turn(stripe, isFirst, minusBeta, SumsOf(stripe)));
        TLanes length = Ratio(Total(1, stripes), energy = Total(0, stripes));
        stripes.Each(
            Threads,
            stripe => level.Advance(stripe, isFirst, length, depth == 0 ? Balance : null, SumsOf(stripe))
        );
        return length;
    }

    /// <summary>The weight by which each node loses walkers: to the horizon, and to absorption.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadLeaks(Stripe stripe, double* absorption)
    {
        for (int row = stripe.Start; row < stripe.End; row++)
        {
            TLanes absorbed = absorption == null ? default : TLanes.FromDoubles(absorption + ((nint)row * Block.Lanes));
            levels[0].Leak[row] = TLanes.MultiplyAdd(
                absorbed,
                TLanes.All(T.CreateTruncating(scale * matrix.Strength[row])),
                TLanes.All(T.CreateTruncating(matrix.HasHorizon ? scale * matrix.Quitting[row] : 0))
            );
        }
    }

    /// <summary>The right side comes with each row divided by its diagonal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Symmetrise(Stripe stripe)
    {
        for (int row = stripe.Start; row < stripe.End; row++)
        {
            Residual[row] *= TLanes.All(Balance[row]);
        }
    }
}
