using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Cmfpt.Solvers;

/// <summary>
/// Solves for a small target set B with the one <see cref="GroundedFactor"/>. The solution is x = Z (b − q) + c, where
/// the sinks q live on B. Zero on B asks for Z_BB q = (Z b)_B + c, and no flow through the leak for y·q = y·b. With
/// a horizon there is no leak, and c = 0.
/// </summary>
/// <param name="matrix">The walk.</param>
/// <param name="grounded">Its factor.</param>
/// <param name="inverse">All of Z by columns, or null to work out each block from the factor.</param>
/// <param name="cancellation">Checked within each dense factorisation.</param>
internal sealed class KeptFactorSolver<TLanes>(
    WalkMatrix matrix,
    GroundedFactor grounded,
    double[]? inverse,
    CancellationToken cancellation
) : ILaneSolver
    where TLanes : unmanaged, ILanes<TLanes, double>
{
    private readonly StepVector<TLanes, double> vector = new(matrix, grounded.Factor.Pattern);
    private readonly AlignedBuffer<TLanes> steps = new(matrix.Size);
    private readonly DenseLanes<TLanes> block = new(matrix.IsSymmetric);
    private readonly InverseBlock<TLanes>? paths = inverse is null ? new(grounded.Factor, cancellation) : null;
    private readonly List<int>[] targets = [.. Enumerable.Range(0, TLanes.Count).Select(_ => new List<int>())];
    private readonly ushort[] isFixed = new ushort[matrix.Size];
    private TLanes[] sinks = [],
        unitSinks = [],
        balance = [];
    private int firstLane;

    public int Width => TLanes.Count;

    public SolverKind Kind => SolverKind.KeptFactor;

    public void Prepare(ReadOnlySpan<ushort> isFixed, ReadOnlySpan<double> absorption, int firstLane, int lanes)
    {
        // Absorption changes every node, which no small block can make up for.
        Block.Require(absorption.Length, 0);
        isFixed.CopyTo(this.isFixed);
        this.firstLane = firstLane;
        block.Reset(ListTargets(lanes));
        if (sinks.Length < block.Size)
        {
            (sinks, unitSinks, balance) = (new TLanes[block.Size], new TLanes[block.Size], new TLanes[block.Size]);
        }

        for (int lane = 0; lane < Width; lane++)
        {
            if (paths is null)
            {
                CopyBlock(CollectionsMarshal.AsSpan(targets[lane]), lane);
            }
            else
            {
                paths.Fill(CollectionsMarshal.AsSpan(targets[lane]), block, lane);
            }
        }

        block.Factorise(cancellation);
        Gather(grounded.Balance, stride: 1, balance);
        Gather([1], stride: 0, unitSinks);
        block.Solve(unitSinks.AsSpan(0, block.Size));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Correct(
        ReadOnlySpan<double> right,
        int lanes,
        ReadOnlySpan<double> sizes,
        double tolerance,
        Span<double> times
    )
    {
        Span<double> values = MemoryMarshal.Cast<TLanes, double>(steps.Span);
        TLanes inflow = TLanes.All(grounded.Potential[^1]),
            unitFlow = default;
        if (right.IsEmpty)
        {
            Gather(grounded.Potential, stride: 1, sinks);
        }
        else
        {
            vector.Read(right, isFixed, firstLane, steps.Span);
            Substitution<OneLane, TLanes, double>.Solve(grounded.Factor, steps.Span);
            Gather(values, Width, sinks);
            inflow = steps.Span[^1];
        }

        block.Solve(sinks.AsSpan(0, block.Size));
        for (int k = 0; k < block.Size; k++)
        {
            inflow -= balance[k] * sinks[k];
            unitFlow += balance[k] * unitSinks[k];
        }

        TLanes shift = matrix.HasHorizon ? default : inflow / unitFlow;
        vector.Read(right, isFixed, firstLane, steps.Span);
        for (int k = 0; k < block.Size; k++)
        {
            sinks[k] += shift * unitSinks[k];
            ReadOnlySpan<double> sink = MemoryMarshal.Cast<TLanes, double>(sinks.AsSpan(k, 1));
            for (int lane = 0; lane < Width; lane++)
            {
                if (k < targets[lane].Count)
                {
                    values[(targets[lane][k] * Width) + lane] -= sink[lane];
                }
            }
        }

        Substitution<OneLane, TLanes, double>.Solve(grounded.Factor, steps.Span);
        vector.AddTo(steps.Span, shift, isFixed, firstLane, lanes, times);
        return 0;
    }

    public void Dispose()
    {
        steps.Dispose();
        block.Dispose();
        paths?.Dispose();
    }

    /// <returns>The size of the largest target set.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int ListTargets(int lanes)
    {
        Array.ForEach(targets, list => list.Clear());
        int[] order = grounded.Factor.Pattern.Order;
        int largest = 0;
        for (int step = 0; step < order.Length; step++)
        {
            foreach (int lane in Block.Each((isFixed[order[step]] & lanes) >> firstLane))
            {
                targets[lane].Add(step);
                largest = Math.Max(largest, targets[lane].Count);
            }
        }

        return largest;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CopyBlock(ReadOnlySpan<int> steps, int lane)
    {
        for (int column = 0; column < steps.Length; column++)
        {
            ReadOnlySpan<double> entries = inverse.AsSpan(steps[column] * matrix.Size, matrix.Size);
            for (int row = 0, end = block.IsSymmetric ? column + 1 : steps.Length; row < end; row++)
            {
                block.Set(lane, row, column, entries[steps[row]]);
            }
        }
    }

    /// <summary>
    /// Reads a vector on each lane's targets. Its stride is 0 if constant, 1 if shared, or else the lanes.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather(ReadOnlySpan<double> source, int stride, TLanes[] destination)
    {
        Span<double> values = MemoryMarshal.Cast<TLanes, double>(destination.AsSpan(0, block.Size));
        values.Clear();
        for (int lane = 0; lane < Width; lane++)
        {
            ReadOnlySpan<int> steps = CollectionsMarshal.AsSpan(targets[lane]);
            for (int k = 0; k < steps.Length; k++)
            {
                values[(k * Width) + lane] = source[(steps[k] * stride) + (stride > 1 ? lane : 0)];
            }
        }
    }
}
