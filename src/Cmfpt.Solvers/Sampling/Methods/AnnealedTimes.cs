using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Cmfpt.Solvers;

/// <summary>
/// The time to a class where every visit draws a node's class afresh from its shares p: (I − Π diag(1 − p_β)) u = 1.
/// It needs no realisation, so shuffles of the shares can be tested exactly. One instance serves one thread.
/// </summary>
/// <remarks>
/// With v = (1 − p_β) u this is (I − Π + diag κ) v = 1 for κ = p_β / (1 − p_β), and v = 0 where p_β = 1. So u has the
/// relative error that is certified for v. The second moments solve the same system with the load 2u − 1.
/// </remarks>
/// <param name="solver">The thread's solver.</param>
/// <param name="shares">The shares that the labels place.</param>
/// <param name="day">If those are of residents, what adds the workers.</param>
internal sealed class AnnealedTimes(BlockSolver solver, SourceShares shares, DaytimeShares? day) : ExactTimes(solver)
{
    // The shares of so many rows are still in the first-level cache when they are turned into κ.
    private const int RowsAtOnce = 128;

    private RowChunks chunks;

    public override BlockTimes Find(TimeRequest request)
    {
        var (vectors, labels, targets) = (Vectors, request.Labels, request.Targets);
        int lanes = Block.Range(0, targets.Length - targets.AsSpan().Count(LabelBlock.NoTarget));
        (vectors.Absorbs, chunks) = (true, labels.Chunks);

        // The vector is made on first use, which must not be by several threads.
        Span<double> absorption = vectors.Absorption;
        chunks.Each(day is null ? absorption : day.Of(shares, labels, targets), (start, end, byRow) =>
        {
            for (int row = start; row < end; row += RowsAtOnce)
            {
                int last = Math.Min(end, row + RowsAtOnce);
                if (day is null)
                {
                    shares.Gather(labels, targets, row, last, vectors.Absorption);
                }

                Absorb(row, last, byRow);
            }
        });

        SolverRoute route = request.Solver with { Kind = request.Solver.Absorbing };
        BlockTimes found = Solve(request with { Solver = route }, lanes);
        vectors.Absorbs = false;
        return found;
    }

    protected override SolveRecord ToSteps(SolveRecord record)
    {
        chunks.Each(Scale);
        return record with { HandedOver = 0 };
    }

    private static Span<Vector256<double>> Rows(Span<double> values, int start, int end) =>
        MemoryMarshal.Cast<double, Vector256<double>>(values[(start * Block.Lanes)..(end * Block.Lanes)]);

    /// <summary>Turns some rows' shares into κ, and fixes the nodes that are wholly of the target.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Absorb(int start, int end, ReadOnlySpan<double> byRow)
    {
        var from = MemoryMarshal.Cast<double, Vector256<double>>(byRow[(start * Block.Lanes)..]);
        Span<Vector256<double>> absorption = Rows(Vectors.Absorption, start, end);
        Span<ushort> isFixed = Vectors.IsFixed;
        for (int row = start, at = 0; row < end; row++)
        {
            uint lanes = 0;
            for (int lane = 0; lane < Block.Lanes; lane += Vector256<double>.Count, at++)
            {
                var isWhole = Vector256.GreaterThanOrEqual(from[at], Vector256<double>.One);
                lanes |= isWhole.ExtractMostSignificantBits() << lane;
                absorption[at] = Vector256.AndNot(from[at] / (Vector256<double>.One - from[at]), isWhole);
            }

            isFixed[row] = (ushort)lanes;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Scale(int start, int end)
    {
        Span<Vector256<double>> absorption = Rows(Vectors.Absorption, start, end),
            times = Rows(Vectors.Times, start, end);
        for (int at = 0; at < times.Length; at++)
        {
            times[at] *= Vector256<double>.One + absorption[at];
        }
    }
}

/// <summary>The mean annealed time from each class, towards which a node counts by its share.</summary>
internal sealed class AnnealedStatistic(BlockSolver solver, SourceShares shares, DaytimeShares? day, Statistic like)
    : Statistic(new AnnealedTimes(solver, shares, day), shares.Classes, like.SourceWeights, like.HasSecondMoments)
{
    protected override void Sum(LabelBlock labels, ReadOnlySpan<double> values, Span<double> sums)
    {
        var sources = new SourceLanes(values.IsEmpty ? Block.AllLanes : Lanes);
        if (day is null)
        {
            shares.Sum(labels, sources, values, SourceWeights, sums);
        }
        else
        {
            shares.Sum(labels, sources, day.AtHomes(values, SourceWeights), null, sums);
        }
    }
}
